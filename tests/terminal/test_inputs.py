import pytest

from tests.terminal.rig import energise, run, terminal


def test_both_edges_are_delayed_by_the_debounce():
    assert run(terminal(), energise("DI1", 100, 200)).spans("DI1") == [(110, 210)]


def test_an_edge_between_scans_counts_from_the_next_scan():
    assert run(terminal(), energise("DI1", 100.001)).spans("DI1") == [(111, None)]


@pytest.mark.parametrize("length", [0.2, 1, 9])
def test_a_short_pulse_is_not_seen(length):
    assert run(terminal(), energise("DI1", 100, 100 + length)).spans("DI1") == []


def test_a_short_gap_is_not_seen():
    assert run(terminal(), energise("DI1", 0, 100), energise("DI1", 109)).spans("DI1") == [(0, None)]


def test_a_bouncing_contact_counts_from_its_last_bounce():
    bounces = [energise("DI1", start, start + 6) for start in (100, 108, 116)]
    assert run(terminal(), *bounces, energise("DI1", 124)).spans("DI1") == [(134, None)]


def test_repeating_a_level_does_not_restart_the_debounce():
    assert run(terminal(), energise("DI1", 100), energise("DI1", 105)).spans("DI1") == [(110, None)]


def test_inputs_are_debounced_separately():
    record = run(terminal(), energise("DI1", 100), energise("DI2", 104, 108), energise("DI3", 105))
    assert [record.spans(name) for name in ("DI1", "DI2", "DI3")] == [[(110, None)], [], [(115, None)]]


@pytest.mark.parametrize("debounce", [0, 25])
def test_the_profile_sets_the_debounce(debounce):
    config = terminal(profile={"input_time": f"{debounce}ms"})
    assert run(config, energise("DI1", 100)).rise("DI1") == 100 + debounce


def test_an_inverted_input_is_on_while_its_wire_is_dead():
    record = run(terminal(invert=["DI1"]), energise("DI1", 100, 200))
    assert record.spans("DI1") == [(0, 110), (210, None)]
    assert record.spans("DI2") == []


def test_an_inverted_input_energised_from_the_start_never_blips():
    assert run(terminal(invert=["DI1"]), energise("DI1")).spans("DI1") == []


@pytest.mark.parametrize("name", ["DI17", "KL1"])
def test_only_a_real_input_can_be_energised(name):
    with pytest.raises(ValueError, match=f'no discrete input "{name}"'):
        run(terminal(logic={"KL1": "DI1"}), energise(name, 100))
