"""What the clock needs of a runtime, and what a runtime on a bus needs of its fleet."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from rzalab.base.broker import Broker
from rzalab_protocol import Report, Request


class Runtime(Protocol):
    @property
    def broker(self) -> Broker | None:
        """None if the terminals are called directly."""

    async def exchange(self, requests: Mapping[str, Request]) -> dict[str, Report]:
        """Each terminal's answer to its request. Raises RunError if one cannot be had."""


class Fleet(Protocol):
    """The processes or containers of one run. Whoever opened it removes them all."""

    async def start_broker(self) -> Broker: ...

    async def start(self, terminals: Sequence[str], broker: Broker) -> None: ...

    def ending(self, terminal: str) -> str | None:
        """How the terminal ended; None while it runs, or if it is not of this fleet."""

    def last_output(self, terminal: str) -> str: ...
