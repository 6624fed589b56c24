"""The quasi-static solution of a topology in one state (расчёт режима и токов КЗ)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from rzalab.base.phasors import Phases
from rzalab.grid import equipment
from rzalab.grid.circuit import Circuit, Unknowns
from rzalab.model.network import Line
from rzalab.model.steps import Fault
from rzalab.model.topology import Topology

Poles = tuple[bool, bool, bool]


@dataclass
class State:
    """How the grid differs from its topology file."""

    poles: dict[str, Poles] = field(default_factory=dict)
    sources_off: set[str] = field(default_factory=set)
    faults: list[Fault] = field(default_factory=list)


@dataclass(frozen=True)
class Solution:
    """Primary rms phasors."""

    voltages: dict[str, Phases]
    """Of each bus, phase to earth."""
    currents: dict[str, Phases]
    """Of each breaker, from its `from` to its `to`."""
    drawn: Sequence[tuple[Fault, float]] = ()
    """Each fault that is not on a line, with the amperes in its heaviest phase."""


def solve(topology: Topology, state: State) -> Solution:
    circuit = Circuit()
    buses = {name: circuit.nodes(3, bus.kv) for name, bus in topology.buses.items()}
    for name, source in topology.sources.items():
        if name not in state.sources_off:
            equipment.add_source(circuit, buses[source.bus], source)
    for load in topology.loads.values():
        equipment.add_load(circuit, buses[load.bus], load, topology.buses[load.bus].kv)
    for transformer in topology.transformers.values():
        equipment.add_transformer(circuit, buses[transformer.hv], buses[transformer.lv], transformer)
    for name, line in topology.lines.items():
        faults = [fault for fault in state.faults if fault.target == name]
        _add_line(circuit, buses[line.from_], buses[line.to], line, faults, topology.buses[line.to].kv)
    shorts = [
        (fault, equipment.add_fault(circuit, buses[topology.place_of(fault.target)], fault))
        for fault in state.faults
        if fault.target not in topology.lines
    ]
    poles = {
        name: equipment.add_poles(circuit, buses[one.from_], buses[one.to], state.poles.get(name, [one.closed] * 3))
        for name, one in topology.breakers.items()
    }
    values = circuit.solve().tolist()

    def read(unknowns: Sequence[int | None]) -> Phases:
        a, b, c = (0j if unknown is None else values[unknown] for unknown in unknowns)
        return a, b, c

    drawn = [(fault, max(abs(values[unknown]) for unknown in unknowns)) for fault, unknowns in shorts]
    return Solution({name: read(buses[name]) for name in buses}, {name: read(poles[name]) for name in poles}, drawn)


def _add_line(circuit: Circuit, start: Unknowns, end: Unknowns, line: Line, faults: list[Fault], kv: float) -> None:
    """Splits the line at each fault."""
    points = {0.0: start, 1.0: end}
    for fault in faults:
        position = fault.position or 0.0
        if position not in points:
            points[position] = circuit.nodes(3, kv)
        equipment.add_fault(circuit, points[position], fault)
    for near, far in pairwise(sorted(points)):
        equipment.add_line_section(circuit, points[near], points[far], line, (far - near) * line.km)
