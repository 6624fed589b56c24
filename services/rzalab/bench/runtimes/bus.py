"""The bench's end of the MQTT bus: sends requests, repeats them, and says who is holding the run up."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Collection, Mapping
from contextlib import asynccontextmanager, suppress
from typing import Protocol

from rzalab.base.errors import RunError
from rzalab.base.mqtt import Broker, Connection
from rzalab.base.units import format_time
from rzalab_protocol import Advance, Failure, Hello, ProtocolError, Report, Request, Stop, Topics, decode, encode

STALL_SECONDS = 10.0
START_SECONDS = 60.0
_REPEAT_SECONDS = 0.5

_log = logging.getLogger(__name__)


class Fleet(Protocol):
    """The processes or containers that the terminals run in."""

    def ending(self, terminal: str) -> str | None:
        """How the terminal ended, or None while it runs."""

    def last_output(self, terminal: str) -> str: ...


class Bus:
    rounds_are_free = False

    def __init__(self, broker: Broker, run: str, fleet: Fleet) -> None:
        self._topics = Topics(run)
        self._connection = Connection(broker, self._topics.from_any_terminal)
        self._fleet = fleet
        self._connected = asyncio.Event()
        self._round_over = asyncio.Event()
        self._unanswered: dict[str, Request] = {}
        self._answers: dict[str, Report | Failure] = {}
        self._joined: set[str] = set()

    @asynccontextmanager
    async def connected(self, terminals: Collection[str]) -> AsyncIterator[None]:
        serving = asyncio.create_task(self._connection.serve(self._on_connect, self._on_message))
        try:
            await self._await_broker()
            yield
        finally:
            for name in terminals:
                await self._connection.publish(self._topics.to_terminal(name), encode(Stop()))
            serving.cancel()
            await asyncio.wait([serving])

    async def exchange(self, requests: Mapping[str, Request]) -> dict[str, Report]:
        self._unanswered, self._answers = dict(requests), {}
        self._round_over.clear()
        began = time.monotonic()
        while self._unanswered:
            await self._send(list(self._unanswered))
            with suppress(TimeoutError):
                async with asyncio.timeout(_REPEAT_SECONDS):
                    await self._round_over.wait()
            self._check_patience(time.monotonic() - began)
        reports = {}
        for name, answer in self._answers.items():
            if isinstance(answer, Failure):
                raise self._blame(name, f"failed: {answer.reason}", requests[name])
            reports[name] = answer
        return reports

    async def _await_broker(self) -> None:
        """At the start a broker that does not answer is a wrong address, so there is no waiting for it."""
        while not self._connected.is_set():
            if self._connection.trouble:
                raise RunError(f"cannot connect to the broker at {self._connection.broker}: {self._connection.trouble}")
            with suppress(TimeoutError):
                await asyncio.wait_for(self._connected.wait(), 0.1)

    def _check_patience(self, waited: float) -> None:
        for name, request in self._unanswered.items():
            if ending := self._fleet.ending(name):
                raise self._blame(name, ending, request)
            limit = STALL_SECONDS if name in self._joined else START_SECONDS
            if waited > limit:
                if trouble := self._connection.trouble:
                    raise RunError(f"the broker at {self._connection.broker} is lost: {trouble}")
                raise self._blame(name, f"has not answered for {limit:g} s", request)

    def _blame(self, name: str, what: str, request: Request) -> RunError:
        when = f"virtual time {format_time(request.until_us)}" if isinstance(request, Advance) else "while starting"
        return RunError(f"{name} {what} ({when}); its last output: {self._fleet.last_output(name) or 'none'}")

    async def _send(self, names: list[str]) -> None:
        for name in names:
            if request := self._unanswered.get(name):
                await self._connection.publish(self._topics.to_terminal(name), encode(request))

    async def _on_connect(self) -> None:
        self._connected.set()
        await self._send(list(self._unanswered))

    async def _on_message(self, topic: str, payload: bytes) -> None:
        name = Topics.terminal_of(topic)
        try:
            message = decode(payload)
        except ProtocolError as error:
            _log.warning("refused a message on %r: %s", topic, error)
            return
        request = self._unanswered.get(name)
        if isinstance(message, Hello):
            await self._send([name])
        elif isinstance(message, Report | Failure) and request and message.seq == request.seq:
            self._joined.add(name)
            self._answers[name] = message
            del self._unanswered[name]
            if not self._unanswered:
                self._round_over.set()
