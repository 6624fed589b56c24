"""One wire (провод) between a circuit of contacts and an input or coil."""

from functools import partial

from rzalab.base.agenda import Agenda
from rzalab.base.events import Board


class Conductor:
    """Carries a level after its delay, to the microsecond and in order. A cut one delivers nothing."""

    def __init__(self, name: str, delay: int, agenda: Agenda, board: Board) -> None:
        self._name = name
        self._delay = self.own_delay = delay
        self._agenda, self._board = agenda, board
        self._sent = self._arrived = self._cut = False
        self._last_arrival = -1

    @property
    def energised(self) -> bool:
        return self._arrived and not self._cut

    def settle(self, level: bool) -> None:
        self._sent = level
        self._arrive(level)

    def drive(self, level: bool) -> None:
        if level == self._sent:
            return
        self._sent = level
        # A shortened delay must not let an edge overtake the one before it.
        self._last_arrival = max(self._last_arrival, self._agenda.now + self._delay)
        if self._last_arrival == self._agenda.now:
            self._arrive(level)
        else:
            self._agenda.at(self._last_arrival, partial(self._arrive, level))

    def set_cut(self, cut: bool) -> None:
        self._cut = cut
        self._board.set(self._name, "cut", cut)
        self._arrive(self._arrived)

    def set_delay(self, delay: int) -> None:
        self._delay = delay
        self._board.set(self._name, "delayed", delay != self.own_delay)

    def _arrive(self, level: bool) -> None:
        self._arrived = level
        self._board.set(self._name, "energised", self.energised)
