import pytest

from rzalab.terminal.core import Terminal
from rzalab_protocol import Advance, Edge, Start
from tests.terminal.rig import balanced, currents, energise, outage, run, terminal

POWERED = energise("power")


def test_a_contact_follows_its_coil_by_the_relay_time():
    record = run(terminal(logic={"KL1": "DI1"}), energise("DI1", 100, 200))
    assert record.spans("KL1") == [(110, 210)]
    assert record.closed("KL1") == [(120, 220)]


def test_the_relay_time_is_the_promised_lookahead():
    config = terminal(logic={"KL1": "DI1"}, profile={"relay_time": "3.5ms", "input_time": 0})
    assert Terminal().answer(Start(0, config, POWERED, [])).lookahead_us == 3500
    assert run(config, energise("DI1", 100)).closed("KL1") == [(103.5, None)]


def test_a_relay_that_is_on_at_the_start_has_already_closed():
    assert run(terminal(logic={"KL1": "DI1"}), energise("DI1")).closed("KL1") == [(0, None)]


def test_virtual_relays_leds_and_variables_have_no_contacts():
    record = run(terminal(logic=dict.fromkeys(["KL14", "KL15", "VD1", "mine"], "DI1")), energise("DI1", 100))
    assert {edge.name for edge in record.contacts} == {"KL14"}


def test_a_terminal_sleeps_until_its_next_timer_and_then_for_ever():
    device = Terminal()
    device.answer(Start(0, terminal(logic={"KL1": {"when": "DI1", "delay": "5s"}}), POWERED, []))
    assert device.answer(Advance(1, 50_000, [], [])).wake_us is None
    assert device.answer(Advance(2, 200_000, energise("DI1", 100), [])).wake_us == 5_110_000
    assert device.answer(Advance(3, 6_000_000, [], [])).wake_us is None


def test_a_window_ends_just_before_its_horizon():
    device = Terminal()
    device.answer(Start(0, terminal(), POWERED, []))
    assert device.answer(Advance(1, 110_000, energise("DI1", 100), [])).signals == []
    report = device.answer(Advance(2, 110_001, [], []))
    assert (report.seq, report.signals) == (2, [Edge(110_000, "DI1", True)])


def test_advancing_before_a_start_is_an_error():
    with pytest.raises(RuntimeError, match="lost its state"):
        Terminal().answer(Advance(1, 1000, [], []))


def test_a_new_start_forgets_even_the_latches():
    device, config = Terminal(), terminal(logic={"KL1": {"when": "DI1", "reset": "DI2"}})
    assert device.answer(Start(0, config, POWERED + energise("DI1"), [])).contacts == [Edge(0, "KL1", True)]
    assert device.answer(Start(1, config, POWERED, [])).contacts == [Edge(0, "KL1", False)]


def test_a_dip_of_control_power_is_ridden_through():
    record = run(terminal(logic={"KL1": "true", "KL2": "DI1"}), outage(100, 149), energise("DI1", 110))
    assert record.spans("running") == record.closed("KL1") == [(0, None)]
    assert record.closed("KL2") == [(130, None)]


def test_contacts_release_without_power_and_return_after_booting():
    record = run(terminal(logic={"KL1": "true", "KL2": {"when": "DI1", "invert": True}}), outage(100, 200))
    assert record.spans("running") == [(0, 150), (400, None)]
    assert record.closed("KL1") == record.closed("KL2") == [(0, 160), (410, None)]


def test_an_unpowered_terminal_does_nothing():
    config = terminal(settings={"overcurrent1": {"pickup": 5}}, logic={"KL1": "overcurrent1 or DI1", "KL2": "true"})
    record = run(config, outage(0), currents(100, balanced(50)), energise("DI1", 100))
    assert {edge.value for edge in record.signals + record.contacts} == {False}


def test_an_interrupted_boot_starts_over():
    assert run(terminal(), outage(0, 100), outage(150, 250)).spans("running") == [(450, None)]


def test_a_latch_survives_an_outage_but_a_seal_in_does_not():
    logic = {"KL1": {"when": "DI1", "reset": "DI2"}, "KL2": "DI1 or KL2"}
    record = run(terminal(logic=logic), energise("DI1", 20, 50), outage(100, 200))
    assert record.spans("KL1") == [(30, 150), (400, None)]
    assert record.spans("KL2") == [(30, 150)]


def test_what_happens_during_an_outage_leaves_no_trace():
    logic = {"KL1": {"when": "DI1", "reset": "DI2"}, "KL2": {"when": "DI3", "pulse": "50ms"}}
    record = run(terminal(logic=logic), outage(100, 200), energise("DI1", 250, 300), energise("DI3", 250))
    assert record.spans("DI3") == [(400, None)]
    assert record.spans("KL1") == record.spans("KL2") == []


def test_an_outage_ends_a_pulse_for_good():
    record = run(terminal(logic={"KL1": {"when": "DI1", "pulse": "1s"}}), energise("DI1", 20), outage(100, 200))
    assert record.spans("KL1") == [(30, 150)]


def test_a_stage_times_afresh_after_booting():
    config = terminal(settings={"overcurrent1": {"pickup": 5, "delay": "200ms"}})
    record = run(config, currents(0, balanced(10)), outage(100, 200), until=700)
    assert record.spans("overcurrent1.operate") == [(600, None)]


def test_booting_does_not_cut_a_logic_delay_short():
    config = terminal(logic={"KL1": {"when": "DI1", "delay": "300ms"}})
    assert run(config, outage(100, 200), energise("DI1", 390), until=800).spans("KL1") == [(700, None)]
