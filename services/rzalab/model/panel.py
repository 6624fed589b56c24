"""Schemas of the secondary circuits (вторичные цепи): terminals, relays, switches and wires."""

from typing import Annotated, Any

from rzalab.base.profile import Profile
from rzalab.base.schema import Condition, Schema, choice, reference
from rzalab.base.units import CtRatio, Duration, VtRatio, amount
from rzalab.model.network import BusName
from rzalab.terminal.config import Setup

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

    def config(self, frequency: int, profile: Profile) -> dict[str, Any]:
        """What the terminal itself is told: no place in the grid is part of it."""
        ratios = {key: str(one.ratio) for key, one in (("ct", self.ct), ("vt", self.vt)) if one}
        setup = self.model_dump(mode="json", include=set(Setup.model_fields), exclude_none=True)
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
