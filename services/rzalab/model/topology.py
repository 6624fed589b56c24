"""The topology file: a substation's primary system and secondary circuits."""

from functools import cached_property
from typing import Annotated, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from rzalab.base.names import quoted
from rzalab.base.profile import Profile
from rzalab.base.schema import EMPTY_IF_BLANK, Schema, reject
from rzalab.base.units import parse_amount
from rzalab.model.cells import Sensor
from rzalab.model.network import Breaker, Bus, BusName, Line, Load, Source, Transformer
from rzalab.model.panel import Switch, Terminal, VoltageRelay, Wire

FORMAT = 1

_LONGEST_NAME = 100


def _check_format(number: object) -> object:
    if str(number) != str(FORMAT):
        raise ValueError(f"this release of rzalab reads format {FORMAT}, not {quoted(number)}")
    return number


def check_name(name: str) -> str:
    if not 0 < len(name) <= _LONGEST_NAME or name != name.strip() or '"' in name or not name.isprintable():
        raise ValueError(f"a name is 1 to {_LONGEST_NAME} printable characters, with no double quote or outer space")
    return name


def _parse_frequency(value: object) -> float:
    if (hertz := parse_amount(value, "Hz")) not in (50, 60):
        raise ValueError(f"the frequency is 50 or 60 Hz, not {quoted(value)}")
    return hertz


def _refuse_channels(channels: object) -> None:
    if channels:
        raise ValueError("none of this release's devices has a port for a channel; join terminals with wires")


Format = Annotated[int, BeforeValidator(_check_format)]
_Entry = TypeVar("_Entry")
_Section = Annotated[dict[Annotated[str, AfterValidator(check_name)], _Entry], EMPTY_IF_BLANK]


class Topology(Schema):
    """A topology with its bays and schemes expanded to plain logic and wires."""

    format: Format
    description: str = ""
    frequency: Annotated[int, BeforeValidator(_parse_frequency)] = 50
    profile: Profile = Field(default_factory=Profile)

    buses: _Section[Bus]
    sources: _Section[Source] = {}
    lines: _Section[Line] = {}
    transformers: _Section[Transformer] = {}
    breakers: _Section[Breaker] = {}
    loads: _Section[Load] = {}

    cells: _Section[_Section[BusName]] = {}
    """Each cell's compartments (отсеки), with the bus that an arc there shorts."""
    terminals: _Section[Terminal] = {}
    sensors: _Section[Sensor] = {}
    voltage_relays: _Section[VoltageRelay] = {}
    switches: _Section[Switch] = {}
    wires: _Section[Wire] = {}
    channels: Annotated[object, BeforeValidator(_refuse_channels)] = ()
    schemes: None = None
    """Expansion has consumed them; the key is listed so that a misspelling of it gets its hint."""

    @cached_property
    def compartments(self) -> dict[str, str]:
        """The bus of each compartment, by full name."""
        return {f"{cell}.{name}": bus for cell, parts in self.cells.items() for name, bus in parts.items()}

    def place_of(self, target: str) -> str:
        """The bus or line that a fault on `target` is on."""
        return self.compartments.get(target, target)

    @field_validator("sensors")
    @classmethod
    def _check_one_fibre_to_a_channel(cls, sensors: dict[str, Sensor]) -> dict[str, Sensor]:
        taken: dict[str, str] = {}
        for name, sensor in sensors.items():
            if (first := taken.setdefault(sensor.to, name)) != name:
                reject(name, f"the channel {quoted(sensor.to)} already has the sensor {quoted(first)}")
        return sensors
