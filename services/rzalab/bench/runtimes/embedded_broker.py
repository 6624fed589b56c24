"""A broker inside the bench's process, so that a run needs nothing installed."""

import asyncio
import logging
import secrets
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from amqtt.adapters import StreamReaderAdapter, StreamWriterAdapter
from amqtt.broker import Broker as AmqttBroker
from amqtt.plugins.base import BaseAuthPlugin
from amqtt.session import Session

from rzalab.base.broker import LOOPBACK, OWN_USER, Broker


class PasswordCheck(BaseAuthPlugin):
    """Keeps the machine's other users out of the run."""

    @dataclass
    class Config:
        password: str = ""

    async def authenticate(self, *, session: Session) -> bool:
        return secrets.compare_digest((session.password or "").encode(), self._get_config_option("password").encode())


class _Amqtt(AmqttBroker):
    async def _publish_retained_messages_for_subscription(
        self, subscription: tuple[str, int], session: Session
    ) -> None:
        # amqtt 0.12 sends a new client the retained messages of every other client's subscriptions.
        if any(subscriber is session for subscriber, _ in self.subscriptions.get(subscription[0], ())):
            await super()._publish_retained_messages_for_subscription(subscription, session)


@asynccontextmanager
async def embedded_broker() -> AsyncIterator[Broker]:
    """Listens on a free loopback port, with a password made for this run."""
    # amqtt logs each ordinary disconnection as a warning.
    for library in ("amqtt", "transitions"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    password = secrets.token_hex(16)
    plugins = {f"{__name__}.{PasswordCheck.__name__}": {"password": password}}
    broker = _Amqtt({"listeners": {"default": {"type": "external"}}, "plugins": plugins})

    async def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            await broker.external_connected(StreamReaderAdapter(reader), StreamWriterAdapter(writer), "default")
        except (asyncio.CancelledError, OSError, EOFError):
            pass
        finally:
            writer.close()

    await broker.start()
    # Our own listener, as amqtt's does not tell which port it was given. asyncio sets TCP_NODELAY.
    server = await asyncio.start_server(accept, LOOPBACK, 0)
    try:
        yield Broker(LOOPBACK, server.sockets[0].getsockname()[1], OWN_USER, password)
    finally:
        server.close()
        await broker.shutdown()
