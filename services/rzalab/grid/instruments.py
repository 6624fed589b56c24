"""Instrument transformers (ТТ и ТН) and their secondary circuits: what reaches a terminal's analog inputs."""

from collections.abc import Iterable

from rzalab.base.events import Board
from rzalab.base.phasors import PHASE_NAMES, SQRT3
from rzalab.grid.solver import Solution
from rzalab.model.panel import Terminal
from rzalab.terminal.frontend.measurements import CURRENT_INPUTS, OPEN_DELTA_INPUT, VOLTAGE_INPUTS

_DECIMALS = 6
"""Coarser than the solver's rounding, so that a change elsewhere does not wake a terminal for nothing."""


class Instruments:
    """The transformers are ideal. A VT's circuits can lose a fuse, or their breaker (автомат SF) can trip."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._blown: dict[str, set[str]] = {}

    def set_vt_failed(self, bus: str, phases: str | None, failed: bool) -> None:
        """Without `phases` it is the VT's breaker, and mending that mends the fuses too."""
        blown = self._blown.setdefault(bus, set())
        if phases is None:
            self._board.set(bus, "vt_tripped", failed)
        if failed:
            blown.update(phases or ())
        else:
            blown.difference_update(phases or PHASE_NAMES)
        self._board.set(bus, "vt_fuse_blown", bool(blown))

    def feeds_terminal(self, terminal: Terminal, solution: Solution, level: float) -> bool:
        """Питание по току: whether the CT's current is enough to run a device that can use it."""
        ct = terminal.ct if terminal.device.ct_powered else None
        return ct is not None and max(map(abs, solution.currents[ct.at])) >= level * ct.ratio.primary

    def secondary(self, terminal: Terminal, solution: Solution) -> dict[str, complex]:
        values: dict[str, complex] = {}
        if ct := terminal.ct:
            scale = ct.ratio.secondary / ct.ratio.primary * (-1 if ct.reversed else 1)
            values.update(zip(CURRENT_INPUTS, (current * scale for current in solution.currents[ct.at]), strict=True))
        if vt := terminal.vt:
            scale = 0 if self._board.get(vt.at, "vt_tripped") else vt.ratio.secondary / vt.ratio.primary
            star = [voltage * scale for voltage in solution.voltages[vt.at]]
            values.update(zip(VOLTAGE_INPUTS, self._after_fuses(vt.at, star), strict=True))
            # Its windings are rated so that a solid earth fault in an isolated network gives the line voltage.
            values[OPEN_DELTA_INPUT] = sum(star) / SQRT3
        return {name: complex(round(one.real, _DECIMALS), round(one.imag, _DECIMALS)) for name, one in values.items()}

    def _after_fuses(self, bus: str, star: list[complex]) -> Iterable[complex]:
        blown = self._blown.get(bus, set())
        return (0j if phase in blown else voltage for phase, voltage in zip(PHASE_NAMES, star, strict=True))
