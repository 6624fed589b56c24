"""A failure at 100 ms operates at 160 to 180 ms: the filter, the confirmation and the default 50 ms."""

import pytest

from tests.terminal.rig import (
    DEAD,
    HEALTHY,
    PHASE_VOLTAGE,
    balanced,
    currents,
    energise,
    polar,
    run,
    terminal,
    voltages,
    wave,
)

OPERATE = "vt_failure.operate"
UA, UB, UC = HEALTHY
LOAD = balanced(3, -25)
TWO_PHASE_DIP = (UA, -UA / 2, -UA / 2)


def inject(*applied, device="РС83-АВ3", **settings):
    config = terminal(device, settings={"vt_failure": {"start": "DI1", **settings}})
    return run(config, voltages(0, HEALTHY), currents(0, LOAD), *applied, until=300)


@pytest.mark.parametrize("phase", ["UA", "UB", "UC"])
def test_a_blown_secondary_fuse_disagrees_with_the_open_delta(phase):
    assert 160 <= inject([wave(100, phase, 0)], device="РС83-В1").rise(OPERATE) <= 180


@pytest.mark.parametrize(("volts", "operates"), [(9.9, False), (10.1, True)])
def test_the_allowed_mismatch_is_a_tenth_of_rated(volts, operates):
    assert bool(inject([wave(100, "3U0", volts)]).spans(OPERATE)) == operates


def test_a_blown_primary_fuse_gives_negative_sequence_voltage_without_current():
    # Both windings lose the phase, so the open delta agrees.
    assert 160 <= inject(voltages(100, (0, UB, UC))).rise(OPERATE) <= 180


@pytest.mark.parametrize(("u2", "i2", "operates"), [(0.149, 0, False), (0.151, 0.049, True), (0.151, 0.051, False)])
def test_the_sequence_check_uses_both_thresholds(u2, i2, operates):
    def with_negative(phases, magnitude):
        return [phase + extra.conjugate() for phase, extra in zip(phases, balanced(magnitude), strict=True)]

    applied = voltages(0, with_negative(HEALTHY, u2 * PHASE_VOLTAGE)), currents(0, with_negative(LOAD, i2 * 5))
    assert bool(inject(*applied).spans(OPERATE)) == operates


def test_without_a_ct_negative_sequence_voltage_proves_nothing():
    assert inject(voltages(100, TWO_PHASE_DIP), device="РС83-В1").spans("vt_failure.pickup") == []


@pytest.mark.parametrize(("retained", "operates"), [(0, True), (0.69, True), (0.71, False)])
def test_low_voltage_is_a_failure_while_the_supply_is_said_to_be_healthy(retained, operates):
    record = inject(energise("DI1"), voltages(100, balanced(retained * PHASE_VOLTAGE)))
    assert bool(record.spans(OPERATE)) == operates


def test_a_real_loss_of_supply_is_not_a_failure():
    # The upstream voltage relay drops 30 ms later.
    assert inject(energise("DI1", 0, 130), voltages(100, DEAD), currents(100, DEAD)).spans(OPERATE) == []


@pytest.mark.parametrize(
    ("volts", "amperes"),
    [
        pytest.param(balanced(5), balanced(40, -70), id="three-phase"),
        pytest.param(TWO_PHASE_DIP, (LOAD[0], polar(35, -160), polar(35, 20)), id="two-phase"),
        pytest.param((0, UB, UC), (polar(40, -70), *LOAD[1:]), id="earth, earthed neutral"),
        pytest.param((0, UB - UA, UC - UA), LOAD, id="earth, isolated neutral"),
    ],
)
def test_a_real_fault_and_its_clearing_are_not_a_failure(volts, amperes):
    fault = voltages(50, volts) + currents(50, amperes)
    assert inject(fault, voltages(200, HEALTHY), currents(200, LOAD)).spans(OPERATE) == []


def test_it_resets_within_a_cycle_of_the_repair():
    assert 200 < inject([wave(50, "UA", 0), wave(200, "UA", UA)]).fall(OPERATE) <= 220


def test_it_can_be_blocked():
    assert inject([wave(100, "UA", 0)], energise("DI2"), block="DI2").spans("vt_failure.pickup") == []


def test_it_keeps_undervoltage_from_tripping_on_a_blown_fuse():
    undervoltage = {"pickup": 70, "phases": "any", "delay": "100ms", "block": "vt_failure"}
    config = terminal(settings={"undervoltage1": undervoltage, "vt_failure": {}})
    record = run(config, voltages(0, HEALTHY), [wave(100, "UA", 0)])
    assert 110 <= record.rise("undervoltage1.low") <= 130
    assert record.spans("undervoltage1.operate") == []
