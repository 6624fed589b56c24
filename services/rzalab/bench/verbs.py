"""The scenario verbs as methods. `for_` is a scenario's `for:`: it undoes the step after that long."""

from abc import ABC, abstractmethod
from datetime import timedelta

TimeLike = str | float | timedelta
"""`"1.5s"`, `"20ms"`, a number of seconds or a timedelta."""


class Verbs(ABC):
    @abstractmethod
    def _do(self, verb: str, target: str, for_: TimeLike | None, **details: object) -> None: ...

    def source_off(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Disconnects a source."""
        self._do("source_off", target, for_)

    def source_on(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Connects a source again."""
        self._do("source_on", target, for_)

    def fault(
        self,
        target: str,
        *,
        position: float | None = None,
        phases: str = "ABC",
        resistance: float = 0,
        for_: TimeLike | None = None,
        every: TimeLike | None = None,
        times: int | None = None,
    ) -> None:
        """Puts a fault on a bus, in a compartment, or on a line at `position` (0 to 1) from its `from` end.

        With `every` and `times` it is intermittent.
        """
        self._do(
            "fault", target, for_, position=position, phases=phases, resistance=resistance, every=every, times=times
        )

    def arc(self, target: str, *, phases: str = "ABC", resistance: float = 0, for_: TimeLike | None = None) -> None:
        """Strikes an arc in a compartment: a fault that gives light while it draws current."""
        self._do("arc", target, for_, phases=phases, resistance=resistance)

    def light(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Lights a compartment without a fault, as a torch or a flash would."""
        self._do("light", target, for_)

    def clear(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Removes every fault, arc and light that was put on this target."""
        self._do("clear", target, for_)

    def open(self, target: str, *, for_: TimeLike | None = None) -> None:
        """The operator opens a breaker or a switch."""
        self._do("open", target, for_)

    def close(self, target: str, *, for_: TimeLike | None = None) -> None:
        """The operator closes a breaker or a switch."""
        self._do("close", target, for_)

    def stick(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Jams a breaker where it stands."""
        self._do("stick", target, for_)

    def unstick(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Frees a jammed breaker."""
        self._do("unstick", target, for_)

    def power_off(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Takes a terminal's control power away."""
        self._do("power_off", target, for_)

    def power_on(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Gives a terminal its control power back."""
        self._do("power_on", target, for_)

    def acknowledge(self, target: str) -> None:
        """Presses a terminal's acknowledge button."""
        self._do("acknowledge", target, None)

    def cut(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Cuts a wire or a sensor's fibre."""
        self._do("cut", target, for_)

    def restore(self, target: str, *, for_: TimeLike | None = None) -> None:
        """Mends a cut wire or fibre."""
        self._do("restore", target, for_)

    def delay(self, target: str, forward: TimeLike, *, for_: TimeLike | None = None) -> None:
        """Sets a wire's delay."""
        self._do("delay", target, for_, forward=forward)

    def vt_off(self, target: str, *, phases: str | None = None, for_: TimeLike | None = None) -> None:
        """Trips the secondary breaker of a bus's VT or, with `phases`, blows those fuses."""
        self._do("vt_off", target, for_, phases=phases)

    def vt_on(self, target: str, *, phases: str | None = None, for_: TimeLike | None = None) -> None:
        """Mends the circuits of a bus's VT or, with `phases`, only those fuses."""
        self._do("vt_on", target, for_, phases=phases)
