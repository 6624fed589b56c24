"""One small case for each rule of time, with the savings on and off.

By hand: an input is seen at the next millisecond and counts 10 ms later, a contact follows its coil
by 10 ms, and a breaker opens in 50 ms.
"""

from itertools import pairwise

import pytest

from rzalab import Lab, RunError
from rzalab.bench.runtimes.inprocess import InProcess
from rzalab_protocol import Advance, Edge, Report
from tests.support.panels import RELAY_CHAIN, changes


@pytest.fixture(params=[False, True], ids=["sleeping", "exhaustive"])
def chain(request, write):
    file = write("chain.yaml", RELAY_CHAIN)
    return lambda overrides=None: Lab(file, exhaustive=request.param, set=overrides)


async def test_each_hop_of_a_chain_takes_its_own_time(chain):
    async with chain() as lab:
        await lab.run_for("5ms")
        lab.close("S")
        await lab.run_for("200ms")
    assert changes(lab.events, "one.KL2") == [(15, True)]
    assert changes(lab.events, "between.energised") == [(25, True)]
    assert changes(lab.events, "two.KL2") == [(35, True)]
    assert changes(lab.events, "Q.closed") == [(95, False)]


async def test_input_between_scans_waits_for_the_next_one(chain):
    async with chain() as lab:
        await lab.run_for("5001us")
        lab.close("S")
        await lab.run_for("50ms")
    assert changes(lab.events, "S.closed") == [(5.001, True)]
    assert changes(lab.events, "one.DI5") == [(16, True)]


async def test_timer_wakes_a_sleeping_terminal(chain):
    async with chain({"terminals.one.logic.KL2": {"when": "DI5", "delay": "300ms"}}) as lab:
        lab.close("S")
        await lab.run_for("500ms")
    assert changes(lab.events, "one.KL2") == [(310, True)]


async def test_input_reaches_a_terminal_before_the_timer_it_sleeps_for(chain):
    async with chain({"terminals.one.logic.KL2": {"when": "DI5", "delay": "300ms"}}) as lab:
        lab.close("S", for_="299ms")
        await lab.run_for("500ms")
    assert changes(lab.events, "one.KL2") == []


async def test_run_starts_with_chains_settled(chain):
    async with chain({"terminals.one.logic.KL2": "not DI5", "wires.trip.when": "not two.KL2"}) as lab:
        assert lab.signal("two.KL2")
        at_start = lab.events
        await lab.run_for("200ms")
    assert lab.events == at_start


async def test_trip_that_stands_at_the_start_opens_the_breaker(chain):
    async with chain({"switches.S.closed": True}) as lab:
        await lab.run_for("100ms")
    assert changes(lab.events, "Q.closed") == [(50, False)]


async def test_ring_of_wires_that_cannot_settle_oscillates_in_time(chain):
    async with chain({"wires.into_one.when": "not two.KL2"}) as lab:
        await lab.run_for("300ms")
    times = [time for time, _ in changes(lab.events, "one.KL2")]
    assert len(times) >= 6
    assert {later - earlier for earlier, later in pairwise(times)} == {40}


async def test_contacts_that_move_together_make_no_glitch(chain):
    both = {"terminals.one.logic.KL3": "DI5", "wires.trip.when": "one.KL2 and not one.KL3"}
    async with chain(both) as lab:
        lab.close("S", for_="50ms")
        await lab.run_for("200ms")
    assert changes(lab.events, "trip.energised") == []


async def test_undo_comes_before_a_new_step_in_the_same_instant(chain):
    async with chain() as lab:
        lab.source_off("grid", for_="20ms")
        await lab.run_for("20ms")
        lab.source_off("grid")
        await lab.run_for("20ms")
    assert not lab.signal("grid.connected")
    assert changes(lab.events, "A.live") == [(0, False)]


async def test_log_does_not_depend_on_how_the_run_is_cut_up(chain):
    logs = []
    for step in (150_000, 1_500, 750, 30):
        async with chain({"profile.relay_time": "1.5ms"}) as lab:
            lab.close("S")
            while lab.now_us < 150_000:
                await lab.run_for(f"{step}us")
        logs.append(lab.events)
    assert changes(logs[0], "Q.closed") == [(73.5, False)]
    assert all(log == logs[0] for log in logs)


@pytest.fixture
def grants(monkeypatch):
    granted, exchange = [], InProcess.exchange

    async def recording(self, requests):
        granted.extend((name, one.until_us) for name, one in requests.items() if isinstance(one, Advance))
        return await exchange(self, requests)

    monkeypatch.setattr(InProcess, "exchange", recording)
    return granted


async def test_idle_terminals_are_left_asleep(write, grants):
    async with Lab(write("chain.yaml", RELAY_CHAIN)) as lab:
        await lab.run_for("24h")
    assert grants == [("one", 10_000), ("two", 10_000)]


async def test_exhaustive_run_steps_every_terminal_every_millisecond(write, grants):
    async with Lab(write("chain.yaml", RELAY_CHAIN), exhaustive=True) as lab:
        await lab.run_for("100ms")
    assert len(grants) == 2 * 100


@pytest.mark.parametrize(
    ("signals", "contacts", "wake", "complaint"),
    [
        ([], [Edge(5, "KL2", True)], None, "one moved a contact sooner than its lookahead allows"),
        ([], [], 5, "one asked to be woken in the past"),
        ([Edge(10**9, "KL2", True)], [], None, "one reported a signal outside the interval"),
    ],
)
async def test_terminal_that_breaks_its_promise_is_named(write, monkeypatch, signals, contacts, wake, complaint):
    async def lying(self, requests):
        return {name: Report(one.seq, signals, contacts, wake, 10_000) for name, one in requests.items()}

    async with Lab(write("chain.yaml", RELAY_CHAIN)) as lab:
        monkeypatch.setattr(InProcess, "exchange", lying)
        with pytest.raises(RunError, match=complaint):
            await lab.run_for("1s")
