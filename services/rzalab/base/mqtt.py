"""A connection to an MQTT broker that comes back by itself."""

import asyncio
import os
import secrets
import socket
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn
from urllib.parse import unquote, urlsplit

import aiomqtt

from rzalab.base.errors import InputError

USER_VARIABLE, PASSWORD_VARIABLE = "RZALAB_BROKER_USER", "RZALAB_BROKER_PASSWORD"

_RETRY_SECONDS = 0.2
_REPLY_SECONDS = 3
"""aiomqtt waits this long on a connection that broke mid-call, so it must be well under the stall limit."""
_KEEPALIVE_SECONDS = 5


@dataclass(frozen=True)
class Broker:
    """Where a broker is and how to log in. Printing it never shows the password."""

    host: str
    port: int
    user: str | None = None
    password: str | None = field(default=None, repr=False)

    @classmethod
    def parse(cls, url: str) -> "Broker":
        form = "a broker's address is mqtt://[USER@]HOST[:PORT]"
        try:
            parts = urlsplit(url)
            host, port = parts.hostname, parts.port or 1883
        except ValueError:
            raise InputError(form) from None
        if parts.password is not None:
            raise InputError(f"a password in the address would show in process lists; put it in {PASSWORD_VARIABLE}")
        if parts.scheme != "mqtt" or not host or parts.path.strip("/"):
            raise InputError(form)
        user = unquote(parts.username) if parts.username else os.environ.get(USER_VARIABLE)
        return cls(host, port, user or None, os.environ.get(PASSWORD_VARIABLE) or None)

    def __str__(self) -> str:
        return f"mqtt://[{self.host}]:{self.port}" if ":" in self.host else f"mqtt://{self.host}:{self.port}"

    def environment(self) -> dict[str, str]:
        """The variables from which `parse` in another process gets these credentials back."""
        return {USER_VARIABLE: self.user or "", PASSWORD_VARIABLE: self.password or ""}


class Connection:
    """Delivery is at most once: what is sent while the broker is away is lost, and the protocol repeats it."""

    def __init__(self, broker: Broker, subscription: str) -> None:
        self.broker = broker
        self.trouble: Exception | None = None
        """Why there is no connection now."""
        self._subscription = subscription
        self._client: aiomqtt.Client | None = None

    async def publish(self, topic: str, payload: bytes) -> None:
        if self._client:
            with suppress(aiomqtt.MqttError):
                await self._client.publish(topic, payload)

    async def serve(
        self, on_connect: Callable[[], Awaitable[None]], on_message: Callable[[str, bytes], Awaitable[None]]
    ) -> NoReturn:
        """Runs until cancelled or a callback raises."""
        while True:
            try:
                async with self._new_client() as client:
                    await client.subscribe(self._subscription)
                    self._client, self.trouble = client, None
                    await on_connect()
                    async for message in client.messages:
                        await on_message(message.topic.value, message.payload)
            except aiomqtt.MqttError as error:
                self.trouble = error
            finally:
                self._client = None
            await asyncio.sleep(_RETRY_SECONDS)

    def _new_client(self) -> aiomqtt.Client:
        return aiomqtt.Client(
            self.broker.host,
            self.broker.port,
            username=self.broker.user,
            password=self.broker.password,
            identifier=f"rzalab{secrets.token_hex(8)}",
            timeout=_REPLY_SECONDS,
            keepalive=_KEEPALIVE_SECONDS,
            # Nagle's algorithm would hold each small message back for tens of milliseconds.
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )


def selector_runner() -> asyncio.Runner:
    """aiomqtt needs a selector event loop, which is not the default on Windows."""
    return asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)
