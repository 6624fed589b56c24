"""The physical world: everything between one terminal's contacts and another's inputs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from rzalab.base.agenda import Agenda
from rzalab.base.events import Board, Event
from rzalab.base.units import NEVER
from rzalab.grid.grid import Grid
from rzalab.links.optics import Optics
from rzalab.links.wiring import Wiring
from rzalab.model.loading import Substation
from rzalab.model.vocabulary import SIGNALS
from rzalab.terminal.devices.base import POWER, POWERED
from rzalab_protocol import Analog, Edge


@dataclass
class Inbox:
    """Input changes that a terminal has not been sent yet, oldest first."""

    edges: list[Edge] = field(default_factory=list)
    analogs: list[Analog] = field(default_factory=list)

    @property
    def first_time(self) -> int:
        return min(self.edges[0].t_us if self.edges else NEVER, self.analogs[0].t_us if self.analogs else NEVER)


class World:
    def __init__(self, substation: Substation) -> None:
        self.topology = topology = substation.topology
        self.agenda = Agenda()
        self.board = Board(self.agenda)
        for section, signals in SIGNALS.items():
            for name in getattr(topology, section):
                for signal in signals:
                    self.board.set(name, signal, False)
        for name, switch in topology.switches.items():
            self.board.set(name, "closed", switch.closed)
        self.grid = Grid(topology, self.agenda, self.board)
        self.wiring = Wiring(topology.wires, self.agenda, self.board)
        self._optics = Optics(topology, self.board)
        self.switched_off: set[str] = set()
        """The terminals whose control power a step has taken away."""
        self.inboxes = {name: Inbox() for name in topology.terminals}
        self._sinks = {wire.to: substation.vocabulary.sinks.split(wire.to) for wire in topology.wires.values()}
        self._phasors: dict[str, dict[str, complex]] = {name: {} for name in topology.terminals}
        self._settled_levels: dict[str, bool] = {}

    def settle(self, contacts: dict[str, list[Edge]]) -> dict[str, Inbox]:
        """Before the run: every terminal's inputs, had these contacts always stood so. No breaker moves."""
        for terminal, edges in contacts.items():
            for edge in edges:
                self.board.set(terminal, edge.name, edge.value, logged=False)
        for terminal, phasors in self._phasors.items():
            phasors.clear()
            self._supply(terminal)
        self._send_phasors()
        self._settled_levels = self.wiring.settle()
        self._deliver({sink: level for sink, level in self._settled_levels.items() if not self._is_coil(sink)})
        return {terminal: self.take_inbox(terminal) for terminal in self.inboxes}

    def begin(self) -> list[Event]:
        """Ends the settling. Returns the initial value of every signal."""
        self._deliver({sink: level for sink, level in self._settled_levels.items() if self._is_coil(sink)})
        return list({event.signal: event for event in self.board.take_events()}.values())

    def run_next_instant(self) -> None:
        self.agenda.run_next_instant()
        if self.grid.refresh():
            self._send_phasors()
        for terminal in self.inboxes:
            if self._has_power(terminal) != self.board.get(terminal, POWERED):
                self._supply(terminal)
        for (terminal, name), level in self._optics.propagate().items():
            self.send(terminal, name, level)
        self._deliver(self.wiring.propagate())

    def expect_contacts(self, terminal: str, edges: Iterable[Edge]) -> None:
        for time, name, value in edges:
            self.agenda.at(time, partial(self.board.set, terminal, name, value, logged=False))

    def send(self, terminal: str, name: str, level: bool) -> None:
        self.inboxes[terminal].edges.append(Edge(self.agenda.now, name, level))

    def take_inbox(self, terminal: str) -> Inbox:
        inbox, self.inboxes[terminal] = self.inboxes[terminal], Inbox()
        return inbox

    def _has_power(self, name: str) -> bool:
        terminal, grid = self.topology.terminals[name], self.grid
        if name in self.switched_off:
            return False
        if terminal.supply is None or self.board.get(terminal.supply, "aux_supply"):
            return True
        return grid.instruments.feeds_terminal(terminal, grid.solution, self.topology.profile.ct_supply_level)

    def _supply(self, terminal: str) -> None:
        self.board.set(terminal, POWERED, powered := self._has_power(terminal))
        self.send(terminal, POWER, powered)

    def _is_coil(self, sink: str) -> bool:
        return self._sinks[sink][1] in ("trip", "close")

    def _deliver(self, levels: dict[str, bool]) -> None:
        # Close coils last, so that a trip in the same instant wins whatever the order of the wires.
        for sink in sorted(levels, key=lambda sink: self._sinks[sink][1] == "close"):
            match self._sinks[sink]:
                case breaker, "trip":
                    self.grid.breakers[breaker].set_trip_coil(levels[sink])
                case breaker, "close":
                    self.grid.breakers[breaker].set_close_coil(levels[sink])
                case terminal, name:
                    self.send(terminal, name, levels[sink])

    def _send_phasors(self) -> None:
        hertz = float(self.topology.frequency)
        for terminal, sent in self._phasors.items():
            present = self.grid.instruments.secondary(self.topology.terminals[terminal], self.grid.solution)
            for name, phasor in present.items():
                if sent.get(name) != phasor:
                    waveform = Analog(self.agenda.now, name, (phasor.real, phasor.imag), hertz)
                    self.inboxes[terminal].analogs.append(waveform)
            sent.update(present)
