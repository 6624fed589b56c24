"""Failures of the infrastructure, against real Mosquitto."""

import asyncio
import sys

import msgpack
import pytest

from rzalab import Lab, RunError
from rzalab_protocol import MAX_BYTES, Topics
from tests.support.command import wait_for
from tests.support.infrastructure import TRIPPED, descendant, text_of

BAD_MESSAGES = {
    "the payload is not MessagePack": b"\xc1garbage",
    f"a message of {MAX_BYTES + 1} bytes is over the limit": bytes(MAX_BYTES + 1),
    "the message is of protocol version 2; this side speaks 1": msgpack.packb({"v": 2, "type": "stop"}),
}


async def logged(caplog, text):
    await asyncio.to_thread(wait_for, lambda: text in caplog.text)


async def tripped(lab):
    lab.close("S")
    await lab.run_for("1s")
    assert not lab.breaker("Q").closed
    return lab.events


@pytest.fixture
async def calm_events(chain):
    async with Lab(chain) as lab:
        return await tripped(lab)


async def test_broker_restart_only_delays_the_run(mosquitto, chain, calm_events, caplog):
    async with Lab(chain, runtime="processes", broker=mosquitto.url) as lab:
        mosquitto.stop()
        running = asyncio.create_task(tripped(lab))
        await logged(caplog, "is lost; the run waits for it")
        assert not running.done()
        mosquitto.start()
        assert await running == calm_events
    assert "the broker is back" in caplog.text


async def test_broker_that_stays_away_is_blamed_and_not_a_terminal(mosquitto, chain):
    async with Lab(chain, runtime="processes", broker=mosquitto.url, timeout="2s") as lab:
        mosquitto.stop()
        with pytest.raises(RunError, match=f"the broker at {mosquitto.url} has not come back"):
            await tripped(lab)


@pytest.mark.skipif(sys.platform != "linux", reason="finds terminals by process name")
@pytest.mark.parametrize(
    ("how", "complaint"), [("kill", "was killed by signal 9"), ("suspend", "has not answered for 3 s")]
)
def test_dead_or_hung_terminal_ends_the_run_with_code_3(mosquitto, endless_run, tmp_path, how, complaint):
    with endless_run("--broker", mosquitto.url, "--timeout=3s") as bench:
        getattr(descendant(bench.pid, "two"), how)()
        _, errors = bench.communicate(timeout=120)
    assert bench.returncode == 3
    assert errors.startswith(f"the run could not finish: two {complaint} (virtual time ")
    assert errors.endswith(f"; its last output: connected to {mosquitto.url}\n")
    assert TRIPPED in text_of(tmp_path / "events.jsonl")


@pytest.mark.parametrize(
    ("topic", "report"), [(Topics.to_terminal, "two: refused"), (Topics.from_terminal, "two: the bench refused")]
)
async def test_bad_messages_are_reported_and_change_nothing(mosquitto, chain, calm_events, caplog, topic, report):
    async with Lab(chain, runtime="processes", broker=mosquitto.url, run="r") as lab:
        for reason, payload in BAD_MESSAGES.items():
            mosquitto.publish(topic(Topics("r"), "two"), payload)
            await logged(caplog, f"{report} a message: {reason}")
        assert await tripped(lab) == calm_events


async def test_terminal_that_is_not_of_the_run_is_reported(mosquitto, chain, calm_events, caplog):
    async with Lab(chain, runtime="processes", broker=mosquitto.url, run="r") as lab:
        mosquitto.publish(Topics("r").from_terminal("tow"), msgpack.packb({"v": 1, "type": "hello"}))
        await logged(caplog, "a message came from 'tow', which is not a terminal of this run")
        assert await tripped(lab) == calm_events
