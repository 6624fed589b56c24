"""What makes a device: its inputs, relays and LEDs, and the functions in its firmware."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from rzalab.base.expressions import as_operand
from rzalab.base.names import Names, fold, quoted
from rzalab.base.profile import Profile
from rzalab.terminal.functions.base import Function

POWER = "power"
"""The control supply (оперативный ток), an input of every device."""
POWERED = "powered"
"""The same, as the event log names it."""
ACKNOWLEDGE = "acknowledge"
"""The front panel's button (квитирование)."""
RUNNING = "running"
"""The signal of a device that is powered and has booted."""

_HARDWARE = re.compile(r"(DI|KL|VD)-?[0-9]+")


class Slot(NamedTuple):
    """A function in a device, with the maker's name for it."""

    term: str
    function: type[Function[Any]]


def stages(name: str, term: str, function: type[Function[Any]], count: int) -> dict[str, Slot]:
    return {f"{name}{number}": Slot(f"{term}{number}", function) for number in range(1, count + 1)}


def numbered(prefix: str, first: int, last: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(first, last + 1))


class Optics(NamedTuple):
    """A device's channels for arc sensors."""

    channels: int = 0
    metres: float = 0
    """The longest fibre that a channel takes."""
    supervised: bool = False
    looped: bool = False
    """The fibre returns to the device, and both legs count."""


class Firmware(NamedTuple):
    """Settings and logic that are built in, and cannot be changed."""

    settings: Mapping[str, object] = {}
    logic: Mapping[str, object] = {}


@dataclass(frozen=True, kw_only=True, eq=False)
class Device:
    name: str
    latin_name: str
    instruments: tuple[str, ...] = ()
    """Which of `ct` and `vt` it has analog inputs for."""
    inputs: tuple[str, ...] = ()
    relays: tuple[str, ...]
    virtual_relays: tuple[str, ...] = ()
    """Псевдореле: they exist in logic only and have no contacts."""
    closed_when_dead: tuple[str, ...] = ()
    """Alarm contacts that also close when the device is not running."""
    leds: tuple[str, ...]
    optics: Optics = field(default_factory=Optics)
    functions: Mapping[str, Slot]
    firmware: Firmware = field(default_factory=Firmware)
    ct_powered: bool = False
    """On AC control power it is also fed by a fault's current."""
    ride_through: Callable[[Profile], int] = lambda profile: profile.ride_through_time

    @property
    def channels(self) -> tuple[str, ...]:
        return numbered("OVD", 1, self.optics.channels)

    @property
    def optical_inputs(self) -> tuple[str, ...]:
        """Light on each channel and, where the fibres are supervised, the loss of its test pulses."""
        return (*self.channels, *(f"{channel}_broken" for channel in self.channels if self.optics.supervised))

    @cached_property
    def channel_names(self) -> Names:
        return Names("optical channel", aliases={name.replace("OVD", "ОВД"): name for name in self.channels})

    @cached_property
    def function_names(self) -> Names:
        return Names("function", aliases={slot.term: name for name, slot in self.functions.items()})

    @cached_property
    def outputs(self) -> Names:
        return Names.builtin("relay or LED", (*self.relays, *self.virtual_relays, *self.leds))

    @cached_property
    def _own_signals(self) -> Names:
        aliases = {name: name for name in (*self.inputs, *self.optical_inputs, ACKNOWLEDGE, RUNNING, *self.outputs)}
        aliases |= {name.replace("OVD", "ОВД"): name for name in self.channels}
        for name, (term, function) in self.functions.items():
            for output, russian in function.outputs.items():
                aliases[f"{term}.{russian}"] = aliases[f"{term}.{output}"] = f"{name}.{output}"
            if "operate" in function.outputs:
                aliases[name] = aliases[term] = f"{name}.operate"
        return Names("signal", aliases=aliases)

    def signals(self, variables: Iterable[str] = ()) -> Names:
        """All that the device's logic can read, with the user's own `variables`."""
        return self._own_signals.with_names(variables)

    def check_assignable(self, name: str) -> str:
        """`name` if logic may drive it: a relay, an LED or a variable of the user's."""
        if output := self.outputs.find(name):
            return output
        if name == POWERED or self.signals().find(name) or self.function_names.find(name):
            raise ValueError(f"{quoted(name)} is the device's own signal; logic drives relays, LEDs and variables")
        if _HARDWARE.fullmatch(fold(name)):
            groups = (self.relays, self.virtual_relays, self.leds)
            has = ", ".join(f"{group[0]} to {group[-1]}" for group in groups if group)
            raise ValueError(f"{self.name} has no {quoted(name)}; it has {has}")
        if not re.fullmatch(r"[^\W\d]\w*", name) or as_operand(name) != name:
            raise ValueError(
                f"{quoted(name)} cannot name a variable; use letters, digits and underscores, and no word of the logic"
            )
        return name
