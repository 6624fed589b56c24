"""Directional overcurrent. φ = arg U − arg I; by default the zone is 45° ± 85°."""

import math
from dataclasses import replace

import pytest

from tests.terminal.rig import DEAD, HEALTHY, PHASE_VOLTAGE, balanced, currents, polar, run, terminal, voltages

PICKUP = "overcurrent1.pickup"
FAULTS = ["ABC", "AB", "BC", "CA", "AG", "BG", "CG", "ABG", "BCG", "CAG"]


def stage(**settings):
    return terminal(settings={"overcurrent1": {"pickup": 5, "directional": True, **settings}})


def load(at, amperes=4, hz=50):
    return voltages(at, HEALTHY, hz) + currents(at, balanced(amperes, -25), hz)


def fault(at, kind, retained, *, reverse=False, lag=70, hz=50):
    """30 A in the faulted loops, whose voltage falls to `retained` of normal; forward load in the other phases."""
    volts, amperes = list(HEALTHY), list(balanced(4, -25))
    admittance = polar(30 / PHASE_VOLTAGE, 180 * reverse - lag)
    faulted = ["ABC".index(phase) for phase in kind.removesuffix("G")]
    neutral = 0 if kind.endswith("G") else sum(HEALTHY[phase] for phase in faulted) / len(faulted)
    for phase in faulted:
        driving = HEALTHY[phase] - neutral
        volts[phase], amperes[phase] = neutral + retained * driving, driving * admittance
    return voltages(at, volts, hz) + currents(at, amperes, hz)


@pytest.mark.parametrize(("angle", "width"), [(45, 170), (30, 60), (225, 180), (-90, 10)])
@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(("beyond", "operates"), [(-0.1, True), (0.1, False)])
def test_the_zone_ends_half_its_width_from_the_angle(angle, width, side, beyond, operates):
    injected = currents(0, balanced(10, -(angle + side * (width / 2 + beyond))))
    record = run(stage(angle=angle, width=width), voltages(0, HEALTHY), injected, until=40)
    assert bool(record.spans(PICKUP)) == operates


@pytest.mark.parametrize("retained", [0, 0.5])
@pytest.mark.parametrize("kind", FAULTS)
def test_a_forward_fault_picks_up_within_two_cycles_and_stays(kind, retained):
    ((start, end),) = run(stage(), load(0), fault(50, kind, retained), until=250).spans(PICKUP)
    assert 60 <= start <= 90
    assert end is None


@pytest.mark.parametrize("retained", [0, 0.5])
@pytest.mark.parametrize("kind", FAULTS)
def test_a_reverse_fault_never_picks_up_even_as_it_starts_or_clears(kind, retained):
    for start in (50, 53.3, 56.7):
        applied = load(0), fault(start, kind, retained, reverse=True), load(start + 122)
        assert run(stage(), *applied, until=240).spans(PICKUP) == []


@pytest.mark.parametrize("start", range(50, 60, 2))
def test_a_fully_offset_reverse_fault_never_picks_up(start):
    def offset(wave):
        at_inception = complex(*wave.phasor) * polar(math.sqrt(2), 18 * start)
        return replace(wave, dc=(-at_inception.real, 40_000)) if wave.name.startswith("I") else wave

    reverse = [offset(wave) for wave in fault(start, "ABC", 0.1, reverse=True, lag=85)]
    assert run(stage(), load(0), reverse, load(150), until=220).spans(PICKUP) == []


def test_a_forward_load_under_the_setting_is_not_joined_to_another_phases_reverse_fault():
    injected = currents(50, (polar(30, 110), *balanced(4.9, -45)[1:]))
    assert run(stage(), load(0), injected, until=200).spans(PICKUP) == []


@pytest.mark.parametrize("hz", [50, 48, 52])
def test_voltage_memory_carries_a_close_in_fault_through_a_long_delay(hz):
    record = run(stage(delay="700ms"), load(0, hz=hz), fault(1000, "ABC", 0, hz=hz), until=1800)
    assert 1710 <= record.rise("overcurrent1.operate") <= 1740


@pytest.mark.parametrize("hz", [49, 51])
def test_a_close_in_reverse_fault_does_not_drift_into_the_zone_off_nominal_frequency(hz):
    # A slip of 1 Hz brings the phasors back to where they began at 1 s, and half-way round by 1.5 s.
    record = run(stage(), load(0, hz=hz), fault(1000, "ABC", 0, reverse=True, hz=hz), until=1800)
    assert record.spans(PICKUP) == []


def test_a_close_in_fault_resets_when_its_current_stops():
    record = run(stage(), load(0), fault(50, "ABC", 0), currents(300, DEAD))
    assert 300 < record.fall(PICKUP) <= 320


def test_a_remembered_direction_does_not_outlive_its_fault():
    applied = load(0), fault(50, "ABC", 0), load(250), fault(350, "ABC", 0, reverse=True)
    assert run(stage(), *applied, until=600).fall(PICKUP) <= 270


def test_the_memory_of_a_bus_long_dead_is_not_used():
    dead = voltages(50, DEAD) + currents(50, DEAD)
    assert run(stage(), load(0), dead, fault(300, "ABC", 0)).spans(PICKUP) == []


def test_a_current_reversal_picks_up_only_after_it():
    record = run(stage(), load(0), fault(50, "ABC", 0.3, reverse=True), fault(200, "ABC", 0.3))
    assert 220 <= record.rise(PICKUP) <= 250
