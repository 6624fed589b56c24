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

from rzalab.base.mqtt import Broker

_LOOPBACK = "127.0.0.1"


class PasswordCheck(BaseAuthPlugin):
    """Keeps the machine's other users out of the run."""

    @dataclass
    class Config:
        password: str = ""

    async def authenticate(self, *, session: Session) -> bool:
        return secrets.compare_digest((session.password or "").encode(), self._get_config_option("password").encode())


@asynccontextmanager
async def embedded_broker() -> AsyncIterator[Broker]:
    """Listens on a free loopback port, with a password made for this run."""
    # amqtt logs each ordinary disconnection as a warning.
    for library in ("amqtt", "transitions"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    password = secrets.token_hex(16)
    plugins = {f"{__name__}.{PasswordCheck.__name__}": {"password": password}}
    broker = AmqttBroker({"listeners": {"default": {"type": "external"}}, "plugins": plugins})

    async def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            await broker.external_connected(StreamReaderAdapter(reader), StreamWriterAdapter(writer), "default")
        except (asyncio.CancelledError, OSError, EOFError):
            pass
        finally:
            writer.close()

    await broker.start()
    # Our own listener, as amqtt's does not tell which port it was given. asyncio sets TCP_NODELAY.
    server = await asyncio.start_server(accept, _LOOPBACK, 0)
    try:
        yield Broker(_LOOPBACK, server.sockets[0].getsockname()[1], "rzalab", password)
    finally:
        server.close()
        await broker.shutdown()
