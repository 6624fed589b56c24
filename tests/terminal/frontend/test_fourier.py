"""Phasors never leave a terminal, so their values are read from the filter and their effects from a stage."""

import cmath
import math

import pytest

from rzalab.base.phasors import negative_sequence
from rzalab.terminal.frontend.fourier import FrontEnd
from tests.terminal.rig import balanced, currents, play, polar, run, terminal, us, wave

RESOLUTION = 1e-5
"""One count of the converter."""


def measure(*waves, until=100, frequency=50):
    """The measurements of every scan, indexed by millisecond."""
    front_end, waiting, scans = FrontEnd(frequency), list(waves), []
    for now in range(0, us(until), 1000):
        while waiting and waiting[0].t_us <= now:
            front_end.feed(waiting[0], settled=waiting[0].t_us == 0)
            del waiting[0]
        scans.append(front_end.measure(now))
    return scans


def phase_a(*waves, **options):
    return [scan.currents[0] for scan in measure(*waves, **options)]


def stage(pickup, **config):
    return terminal(settings={"overcurrent1": {"pickup": pickup}}, **config)


@pytest.mark.parametrize("hz", [50, 60])
@pytest.mark.parametrize("phasor", [polar(0.05, 10), polar(5, -77), polar(150, 180)])
def test_a_steady_wave_is_measured_to_one_count(hz, phasor):
    assert phase_a(wave(0, "IA", phasor, hz), frequency=hz) == pytest.approx([phasor] * 100, abs=RESOLUTION)


def test_each_input_has_its_own_channel():
    names = ["IA", "IB", "IC", "UA", "UB", "UC", "3U0"]
    (scan,) = measure(*(wave(0, name, volts) for volts, name in enumerate(names, start=1)), until=1)
    assert [*scan.currents, *scan.voltages, scan.open_delta] == pytest.approx(range(1, 8), abs=RESOLUTION)


@pytest.mark.parametrize("hz", [50, 60])
@pytest.mark.parametrize(("amperes", "operates"), [(4.999, False), (5.001, True)])
def test_a_stage_resolves_a_milliampere(hz, amperes, operates):
    record = run(stage(5, frequency=hz), currents(0, balanced(amperes, 33), hz), until=50)
    assert bool(record.spans("overcurrent1.operate")) == operates


@pytest.mark.parametrize(("hz", "cycle"), [(50, 20), (60, 17)])
def test_a_step_takes_one_cycle(hz, cycle):
    # At 50 ms either wave is at a crest, where a missing sample weighs most.
    measured = phase_a(wave(50, "IA", 10, hz), frequency=hz)
    assert measured[:50] == [0] * 50
    assert abs(measured[50 + cycle - 2] - 10) > 0.1
    assert measured[50 + cycle :] == pytest.approx([10] * (50 - cycle), abs=RESOLUTION)


def test_half_a_cycle_after_a_step_half_of_it_is_seen():
    assert phase_a(wave(30.5, "IA", polar(10, 25)))[40] == pytest.approx(polar(5, 25), abs=RESOLUTION)


@pytest.mark.parametrize("order", [2, 3, 5, 7, 19, 20, 39, 41])
def test_harmonics_are_rejected_and_do_not_alias(order):
    distorted = wave(0, "IA", 1, harmonics=((order, 30.0, -20.0),))
    assert phase_a(distorted) == pytest.approx([1] * 100, abs=RESOLUTION)
    assert run(stage(1.01), [distorted], until=50).spans("overcurrent1.pickup") == []


@pytest.mark.parametrize("tau", [10, 40])
def test_decaying_dc_leaks_as_its_geometric_series_predicts(tau):
    # The window at 40 ms holds the 40 samples from 20.5 ms on, 10.5 ms after the term began.
    ratio = math.exp(-0.5 / tau)
    series = (1 - ratio**40) / abs(1 - ratio * cmath.exp(-2j * math.pi / 40))
    expected = math.sqrt(2) / 40 * 10 * math.exp(-10.5 / tau) * series
    measured = phase_a(wave(10, "IA", 0, dc=(10.0, us(tau))), until=700)
    assert abs(measured[40]) == pytest.approx(expected, abs=RESOLUTION)
    assert measured[-1] == 0


@pytest.mark.parametrize("tau", [10, 20, 50, 100])
def test_a_fully_offset_current_at_90_percent_does_not_overreach(tau):
    offset = wave(100, "IA", 9, dc=(-9 * math.sqrt(2), us(tau)))
    assert run(stage(10), [offset], until=300).spans("overcurrent1.pickup") == []


@pytest.mark.parametrize("hz", [48, 49.5, 52])
def test_off_nominal_frequency_ripples_as_the_filters_response_predicts(hz):
    slip = abs(hz - 50)
    droop = 1 - math.sin(math.pi * slip / 50) / (math.pi * slip / 50)
    # The image at hz + 50 misses the filter's null and leaks through.
    ripple = math.sin(math.pi * slip / 50) / (40 * math.sin(math.pi * (hz + 50) / 2000))
    errors = [abs(abs(phasor) - 1) for phasor in phase_a(wave(0, "IA", 1, hz), until=200)]
    assert ripple / 2 < max(errors) <= ripple + droop + RESOLUTION


def test_an_off_nominal_phasor_turns_at_the_slip_frequency():
    measured = phase_a(wave(0, "IA", 1, 51), until=251)
    # Each reading is off by at most the 1 % image, 0.6°.
    assert math.degrees(cmath.phase(measured[250] / measured[0])) == pytest.approx(90, abs=1.2)


@pytest.mark.parametrize(("stamp", "samples"), [(19.5, 2), (19.501, 1), (20, 1), (20.001, 0)])
def test_a_microsecond_decides_which_sample_first_sees_a_wave(stamp, samples):
    # Samples fall at 19.5 and 20 ms, 9° and 0° before the crest of a 20 A wave.
    expected = sum(math.cos(angle) * cmath.exp(1j * angle) for angle in (0, math.radians(9))[:samples])
    assert phase_a(wave(stamp, "IA", 20))[20] == pytest.approx(expected, abs=RESOLUTION)


def test_a_wave_replaced_between_two_samples_is_never_seen():
    assert phase_a(wave(20.1, "IA", 100), wave(20.4, "IA", 0)) == [0] * 100


def test_a_balanced_step_shows_negative_sequence_for_one_cycle_only():
    unbalance = [abs(negative_sequence(scan.currents)) for scan in measure(*currents(30.5, balanced(10)))]
    # With m new samples in the window the image is sin(m · 9°) / (40 sin 9°) of the step.
    assert max(unbalance) == pytest.approx(10 / (40 * math.sin(math.radians(9))), abs=RESOLUTION)
    assert unbalance.index(max(unbalance)) in (35, 45)
    assert max(unbalance[:31] + unbalance[50:]) < RESOLUTION


@pytest.mark.parametrize("window", [0.3, 1, 7.777, 32, 33])
def test_the_cut_of_the_windows_does_not_move_a_pickup(window):
    fault = [wave(20.123, "IA", polar(6, 40), 49.7, dc=(-7.0, 30_000)), wave(140.9, "IA", 1)]
    whole = run(stage(5), fault, until=200)
    assert whole.spans("overcurrent1.pickup")
    assert play(stage(5), fault, until=200, cuts=[n * window for n in range(1, int(200 / window))]) == whole


def test_an_unknown_analog_input_is_refused_by_name():
    with pytest.raises(ValueError, match='no analog input "IX"'):
        run(terminal(), [wave(10, "IX", 1)])
