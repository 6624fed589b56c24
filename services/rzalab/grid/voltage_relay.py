"""An electromechanical voltage relay (реле напряжения, KV)."""

from collections.abc import Callable

from rzalab.base.agenda import Agenda, Countdown
from rzalab.base.phasors import PHASE_NAMES, Phases, between_phases
from rzalab.base.profile import Profile
from rzalab.model.panel import VoltageRelay


class Armature:
    def __init__(
        self, agenda: Agenda, relay: VoltageRelay, kv: float, profile: Profile, on_move: Callable[[bool], None]
    ) -> None:
        self.bus = relay.at
        self._pair = PHASE_NAMES.index(relay.phases[0])
        self._pickup = relay.pickup * kv * 1000
        self._profile = profile
        self._on_move = on_move
        self._travel = Countdown(agenda)
        self._closed: bool | None = None

    def sense(self, voltages: Phases) -> None:
        threshold = self._pickup * (self._profile.voltage_relay_reset_ratio if self._closed else 1)
        pulled = abs(between_phases(voltages)[self._pair]) >= threshold
        if self._closed is None:
            self._arrive(pulled)
        elif pulled == self._closed:
            self._travel.cancel()
        elif not self._travel.running:
            self._travel.start(self._profile.voltage_relay_time, lambda: self._arrive(pulled))

    def _arrive(self, closed: bool) -> None:
        self._closed = closed
        self._on_move(closed)
