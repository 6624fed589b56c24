import pytest

from tests.terminal.rig import DEAD, HEALTHY, PHASE_VOLTAGE, balanced, energise, run, terminal, voltages

LOW, PICKUP, OPERATE = "undervoltage1.low", "undervoltage1.pickup", "undervoltage1.operate"
UA = HEALTHY[0]


def stage(**settings):
    return terminal(settings={"undervoltage1": {"pickup": 40, "delay": "200ms", **settings}})


def line_volts(at, volts):
    return voltages(at, balanced(PHASE_VOLTAGE * volts / 100))


def test_a_loss_of_supply_operates_after_the_delay():
    record = run(stage(), voltages(0, HEALTHY), voltages(100, DEAD))
    assert 110 <= record.rise(PICKUP) <= 130
    assert record.rise(OPERATE) == record.rise(PICKUP) + 200


@pytest.mark.parametrize(("volts", "operates"), [(39.9, True), (40.1, False)])
def test_the_setting_is_a_line_voltage(volts, operates):
    assert bool(run(stage(), voltages(0, HEALTHY), line_volts(100, volts)).spans(OPERATE)) == operates


@pytest.mark.parametrize(("volts", "resets"), [(41.9, False), (42.1, True)])
def test_the_reset_ratio_is_105_percent(volts, resets):
    ((_, end),) = run(stage(), line_volts(0, 39), line_volts(100, volts)).spans(PICKUP)
    assert (end is not None) == resets


def test_a_dip_shorter_than_the_delay_does_not_operate():
    record = run(stage(), voltages(0, HEALTHY), voltages(100, DEAD), voltages(280, HEALTHY))
    assert 280 < record.fall(PICKUP) <= 300
    assert record.spans(OPERATE) == []


@pytest.mark.parametrize(("phases", "operates"), [("all", False), ("any", True)])
def test_a_two_phase_fault_counts_only_if_any_phase_may(phases, operates):
    record = run(stage(phases=phases), voltages(0, HEALTHY), voltages(100, (UA, -UA / 2, -UA / 2)))
    assert bool(record.spans(OPERATE)) == operates


def test_an_earth_fault_in_an_isolated_network_is_not_an_undervoltage():
    earthed = voltages(100, [phase - UA for phase in HEALTHY])
    assert run(stage(phases="any", pickup=95), voltages(0, HEALTHY), earthed).spans(LOW) == []


def test_a_block_stops_the_stage_but_not_its_measuring_element():
    record = run(stage(block="DI1"), energise("DI1", 0, 240))
    assert record.spans(LOW) == [(0, None)]
    assert record.spans(PICKUP) == [(250, None)]
    assert record.spans(OPERATE) == [(450, None)]
