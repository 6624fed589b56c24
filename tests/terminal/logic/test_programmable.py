"""The inputs have no debounce here, so that the times are those of the logic alone."""

from itertools import permutations

import pytest

from tests.terminal.rig import energise, run, terminal


def run_logic(logic, *applied, **options):
    return run(terminal(logic=logic, profile={"input_time": 0}), *applied, **options)


def respond(rule, *spans):
    """When a relay is on, given when its input is."""
    return run_logic({"KL1": {"when": "DI1", **rule}}, *(energise("DI1", *span) for span in spans)).spans("KL1")


def test_a_level_follows_its_expression():
    record = run_logic({"KL1": "DI1 and not DI2"}, energise("DI1", 100, 400), energise("DI2", 200, 300))
    assert record.spans("KL1") == [(100, 200), (300, 400)]


def test_a_delay_postpones_only_the_rise():
    assert respond({"delay": "50ms"}, (100, 300)) == [(150, 300)]


def test_short_inputs_do_not_add_up_to_a_delay():
    assert respond({"delay": "50ms"}, (100, 149), (150, 199)) == []


def test_a_delay_between_scans_is_never_cut_short():
    assert respond({"delay": "50.2ms"}, (100, 300)) == [(151, 300)]


def test_a_hold_postpones_only_the_fall():
    assert respond({"hold": "50ms"}, (100, 101)) == [(100, 151)]


def test_a_hold_bridges_a_gap_and_counts_from_the_last_fall():
    assert respond({"hold": "50ms"}, (100, 150), (199, 220)) == [(100, 270)]


def test_an_input_too_short_for_the_delay_is_not_held():
    assert respond({"delay": "50ms", "hold": "100ms"}, (100, 130), (200, 260)) == [(250, 360)]


@pytest.mark.parametrize("end", [101, 150, 400])
def test_a_pulse_runs_its_full_length_whatever_the_input_does(end):
    assert respond({"pulse": "100ms"}, (100, end)) == [(100, 200)]


def test_a_pulse_ignores_edges_while_it_runs_and_fires_again_afterwards():
    assert respond({"pulse": "100ms"}, (100, 110), (150, 250), (300, 310)) == [(100, 200), (300, 400)]


def test_a_delayed_pulse_starts_when_the_delay_ends():
    assert respond({"delay": "50ms", "pulse": "20ms"}, (100, 140), (200, 400)) == [(250, 270)]


def test_inversion_comes_after_the_timers():
    assert respond({"delay": "50ms", "invert": True}, (100, 300)) == [(0, 150), (300, None)]


def test_a_latch_holds_until_it_is_reset():
    logic = {"KL1": {"when": "DI1", "reset": "acknowledge"}}
    assert run_logic(logic, energise("DI1", 100, 101), energise("acknowledge", 300, 320)).spans("KL1") == [(100, 300)]


def test_a_latch_cannot_be_reset_while_its_cause_stands():
    logic = {"KL1": {"when": "DI1", "reset": "DI2"}}
    assert run_logic(logic, energise("DI1", 100, 300), energise("DI2", 200, 250)).spans("KL1") == [(100, None)]


def test_a_settled_start_fires_no_pulse():
    assert respond({"pulse": "50ms"}, (0, 100), (200, 400)) == [(200, 250)]


def test_a_settled_start_has_run_its_delays_out():
    assert respond({"delay": "1h"}, (0, 100)) == [(0, 100)]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_settling_neither_sets_a_latch_nor_fires_a_pulse_by_accident(order):
    rules = [("KL1", {"when": "not healthy", "reset": "DI2"}), ("KL2", {"when": "healthy", "pulse": "50ms"})]
    rules.append(("healthy", "DI1"))
    record = run_logic(dict(rules[index] for index in order), energise("DI1"), until=20)
    assert record.spans("KL1") == record.spans("KL2") == []


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_chain_is_crossed_in_one_scan_without_a_glitch_in_any_order(order):
    rules = [("first", "DI1"), ("KL1", "first"), ("KL2", "first and not KL1")]
    record = run_logic(dict(rules[index] for index in order), energise("DI1", 10, 20), until=30)
    assert record.spans("KL1") == [(10, 20)]
    assert record.spans("KL2") == []


def test_a_chain_may_be_longer_than_the_recursion_limit():
    logic = {f"v{number}": f"v{number + 1}" for number in range(1200)} | {"v1200": "DI1"}
    assert run_logic(logic, energise("DI1", 2), until=4).spans("v0") == [(2, None)]


def test_a_relay_can_seal_itself_in():
    record = run_logic({"KL1": "(DI1 or KL1) and not DI2"}, energise("DI1", 100, 101), energise("DI2", 300, 310))
    assert record.spans("KL1") == [(100, 300)]


def test_the_first_of_two_interlocked_relays_keeps_the_other_out():
    logic = {"KL1": "DI1 and not KL2", "KL2": "DI2 and not KL1"}
    record = run_logic(logic, energise("DI2", 100, 300), energise("DI1", 200))
    assert record.spans("KL2") == [(100, 300)]
    assert record.rise("KL1") in (300, 301)


def test_an_oscillating_loop_toggles_once_a_scan_and_can_be_stopped():
    record = run_logic({"KL1": "DI1 and not KL1"}, energise("DI1", 100, 106))
    assert record.spans("KL1") == [(100, 101), (102, 103), (104, 105)]


def test_a_loop_that_oscillates_from_the_start_does_not_hang_it():
    edges = [edge for edge in run_logic({"KL1": "not KL1"}, until=10).signals if edge.name == "KL1"]
    assert {edge.t_us for edge in edges} == set(range(0, 10_000, 1000))


def test_a_timed_loop_flashes_with_one_scan_for_the_way_back():
    logic = {"VD1": {"when": "DI1 and not VD1", "delay": "49ms", "hold": "49ms"}}
    assert run_logic(logic, energise("DI1", 100), until=320).spans("VD1") == [(149, 199), (249, 299)]


@pytest.mark.parametrize(
    ("logic", "cause"),
    [
        ({"KL1": "DI99"}, 'no signal "DI99"'),
        ({"KL99": "DI1"}, 'has no "KL99"'),
        ({"DI1": "DI2"}, "own signal"),
        ({"KL1": {"when": "DI1", "pulse": 0}}, "below the least"),
    ],
)
def test_impossible_logic_is_refused(logic, cause):
    with pytest.raises(ValueError, match=cause):
        run_logic(logic)
