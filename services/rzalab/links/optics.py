"""Optical sensors (оптоволоконные датчики): they carry a compartment's light to a terminal's channel."""

from rzalab.base.events import Board
from rzalab.model.topology import Topology


class Optics:
    """A cut fibre carries no light. A device that sends test pulses round its fibre misses them too."""

    def __init__(self, topology: Topology, board: Board) -> None:
        self._topology, self._board = topology, board
        self._levels: dict[tuple[str, str], bool] = {}

    def propagate(self) -> dict[tuple[str, str], bool]:
        """The inputs that change, by terminal and name."""
        levels = {}
        for name, sensor in self._topology.sensors.items():
            terminal, _, channel = sensor.to.rpartition(".")
            cut = self._board.get(name, "cut")
            lit = not cut and any(self._board.get(compartment, "light") for compartment in sensor.sees)
            self._board.set(name, "lit", lit)
            levels[terminal, channel] = lit
            if self._topology.terminals[terminal].device.optics.supervised:
                levels[terminal, f"{channel}_broken"] = cut
        changes = {key: level for key, level in levels.items() if level != self._levels.get(key, False)}
        self._levels = levels
        return changes
