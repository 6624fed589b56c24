import pytest

from tests.terminal.rig import HEALTHY, PHASE_VOLTAGE, balanced, energise, run, terminal, voltages, wave

SETTINGS = {
    "overvoltage1": {"pickup": 115, "delay": "100ms", "block": "DI1"},
    "residual_voltage1": {"pickup": 15, "delay": "100ms", "block": "DI1"},
}
EARTH_FAULT = [phase - HEALTHY[0] for phase in HEALTHY]


def inject(*applied):
    return run(terminal("РС83-В1", settings=SETTINGS), voltages(0, HEALTHY), *applied, until=300)


def line_volts(at, volts):
    return voltages(at, balanced(PHASE_VOLTAGE * volts / 100))


def test_a_high_line_voltage_operates_after_the_delay_without_an_earth_fault_alarm():
    record = inject(line_volts(100, 115.1))
    assert 210 <= record.rise("overvoltage1.operate") <= 230
    assert record.spans("residual_voltage1.pickup") == []


def test_a_voltage_just_under_the_setting_does_not_pick_up():
    assert inject(line_volts(100, 114.9)).spans("overvoltage1.pickup") == []


def test_one_high_line_voltage_is_enough():
    # Moving B and C apart raises UBC to 120 V and the other two to 105 V.
    spread = [complex(phase.real, 1.2 * phase.imag) for phase in HEALTHY]
    assert 210 <= inject(voltages(100, spread)).rise("overvoltage1.operate") <= 230


@pytest.mark.parametrize(("volts", "resets"), [(109.4, False), (109.1, True)])
def test_the_reset_ratio_is_95_percent(volts, resets):
    ((_, end),) = inject(line_volts(0, 116), line_volts(100, volts)).spans("overvoltage1.pickup")
    assert (end is not None) == resets


def test_an_earth_fault_raises_the_alarm_and_is_not_an_overvoltage():
    record = inject(voltages(100, EARTH_FAULT))
    assert 210 <= record.rise("residual_voltage1.operate") <= 230
    assert record.spans("overvoltage1.pickup") == []


@pytest.mark.parametrize(("volts", "operates"), [(14.9, False), (15.1, True)])
def test_the_residual_setting_is_the_open_delta_voltage(volts, operates):
    assert bool(inject([wave(100, "3U0", volts)]).spans("residual_voltage1.operate")) == operates


def test_a_blown_secondary_fuse_is_not_an_earth_fault():
    assert inject([wave(100, "UA", 0)]).spans("residual_voltage1.pickup") == []


def test_third_harmonic_in_the_open_delta_is_not_an_earth_fault():
    assert inject([wave(0, "3U0", 0, harmonics=((3, 50.0, 0.0),))]).spans("residual_voltage1.pickup") == []


def test_a_block_stops_both_stages():
    record = inject(energise("DI1"), line_volts(100, 130), [wave(100, "3U0", 100)])
    assert record.spans("overvoltage1.pickup") == record.spans("residual_voltage1.pickup") == []
