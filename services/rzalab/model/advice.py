"""What `rzalab check` warns of: things that are valid, but that an engineer would want to hear."""

from collections.abc import Iterator

from rzalab.base.errors import Problem
from rzalab.base.names import quoted
from rzalab.model.loading import Substation
from rzalab.model.tree import Place, locate
from rzalab.terminal.devices import custom, rs40_ark

_Finding = tuple[tuple[str, ...], str]


def warnings(substation: Substation) -> list[Problem]:
    checks = (_unseen_compartments, _undriven_relays, _unread_inputs, _untrippable_breakers, _sagging_supplies)
    found = [
        Problem(cause, ".".join(path), *locate(substation.expanded, path, Place(str(substation.file))))
        for check in checks
        for path, cause in check(substation)
    ]
    return sorted(found, key=lambda problem: (problem.file, problem.line or 0))


def _unseen_compartments(substation: Substation) -> Iterator[_Finding]:
    topology = substation.topology
    seen = {compartment for sensor in topology.sensors.values() for compartment in sensor.sees}
    for cell, compartments in topology.cells.items():
        for compartment in compartments:
            if f"{cell}.{compartment}" not in seen:
                yield ("cells", cell, compartment), "no sensor sees this compartment"


def _undriven_relays(substation: Substation) -> Iterator[_Finding]:
    terminals = substation.topology.terminals
    for name, wire in substation.topology.wires.items():
        for owner, relay in map(substation.vocabulary.contacts.split, wire.when.names):
            terminal = terminals.get(owner)
            if not terminal or terminal.device is custom.DEVICE or relay not in terminal.device.relays:
                continue
            if relay not in terminal.logic and relay not in terminal.device.firmware.logic:
                yield ("wires", name, "when"), f"nothing drives {quoted(f'{owner}.{relay}')}, so it never moves"


def _unread_inputs(substation: Substation) -> Iterator[_Finding]:
    topology = substation.topology
    for name, wire in topology.wires.items():
        owner, input_ = substation.vocabulary.sinks.split(wire.to)
        terminal = topology.terminals.get(owner)
        if not terminal or terminal.device is custom.DEVICE or terminal.device.firmware.logic:
            continue
        read = {signal for part in (*terminal.settings.values(), *terminal.logic.values()) for signal in part.reads}
        if input_ in terminal.device.inputs and input_ not in read:
            yield ("wires", name, "to"), f"no function or logic of {quoted(owner)} reads {input_}"


def _untrippable_breakers(substation: Substation) -> Iterator[_Finding]:
    topology = substation.topology
    coils = {wire.to for wire in topology.wires.values()}
    # A topology without terminals is a network for `solve`.
    for name in topology.breakers if topology.terminals else ():
        if f"{name}.trip" not in coils:
            yield ("breakers", name), "nothing can trip this breaker: no wire leads to its trip coil"


def _sagging_supplies(substation: Substation) -> Iterator[_Finding]:
    for name, terminal in substation.topology.terminals.items():
        if terminal.supply and terminal.device in (rs40_ark.ARK_01, rs40_ark.ARK_02):
            cause = f"{terminal.device.name} loses AC control power in the very fault it should clear; use ПД or DC"
            yield ("terminals", name, "supply"), cause
