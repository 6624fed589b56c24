"""A circuit breaker's mechanism (привод выключателя)."""

from collections.abc import Callable

from rzalab.base.agenda import Agenda, Countdown


class Mechanism:
    """A movement, once started, completes without its coil.

    Tripping follows the level of the trip coil, so a breaker that closes against a trip opens again.
    Closing needs a fresh edge and a dead trip coil, so a standing command cannot pump (блокировка от прыгания).
    """

    def __init__(
        self, agenda: Agenda, *, closed: bool, open_time: int, close_time: int, on_move: Callable[[bool], None]
    ) -> None:
        self._closed = closed
        self._open_time, self._close_time = open_time, close_time
        self._on_move = on_move
        self._travel = Countdown(agenda)
        self._tripping = self._stuck = False

    def set_trip_coil(self, energised: bool) -> None:
        self._tripping = energised
        self._obey_trip_coil()

    def set_close_coil(self, energised: bool) -> None:
        if energised:
            self.close()

    def set_stuck(self, stuck: bool) -> None:
        self._stuck = stuck
        if stuck:
            self._travel.cancel()
        self._obey_trip_coil()

    def open(self) -> None:
        if self._closed:
            self._move(self._open_time)

    def close(self) -> None:
        if not self._closed and not self._tripping:
            self._move(self._close_time)

    def _obey_trip_coil(self) -> None:
        if self._tripping:
            self.open()

    def _move(self, duration: int) -> None:
        if not self._stuck and not self._travel.running:
            self._travel.start(duration, self._arrive)

    def _arrive(self) -> None:
        self._closed = not self._closed
        self._on_move(self._closed)
        self._obey_trip_coil()
