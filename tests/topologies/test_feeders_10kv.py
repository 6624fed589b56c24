"""Autoreclose. By hand: МТЗ opens the breaker 0.58 s after a fault, and it closes 1.1 s after that."""

import pytest

from rzalab import Lab
from tests.support.panels import breaker_moves, changes

NAME = "feeders-10kv"
ONE_SHOT = ["QF1 opens", "QF1 closes", "QF1 opens"]
TWO_SHOTS = {"schemes.apv.second_delay": "3s"}


@pytest.mark.parametrize("exhaustive", [False, True])
async def test_second_shot_waits_its_own_time_and_is_the_last(exhaustive):
    async with Lab(NAME, set={"schemes.apv.second_delay": "1.5s"}, exhaustive=exhaustive) as lab:
        lab.fault("F1", position=0.5)
        await lab.run_for("6s")
    times = [time for time, _ in changes(lab.events, "QF1.closed")]
    assert breaker_moves(lab.events) == [*ONE_SHOT, "QF1 closes", "QF1 opens"]
    assert (times[1] - times[0], times[3] - times[2]) == (1100, 1600)


async def test_second_shot_succeeds_once_the_fault_has_gone():
    async with Lab(NAME, set=TWO_SHOTS) as lab:
        lab.fault("F1", position=0.5, for_="3s")
        await lab.run_for("1min")
    assert breaker_moves(lab.events) == [*ONE_SHOT, "QF1 closes"]


@pytest.mark.parametrize(("next_fault", "recloses"), [("16s", False), ("17s", True)])
async def test_shot_is_regained_only_after_the_ready_time(next_fault, recloses):
    async with Lab(NAME) as lab:
        lab.fault("F1", position=0.5, for_="0.7s")
        await lab.run_until(next_fault)
        lab.fault("F1", position=0.5, for_="0.7s")
        await lab.run_for("1min")
    assert breaker_moves(lab.events) == ONE_SHOT + ["QF1 closes"] * recloses


async def test_opening_by_hand_is_not_reclosed_nor_is_closing_onto_a_fault():
    async with Lab(NAME, set=TWO_SHOTS) as lab:
        lab.open("QF1", for_="10s")
        await lab.run_for("5s")
        lab.fault("F1", position=0.5)
        await lab.run_for("1min")
    assert breaker_moves(lab.events) == ONE_SHOT
    (closed_at, _), (tripped_at, _) = changes(lab.events, "QF1.closed")[1:]
    assert 170 <= tripped_at - closed_at <= 190


@pytest.mark.parametrize("when", ["0.3s", "1.2s"], ids=["before the trip", "in the dead time"])
async def test_brief_inhibit_cancels_the_reclosing(when):
    inhibit = {"switches.no": {"closed": False}, "wires.inhibit": {"when": "no.closed", "to": "feeder1.DI15"}}
    async with Lab(NAME, set=inhibit | TWO_SHOTS) as lab:
        lab.fault("F1", position=0.5, for_="0.7s")
        await lab.run_for(when)
        lab.close("no", for_="50ms")
        await lab.run_for("1min")
    assert breaker_moves(lab.events) == ["QF1 opens"]


async def test_breaker_that_opens_long_after_its_trip_is_not_reclosed():
    async with Lab(NAME) as lab:
        lab.stick("QF1", for_="3s")
        lab.fault("F1", position=0.5, for_="0.7s")
        await lab.run_for("1min")
    assert breaker_moves(lab.events) == ["QF1 opens"]


@pytest.mark.parametrize("kind", ["arc_three_channel", "arc_ark03"])
@pytest.mark.parametrize(("verb", "moves"), [("arc", ["QF1 opens"]), ("fault", ONE_SHOT)])
async def test_arc_inhibits_reclosing_even_if_overcurrent_trips_too(kind, verb, moves):
    changes = {
        "schemes.arc.kind": kind,
        "schemes.apv": {"kind": "АПВ", "terminals": ["feeder1"]},
        "terminals.feeder1.settings.overcurrent1.delay": 0,
    }
    async with Lab("substation-10kv", set=changes) as lab:
        getattr(lab, verb)("feeder1.cable")
        await lab.run_for("1min")
    assert breaker_moves(lab.events) == moves
