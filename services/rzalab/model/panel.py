"""Schemas of the secondary circuits (вторичные цепи): terminals, relays, switches and wires."""

from typing import Annotated, Any, Self

from pydantic import model_validator

from rzalab.base.profile import Profile
from rzalab.base.schema import Condition, Schema, choice, reference, reject
from rzalab.base.units import CtRatio, Duration, VtRatio, amount
from rzalab.model.network import BusName
from rzalab.terminal.config import Setup
from rzalab.terminal.devices import custom

BreakerName = Annotated[str, reference("breaker")]


class CurrentTransformer(Schema):
    """ТТ: the three phase currents of a breaker, positive from its `from` to its `to` unless reversed."""

    at: BreakerName
    ratio: CtRatio
    reversed: bool = False


class VoltageTransformer(Schema):
    """ТН: a star and an open delta. Terminals that name the same bus share one VT and its fuses."""

    at: BusName
    ratio: VtRatio


class Terminal(Setup):
    """Терминал РЗА, with the places of its instrument transformers."""

    ct: CurrentTransformer | None = None
    vt: VoltageTransformer | None = None
    breaker: BreakerName | None = None
    """Asks for a bay's standard wiring. Expansion replaces it with that wiring."""
    supply: BusName | None = None
    """Control power is AC from an auxiliary transformer (ТСН) on this bus; without it, DC."""
    external: bool = False
    """Someone else starts it."""
    parameters: dict[str, Any] | None = None
    """Passed to a custom device as they are written."""

    @model_validator(mode="after")
    def _check_firmware(self) -> Self:
        for key, built_in in self.device.firmware._asdict().items():
            if fixed := next((name for name in getattr(self, key) if name in built_in), None):
                reject((key, fixed), f"{fixed} is fixed in {self.device.name}")
        return self

    @model_validator(mode="after")
    def _check_custom(self) -> Self:
        if self.device is not custom.DEVICE:
            if self.parameters is not None:
                reject("parameters", "these are for `device: custom`; this device takes `settings`")
        elif not self.external:
            reject("device", "a custom device is a program of your own; add `external: true`")
        elif self.logic or self.invert:
            reject("logic" if self.logic else "invert", "a custom device has its own logic; it takes `parameters`")
        return self

    def config(self, frequency: int, profile: Profile) -> dict[str, Any]:
        """What the terminal itself is told: no place in the grid is part of it."""
        ratios = {key: str(one.ratio) for key, one in (("ct", self.ct), ("vt", self.vt)) if one}
        setup = self.model_dump(mode="json", include={*Setup.model_fields, "parameters"}, exclude_none=True)
        return {**setup, **ratios, "frequency": frequency, "profile": profile.model_dump(mode="json")}


class VoltageRelay(Schema):
    """Реле напряжения (KV) on an ideal auxiliary transformer: its contact is closed while the voltage is up."""

    at: BusName
    phases: Annotated[str, choice("pair of phases", "AB", "BC", "CA")] = "AB"
    pickup: Annotated[float, amount("pu", 0.05, 1.5)] = 0.85


class Switch(Schema):
    """Ключ: a contact that only the operator moves."""

    closed: bool = True


class Wire(Schema):
    """A circuit of contacts in series and parallel that energises one input or coil."""

    when: Condition
    to: Annotated[str, reference("sink")]
    delay: Duration = 0
