import pytest

from tests.terminal.rig import DEAD, balanced, currents, energise, run, terminal, wave

OPERATE = "external1.operate"


def stage(**settings):
    return terminal("РС83-А2М", settings={"external1": {"start": "DI1", "delay": "100ms", **settings}})


@pytest.mark.parametrize(("device", "name"), [("РС83-А2М", "external1"), ("РС83-АВ3", "additional8")])
def test_it_operates_the_delay_after_its_start_and_resets_with_it(device, name):
    config = terminal(device, settings={name: {"start": "DI1", "delay": "100ms"}})
    record = run(config, energise("DI1", 100, 300))
    assert record.spans(f"{name}.pickup") == [(110, 310)]
    assert record.spans(f"{name}.operate") == [(210, 310)]


def test_without_a_delay_it_costs_no_scan():
    config = stage(delay=0) | {"logic": {"KL1": "ВЗ1.работа"}}
    assert run(config, energise("DI1", 100)).closed("KL1") == [(120, None)]


def test_a_short_start_does_not_operate():
    assert run(stage(), energise("DI1", 100, 199)).spans(OPERATE) == []


def test_a_block_restarts_the_delay():
    assert run(stage(block="DI2"), energise("DI1", 100), energise("DI2", 150, 200)).spans(OPERATE) == [(310, None)]


@pytest.mark.parametrize("phase", ["IA", "IB", "IC"])
@pytest.mark.parametrize(("amperes", "spans"), [(1.99, []), (2.01, [(210, None)])])
def test_supervision_needs_the_current_in_one_phase(phase, amperes, spans):
    assert run(stage(current=2), [wave(0, phase, amperes)], energise("DI1", 100), until=250).spans(OPERATE) == spans


def test_current_alone_does_not_start_it():
    assert run(stage(current=2), currents(100, balanced(50))).spans("external1.pickup") == []


def test_a_breaker_that_interrupts_in_time_stops_it_despite_a_standing_start():
    record = run(stage(current=0.5), currents(0, balanced(50)), energise("DI1", 100), currents(180, DEAD))
    assert 180 < record.fall("external1.pickup") <= 200
    assert record.spans(OPERATE) == []


def test_supervision_needs_a_ct():
    with pytest.raises(ValueError, match="needs a current transformer"):
        run(stage(current=2) | {"ct": None})
