"""A secondary injection test set (испытательная установка) for one terminal.

Times are in milliseconds and quantities are secondary. Whatever is applied at 0 has stood for ever.
With the default profile an input is debounced for 10 ms, a measuring element confirms for 10 ms
and a contact moves 10 ms after its coil.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from rzalab.terminal.core import Terminal
from rzalab_protocol import Advance, Analog, Edge, Start

Input = Edge | Analog
Span = tuple[float, float | None]

PHASE_VOLTAGE = 100 / math.sqrt(3)
_INSTRUMENTS = {
    "РС83-АВ3": {"ct": "1000/5", "vt": "10000/100"},
    "РС83-А2М": {"ct": "1000/5"},
    "РС83-В1": {"vt": "10000/100"},
}


def us(milliseconds: float) -> int:
    return round(milliseconds * 1000)


def polar(magnitude: float, degrees: float = 0) -> complex:
    return cmath.rect(magnitude, math.radians(degrees))


def balanced(magnitude: float, degrees: float = 0) -> tuple[complex, ...]:
    return tuple(polar(magnitude, degrees + shift) for shift in (0, -120, 120))


HEALTHY = balanced(PHASE_VOLTAGE)
DEAD = (0j, 0j, 0j)


def terminal(device: str = "РС83-АВ3", **config: Any) -> dict[str, Any]:
    return {"device": device, **_INSTRUMENTS[device], **config}


def wave(at: float, name: str, phasor: complex, hz: float = 50, **terms: Any) -> Analog:
    return Analog(us(at), name, (float(phasor.real), float(phasor.imag)), hz, **terms)


def currents(at: float, phases: Iterable[complex], hz: float = 50) -> list[Input]:
    return [wave(at, name, phasor, hz) for name, phasor in zip(("IA", "IB", "IC"), phases, strict=True)]


def voltages(at: float, phases: Iterable[complex], hz: float = 50, open_delta: complex | None = None) -> list[Input]:
    """Unless it is given, the open delta agrees with the phases: 100 V for a full earth fault."""
    phases = tuple(phases)
    residual = sum(phases) / math.sqrt(3) if open_delta is None else open_delta
    names = ("UA", "UB", "UC", "3U0")
    return [wave(at, name, phasor, hz) for name, phasor in zip(names, (*phases, residual), strict=True)]


def energise(name: str, start: float = 0, end: float | None = None) -> list[Input]:
    return [Edge(us(start), name, True)] + ([] if end is None else [Edge(us(end), name, False)])


def outage(start: float, end: float | None = None) -> list[Input]:
    """A loss of control power."""
    return [Edge(us(start), "power", False)] + ([] if end is None else energise("power", end))


@dataclass
class Record:
    signals: list[Edge]
    contacts: list[Edge]

    def spans(self, signal: str) -> list[Span]:
        """When the signal was on; a span that outlasts the run ends in None."""
        return _spans(self.signals, signal)

    def closed(self, relay: str) -> list[Span]:
        """When the relay's normally open contact was closed."""
        return _spans(self.contacts, relay)

    def rise(self, signal: str) -> float:
        ((start, _),) = self.spans(signal)
        return start

    def fall(self, signal: str) -> float:
        ((_, end),) = self.spans(signal)
        assert end is not None, f"{signal} never fell"
        return end


def _spans(edges: list[Edge], name: str) -> list[Span]:
    own = [edge for edge in edges if edge.name == name]
    # Otherwise a misspelt name would pass for a signal that never operated.
    assert own, f"the terminal does not report {name}"
    spans: list[Span] = []
    for edge in own:
        if edge.value:
            spans.append((edge.t_us / 1000, None))
        elif spans:
            spans[-1] = spans[-1][0], edge.t_us / 1000
    return spans


def _by_kind(inputs: list[Input]) -> tuple[list[Edge], list[Analog]]:
    return [one for one in inputs if isinstance(one, Edge)], [one for one in inputs if isinstance(one, Analog)]


def play(
    config: dict[str, Any], *applied: list[Input], until: float, cuts: Iterable[float] = (), exhaustive: bool = False
) -> Record:
    """One run, granted in windows that end at each of `cuts` and at `until`."""
    inputs = [*energise("power"), *(one for group in applied for one in group)]
    device = Terminal()
    reports = [device.answer(Start(0, config, *_by_kind([one for one in inputs if one.t_us == 0]), exhaustive))]
    since = 1
    for seq, horizon in enumerate(sorted({*map(us, cuts), us(until)}), start=1):
        window = [one for one in inputs if since <= one.t_us < horizon]
        reports.append(device.answer(Advance(seq, horizon, *_by_kind(window))))
        since = max(since, horizon)
    return Record(
        [edge for report in reports for edge in report.signals],
        [edge for report in reports for edge in report.contacts],
    )


def run(config: dict[str, Any], *applied: list[Input], until: float = 500) -> Record:
    """Plays the case sleeping and scanning every millisecond, which must come to the same."""
    record = play(config, *applied, until=until)
    assert record == play(config, *applied, until=until, exhaustive=True), "sleeping changed the output"
    return record
