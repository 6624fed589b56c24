"""Discrete and optical inputs (DI, ОВД) with their debounce filter."""

from collections.abc import Collection, Mapping

from rzalab.base.names import quoted
from rzalab.terminal.logic.scan import Scan


class Inputs:
    """A level counts once it has stood for its `debounce`; shorter pulses and gaps are not seen."""

    def __init__(self, debounce: Mapping[str, int], inverted: Collection[str]) -> None:
        self._inverted = inverted
        self._debounce = debounce
        self.levels = {name: name in inverted for name in debounce}
        self._deadlines: dict[str, int | None] = {}

    def feed(self, name: str, energised: bool) -> None:
        if name not in self.levels:
            raise ValueError(f"it has no discrete input {quoted(name)}")
        self.levels[name] = energised != (name in self._inverted)
        self._deadlines.setdefault(name, None)

    def scan(self, scan: Scan) -> list[str]:
        """Updates `scan.signals` and returns the names that changed."""
        changed = []
        for name, deadline in list(self._deadlines.items()):
            if self.levels[name] != scan.signals[name]:
                self._deadlines[name] = deadline = scan.now + self._debounce[name] if deadline is None else deadline
                if not scan.reached(deadline):
                    continue
                scan.signals[name] = self.levels[name]
                changed.append(name)
            del self._deadlines[name]
        return changed
