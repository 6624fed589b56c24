"""A terminal on the bus: answers the bench's requests over MQTT until told to stop."""

import logging
from contextlib import suppress

from rzalab.base.mqtt import Broker, Connection, selector_runner
from rzalab.terminal.core import Terminal
from rzalab_protocol import Advance, Failure, Hello, ProtocolError, Request, Start, Stop, Topics, decode, encode

_log = logging.getLogger(__name__)


class _Stopped(Exception):  # noqa: N818
    pass


class Service:
    def __init__(self, broker: Broker, run: str, name: str) -> None:
        self._topic = Topics(run).from_terminal(name)
        self._connection = Connection(broker, Topics(run).to_terminal(name))
        self._terminal = Terminal()
        self._last_seq = -1
        self._last_answer = b""

    async def run(self) -> None:
        with suppress(_Stopped):
            await self._connection.serve(self._greet, self._receive)

    async def _greet(self) -> None:
        await self._connection.publish(self._topic, encode(Hello()))

    async def _receive(self, _topic: str, payload: bytes) -> None:
        try:
            message = decode(payload)
        except ProtocolError as error:
            _log.warning("refused a message: %s", error)
            return
        if isinstance(message, Stop):
            raise _Stopped
        if not isinstance(message, Start | Advance) or message.seq < self._last_seq:
            return
        # A repeated request gets the same answer again and is not run twice.
        if message.seq > self._last_seq:
            self._last_seq, self._last_answer = message.seq, self._answer(message)
        await self._connection.publish(self._topic, self._last_answer)

    def _answer(self, request: Request) -> bytes:
        try:
            return encode(self._terminal.answer(request))
        except Exception as error:
            _log.exception("cannot answer request %d", request.seq)
            return encode(Failure(request.seq, str(error) or type(error).__name__))


def serve(broker: str, run: str, name: str) -> None:
    """The whole life of a terminal's process."""
    with selector_runner() as runner:
        runner.run(Service(Broker.parse(broker), run, name).run())
