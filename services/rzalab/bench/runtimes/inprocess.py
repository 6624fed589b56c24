"""Terminals as objects in the bench's own process."""

import asyncio
from collections.abc import Iterable, Mapping

from rzalab.terminal.core import Terminal
from rzalab_protocol import Report, Request


class InProcess:
    broker = None

    def __init__(self, names: Iterable[str]) -> None:
        self._terminals = {name: Terminal() for name in names}

    async def exchange(self, requests: Mapping[str, Request]) -> dict[str, Report]:
        # Lets Ctrl-C and other tasks in.
        await asyncio.sleep(0)
        return {name: self._terminals[name].answer(request) for name, request in requests.items()}
