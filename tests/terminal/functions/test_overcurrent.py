"""A step is picked up 10 to 30 ms later: up to a cycle in the filter, then the confirmation."""

import pytest

from tests.terminal.rig import DEAD, balanced, currents, energise, run, terminal, wave

PICKUP, OPERATE = "overcurrent1.pickup", "overcurrent1.operate"


def stage(**settings):
    return terminal(settings={"overcurrent1": {"pickup": 5, **settings}})


@pytest.mark.parametrize("phase", ["IA", "IB", "IC"])
@pytest.mark.parametrize("amperes", [5.05, 10, 100])
def test_any_phase_operates_the_set_delay_after_pickup(phase, amperes):
    record = run(stage(delay="200ms"), [wave(100, phase, amperes)], until=350)
    assert 110 <= record.rise(PICKUP) <= 130
    assert record.rise(OPERATE) == record.rise(PICKUP) + 200


@pytest.mark.parametrize("angle", range(0, 180, 30))
def test_a_step_to_just_under_the_setting_never_picks_up(angle):
    assert run(stage(), currents(100, balanced(4.95, angle)), until=200).spans(PICKUP) == []


def test_a_fault_cleared_in_time_resets_within_a_cycle_and_does_not_trip():
    record = run(stage(delay="200ms"), currents(100, balanced(100)), currents(280, DEAD))
    assert 280 < record.fall(PICKUP) <= 300
    assert record.spans(OPERATE) == []


def test_successive_faults_do_not_add_up():
    faults = [currents(start, balanced(10)) + currents(start + 150, DEAD) for start in (50, 250)]
    record = run(stage(delay="200ms"), *faults)
    assert len(record.spans(PICKUP)) == 2
    assert record.spans(OPERATE) == []


@pytest.mark.parametrize(("amperes", "resets"), [(4.76, False), (4.74, True)])
def test_the_reset_ratio_is_95_percent(amperes, resets):
    ((_, end),) = run(stage(), [wave(0, "IA", 5.1), wave(100, "IA", amperes)], until=200).spans(PICKUP)
    assert (end is not None) == resets


def test_a_fault_standing_at_the_start_still_waits_for_the_delay():
    assert run(stage(delay="200ms"), currents(0, balanced(10))).spans(OPERATE) == [(200, None)]


def test_a_block_restarts_the_delay():
    record = run(stage(delay="200ms", block="DI1"), currents(0, balanced(10)), energise("DI1", 180, 240))
    assert record.spans(PICKUP) == [(0, 190), (250, None)]
    assert record.spans(OPERATE) == [(450, None)]


def test_a_disabled_stage_reads_as_off():
    config = stage(enabled=False) | {"logic": {"KL1": "overcurrent1"}}
    assert run(config, currents(0, balanced(100)), until=50).closed("KL1") == []


def test_stages_are_independent():
    settings = {
        "overcurrent1": {"pickup": 40},
        "overcurrent2": {"pickup": 15, "delay": "100ms"},
        "overcurrent3": {"pickup": 5, "delay": "300ms"},
    }
    record = run(terminal("РС83-А2М", settings=settings), currents(0, balanced(20)))
    assert [record.spans(f"{name}.operate") for name in settings] == [[], [(100, None)], [(300, None)]]


# t = 0.1 · k / (multiple^α − 1) seconds, by IEC 60255-151.
@pytest.mark.parametrize(
    ("curve", "multiple", "milliseconds"),
    [
        ("normal-inverse", 2, 1002.9),
        ("normal-inverse", 5, 427.97),
        ("normal-inverse", 10, 297.06),
        ("very-inverse", 2, 1350),
        ("very-inverse", 5, 337.5),
        ("very-inverse", 20, 71.05),
        ("extremely-inverse", 2, 2666.67),
        ("extremely-inverse", 5, 333.33),
        ("extremely-inverse", 10, 80.81),
        ("long-inverse", 8, 1714.29),
        ("long-inverse", 10, 1333.33),
    ],
)
def test_an_inverse_curve_operates_within_a_scan_of_the_formula(curve, multiple, milliseconds):
    record = run(stage(curve=curve, multiplier=0.1), [wave(0, "IB", 5 * multiple)], until=milliseconds + 5)
    assert milliseconds <= record.rise(OPERATE) <= milliseconds + 1


def test_the_curve_is_flat_above_twenty_times_the_setting():
    record = run(stage(curve="very-inverse", multiplier=0.1), currents(0, balanced(200)), until=100)
    assert record.rise(OPERATE) == 72


def test_the_highest_phase_drives_the_curve():
    assert run(stage(curve="very-inverse", multiplier=0.1), currents(0, (10, 25, 15))).rise(OPERATE) == 338


def test_a_varying_current_is_integrated():
    # 675 ms at 2× is half of 1350 ms; the other half at 5× takes 168.75 ms.
    # The filter's cycle runs at no less than the old speed, a quarter of the new, so it costs under 15 ms.
    fault = currents(0, balanced(10)) + currents(675, balanced(25))
    assert 843.75 <= run(stage(curve="very-inverse", multiplier=0.1), fault, until=900).rise(OPERATE) <= 859.75


def test_the_curve_starts_over_after_a_reset():
    fault = currents(0, balanced(25)) + currents(300, DEAD) + currents(350, balanced(25))
    record = run(stage(curve="very-inverse", multiplier=0.1), fault, until=750)
    assert 360 + 337.5 <= record.rise(OPERATE) <= 380 + 338.5


def test_the_curve_stands_still_between_reset_and_pickup():
    fault = [wave(0, "IA", 5.5), wave(50, "IA", 4.9)]
    record = run(stage(curve="normal-inverse", multiplier=0.01), fault, until=2000)
    assert record.spans(PICKUP) == [(0, None)]
    assert record.spans(OPERATE) == []


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        (stage(multiplier=0.1), "needs an inverse curve"),
        (stage(curve="very-inverse"), "needs a multiplier"),
        (stage(curve="very-inverse", multiplier=0.1, delay=1), "remove the delay"),
        (stage(pickup=0), "outside the range"),
        (stage() | {"ct": None}, "needs a current transformer"),
        (stage(directional=True) | {"vt": None}, "needs a voltage transformer"),
    ],
)
def test_contradictory_settings_are_refused(config, cause):
    with pytest.raises(ValueError, match=cause):
        run(config)
