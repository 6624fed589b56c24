"""A connection to an MQTT broker that comes back by itself."""

import asyncio
import logging
import secrets
import socket
import time
from collections.abc import AsyncIterator, Awaitable, Iterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager, suppress
from typing import NoReturn

import aiomqtt

from rzalab.base.broker import Broker
from rzalab.base.errors import RunError

_RETRY_SECONDS = 0.2
_KEEPALIVE_SECONDS = 3
_REPLY_SECONDS = 3
"""aiomqtt waits this long on a connection that broke mid-call, so it must be well under a run's timeout."""

# paho logs every broken socket as an error; `on_trouble` says it once, and better.
_library_log = logging.getLogger(f"{__name__}.library")
_library_log.setLevel(logging.CRITICAL)


@contextmanager
def _heeding_cancellation() -> Iterator[None]:
    """aiomqtt swallows a cancellation that comes just as its call ends, and Ctrl-C would be lost with it."""
    task = asyncio.current_task()
    assert task
    before = task.cancelling()
    yield
    if task.cancelling() > before:
        raise asyncio.CancelledError


async def _to_its_end(connecting: Awaitable[aiomqtt.Client]) -> aiomqtt.Client:
    """Holds a cancellation back: an aiomqtt client that is cancelled while it connects prints a traceback later."""
    task = asyncio.ensure_future(connecting)
    try:
        return await asyncio.shield(task)
    except asyncio.CancelledError:
        with suppress(aiomqtt.MqttError):
            await task
        raise


class Connection:
    """A subclass says what to do with messages.

    Delivery is at most once: what is sent while the broker is away is lost, and the protocols repeat it.
    """

    def __init__(self, broker: Broker, subscriptions: Sequence[str], will: tuple[str, bytes] | None = None) -> None:
        self.broker = broker
        self.trouble: Exception | None = None
        """Why there is no connection now."""
        self._subscriptions = subscriptions
        self._will = aiomqtt.Will(*will, retain=True) if will else None
        self._client: aiomqtt.Client | None = None

    async def on_connect(self) -> None:
        """Called after subscribing, on every connection."""

    def on_trouble(self, error: Exception) -> None:
        """Called when the connection is lost or refused, once for each new reason."""

    async def on_message(self, topic: str, payload: bytes) -> None:
        raise NotImplementedError

    async def publish(self, topic: str, payload: bytes, *, retain: bool = False) -> None:
        if self._client:
            with _heeding_cancellation(), suppress(aiomqtt.MqttError):
                await self._client.publish(topic, payload, retain=retain)

    async def serve(self) -> NoReturn:
        """Runs until it is cancelled or a callback raises."""
        while True:
            with _heeding_cancellation():
                try:
                    await self._serve_once()
                except aiomqtt.MqttError as error:
                    if str(error) != str(self.trouble):
                        self.on_trouble(error)
                    self.trouble = error
                finally:
                    self._client = None
            await asyncio.sleep(_RETRY_SECONDS)

    async def _serve_once(self) -> None:
        async with AsyncExitStack() as stack:
            with _heeding_cancellation():
                client = await _to_its_end(stack.enter_async_context(self._new_client()))
                await client.subscribe([(subscription, 0) for subscription in self._subscriptions])
            self._client, self.trouble = client, None
            await self.on_connect()
            async for message in client.messages:
                await self.on_message(message.topic.value, message.payload)

    @asynccontextmanager
    async def connected(self, patience: float = 0) -> AsyncIterator[None]:
        """Serves in the background. A broker that still refuses after `patience` seconds is an error."""
        serving, deadline = asyncio.create_task(self.serve()), time.monotonic() + patience
        try:
            while not (self._client or serving.done()):
                if self.trouble and time.monotonic() >= deadline:
                    raise RunError(f"cannot connect to the broker at {self.broker}: {self.trouble}")
                await asyncio.sleep(0.005)
            yield
        finally:
            serving.cancel()
            await asyncio.wait([serving])
            with suppress(asyncio.CancelledError):
                serving.result()

    def _new_client(self) -> aiomqtt.Client:
        return aiomqtt.Client(
            self.broker.host,
            self.broker.port,
            username=self.broker.user,
            password=self.broker.password,
            tls_context=self.broker.tls_context(),
            identifier=f"rzalab{secrets.token_hex(8)}",
            will=self._will,
            logger=_library_log,
            timeout=_REPLY_SECONDS,
            keepalive=_KEEPALIVE_SECONDS,
            # Nagle's algorithm would hold each small message back for tens of milliseconds.
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )


def selector_runner() -> asyncio.Runner:
    """aiomqtt needs a selector event loop, which is not the default on Windows."""
    return asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)
