"""What the clock needs of a runtime."""

from collections.abc import Mapping
from typing import Protocol

from rzalab_protocol import Report, Request


class Runtime(Protocol):
    @property
    def rounds_are_free(self) -> bool:
        """Whether a round costs no more than the terminals' own work."""

    async def exchange(self, requests: Mapping[str, Request]) -> dict[str, Report]:
        """Each terminal's answer to its request. Raises RunError if one cannot be had."""
