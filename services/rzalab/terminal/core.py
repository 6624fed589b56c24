"""The terminal itself: a synchronous object without I/O, the same in every runtime."""

from collections import defaultdict, deque
from collections.abc import Iterable
from copy import deepcopy

from rzalab.base.units import NEVER
from rzalab.terminal.config import Config
from rzalab.terminal.devices.base import ACKNOWLEDGE, POWER, RUNNING
from rzalab.terminal.frontend.fourier import SCAN_PERIOD, FrontEnd
from rzalab.terminal.inputs import Inputs
from rzalab.terminal.logic.elements import Latch, Timer
from rzalab.terminal.logic.program import Program
from rzalab.terminal.logic.programmable import RuleBlock
from rzalab.terminal.logic.scan import Block, Scan
from rzalab_protocol import Advance, Analog, Edge, Report, Request, Start

_MOST_SETTLING_SCANS = 50


class Terminal:
    """Answers the bench's requests. Each Start switches on a fresh device."""

    def __init__(self) -> None:
        self._device: _LiveDevice | None = None

    def answer(self, request: Request) -> Report:
        if isinstance(request, Start):
            self._device = _LiveDevice(request)
        elif self._device:
            self._device.advance(request)
        else:
            raise RuntimeError("it was restarted in the middle of the run and has lost its state")
        return self._device.report(request.seq)


class _LiveDevice:
    def __init__(self, start: Start) -> None:
        self._config = config = Config.of_running_device(start.config)
        self._exhaustive = start.exhaustive
        self._front_end = FrontEnd(config.frequency)
        debounce = dict.fromkeys((*config.device.inputs, ACKNOWLEDGE), config.profile.input_time)
        debounce |= dict.fromkeys(config.device.optical_inputs, config.profile.optical_time)
        self._inputs = Inputs(debounce, config.invert)
        self._supplied = False
        self._stored_energy = Timer(hold=config.device.ride_through(config.profile))
        self._boot = Timer(config.profile.boot_time)
        # Latched relays and LEDs are kept in non-volatile memory.
        self._stored_latches: defaultdict[str, Latch] = defaultdict(Latch)
        self._program = self._load_program()
        names = (RUNNING, *self._inputs.levels, *self._program.signals)
        self._dead_signals = {name: name in config.device.closed_when_dead for name in names}
        self._signals = dict(self._dead_signals)
        self._arrivals: deque[Edge | Analog] = deque()

        for edge in start.edges:
            self._receive(edge)
        for waveform in start.analogs:
            self._front_end.feed(waveform, settled=True)
        scan = Scan(0, self._front_end.measure(0), self._signals, settling=True)
        if self._is_running(scan):
            self._switch_on(scan)
        self._signal_edges = [Edge(0, name, value) for name, value in self._signals.items()]
        self._contact_edges = [edge for edge in self._signal_edges if edge.name in config.device.relays]
        self._wake = 0

    def advance(self, request: Advance) -> None:
        arrivals: list[Edge | Analog] = [*request.edges, *request.analogs]
        self._arrivals.extend(sorted(arrivals, key=lambda arrival: arrival.t_us))
        while (now := self._next_scan()) < request.until_us:
            while self._arrivals and self._arrivals[0].t_us <= now:
                self._receive(self._arrivals.popleft())
            self._scan(now)

    def report(self, seq: int) -> Report:
        wake = self._next_scan()
        signals, self._signal_edges = self._signal_edges, []
        contacts, self._contact_edges = self._contact_edges, []
        return Report(seq, signals, contacts, wake if wake < NEVER else None, self._config.profile.relay_time)

    def _next_scan(self) -> int:
        due = min(self._wake, self._arrivals[0].t_us) if self._arrivals else self._wake
        return due + -due % SCAN_PERIOD

    def _receive(self, arrival: Edge | Analog) -> None:
        if isinstance(arrival, Analog):
            self._front_end.feed(arrival)
        elif arrival.name == POWER:
            self._supplied = arrival.value
        else:
            self._inputs.feed(arrival.name, arrival.value)

    def _scan(self, now: int) -> None:
        scan = Scan(now, self._front_end.measure(now), self._signals)
        running = self._is_running(scan)
        if running != self._signals[RUNNING]:
            changed = self._switch_on(scan) if running else self._switch_off()
        else:
            changed = self._inputs.scan(scan) + self._program.scan(scan) if running else []
        self._emit(now, changed)
        # A change may have to travel round a loop, which takes another scan.
        busy = changed or self._exhaustive or (running and self._front_end.moving(now))
        self._wake = now + SCAN_PERIOD if busy else scan.wake

    def _is_running(self, scan: Scan) -> bool:
        return self._boot(scan, self._stored_energy(scan, self._supplied))

    def _load_program(self) -> Program:
        config, ratings = self._config, self._config.ratings
        self._latches = deepcopy(self._stored_latches)
        blocks: list[Block] = [
            config.device.functions[name].function(name, settings, ratings)
            for name, settings in config.settings.items()
            if settings.enabled
        ]
        blocks += [RuleBlock(name, rule, self._latches[name]) for name, rule in config.logic.items()]
        return Program(blocks)

    def _switch_on(self, scan: Scan) -> list[str]:
        """Scans until the logic's loops stand still. One that oscillates is left to do so in time."""
        scan.settling = True
        self._signals.update({RUNNING: True, **self._inputs.levels})
        for _ in range(_MOST_SETTLING_SCANS):
            # Afresh each time, so that no latch remembers a loop's half-settled values.
            self._program = self._load_program()
            if not self._program.scan(scan):
                break
        return self._alive_signals()

    def _switch_off(self) -> list[str]:
        changed = self._alive_signals()
        self._signals.update(self._dead_signals)
        self._stored_latches = self._latches
        return changed

    def _alive_signals(self) -> list[str]:
        """Those that differ from a dead device's."""
        return [name for name, value in self._signals.items() if value != self._dead_signals[name]]

    def _emit(self, now: int, changed: Iterable[str]) -> None:
        for name in changed:
            value = self._signals[name]
            self._signal_edges.append(Edge(now, name, value))
            if name in self._config.device.relays:
                self._contact_edges.append(Edge(now + self._config.profile.relay_time, name, value))
