"""АВР с ВНР: automatic transfer between two sections, and restoration of the normal state, on РС83-АВ3.

Inputs and relays are numbered as in the maker's scheme. `docs/schemes.md` walks through it.
"""

from contextlib import suppress
from typing import Annotated, NamedTuple

from pydantic import Field

from rzalab.base.names import quoted
from rzalab.base.schema import choice, reference
from rzalab.base.units import SECOND, Ratio, amount, format_time, parse_ct_ratio, parse_vt_ratio
from rzalab.model.network import BusName
from rzalab.model.schemes.bay import CLOSED, OPEN, TRIP_RELAY, overcurrent_stages
from rzalab.model.schemes.draft import CannotJudge, Draft, Scheme, contact
from rzalab.model.tree import as_tree
from rzalab.terminal.devices import rs83_av3
from rzalab.terminal.functions.base import Delay

_TerminalName = Annotated[str, reference("terminal")]
_PULSE = "0.5s"


class _Side(NamedTuple):
    """One incomer's half of the scheme."""

    number: int
    terminal: str
    breaker: str
    section: str
    supply: str
    """The bus before the breaker, where the auxiliary transformer (ТСН) feeds the voltage relays."""
    rated_voltage: float
    rated_current: float


class Transfer(Scheme):
    incomers: Annotated[list[_TerminalName], Field(min_length=2, max_length=2)]
    coupler: _TerminalName
    supplies: Annotated[list[BusName], Field(min_length=2, max_length=2)] | None = None
    undervoltage: Annotated[float, amount("pu", 0.1, 0.65)] = 0.4
    delay: Delay = SECOND
    fault_current: Annotated[float, amount("pu", 0.1, 10)] = 1.2
    restore: Annotated[str, choice("variant", "break-before-make", "make-before-break", "none")] = "break-before-make"
    restore_delay: Delay = 5 * SECOND
    reserve_check: Annotated[str, choice("check", "operate", "voltage")] = "operate"

    def expand(self, name: str, draft: Draft) -> None:
        if len({*self.incomers, self.coupler}) < 3:
            raise ValueError("the two incomers and the coupler must be three different terminals")
        first, second = self._side(draft, 1), self._side(draft, 2)
        if first.section == second.section:
            raise ValueError(f"both incomers measure {quoted(first.section)}; each needs the vt of its own section")
        coupler_breaker = _breaker_of(draft, self.coupler)
        _check_joins(draft, coupler_breaker, first, second)
        panel = _Panel(self, name, draft, coupler_breaker)
        for side, reserve in ((first, second), (second, first)):
            panel.supervise_voltage(side)
            panel.transfer(side, reserve)
            if self.restore == "break-before-make":
                panel.start_restoration(side)
                panel.break_before_make(side)
            elif self.restore == "make-before-break":
                panel.start_restoration(side)
                panel.make_before_break(side)

    def _side(self, draft: Draft, number: int) -> _Side:
        terminal = self.incomers[number - 1]
        if (device := draft.device(terminal)) is not rs83_av3.DEVICE:
            raise ValueError(f"the incomer {quoted(terminal)} must be a {rs83_av3.DEVICE.name}, not a {device.name}")
        breaker = _breaker_of(draft, terminal)
        measured, ct = _instrument(draft, terminal, "ct", "breakers")
        section, vt = _instrument(draft, terminal, "vt", "buses")
        if measured != breaker:
            raise ValueError(f"the ct of {quoted(terminal)} must be at {quoted(breaker)}, to see a bus fault")
        ends = _ends(draft, "breakers", breaker)
        supply = self.supplies[number - 1] if self.supplies else _supply_bus(draft, self.coupler, section, ends)
        return _Side(number, terminal, breaker, section, supply, vt.secondary, ct.secondary)


def _instrument(draft: Draft, terminal: str, key: str, section: str) -> tuple[str, Ratio]:
    """The place and ratio of an incomer's ct or vt."""
    if not (given := draft.get("terminals", terminal, key)):
        raise ValueError(f"{quoted(terminal)} needs a {key}")
    place = str(as_tree(given).get("at"))
    if place in as_tree(draft.get(section)):
        with suppress(ValueError):
            return place, (parse_ct_ratio if key == "ct" else parse_vt_ratio)(as_tree(given).get("ratio"))
    raise CannotJudge


def _ends(draft: Draft, section: str, name: str) -> list[str]:
    ends = [str(draft.get(section, name, end)) for end in ("from", "to")]
    if not set(ends) <= set(as_tree(draft.get("buses"))):
        raise CannotJudge
    return ends


def _check_joins(draft: Draft, coupler: str, first: _Side, second: _Side) -> None:
    """Bus ducts and further breakers may stand between the coupler and a section."""
    apart = {("breakers", name) for name in (coupler, first.breaker, second.breaker)}
    entries = [(section, name) for section in ("breakers", "lines") for name in as_tree(draft.get(section))]
    links = [set(_ends(draft, *entry)) for entry in entries if entry not in apart]

    def reach(bus: str) -> set[str]:
        found = {bus}
        while more := {end for link in links if link & found for end in link} - found:
            found |= more
        return found

    near, far = map(reach, _ends(draft, "breakers", coupler))
    if not any(one.section in near and other.section in far for one, other in ((first, second), (second, first))):
        sections = f"{quoted(first.section)} and {quoted(second.section)}"
        raise ValueError(f"the coupler's breaker {quoted(coupler)} does not join {sections}")


def _breaker_of(draft: Draft, terminal: str) -> str:
    breaker = draft.get("terminals", terminal, "breaker")
    if not breaker:
        raise ValueError(f"{quoted(terminal)} needs `breaker:`, the breaker that it controls")
    if str(breaker) not in as_tree(draft.get("breakers")):
        raise CannotJudge
    return str(breaker)


def _supply_bus(draft: Draft, coupler: str, section: str, ends: list[str]) -> str:
    supply = ends[0] if section == ends[1] else ends[1]
    if section not in ends:
        raise ValueError(f"the vt at {quoted(section)} is not beside its incomer's breaker; name both `supplies:`")
    if supply in (draft.get("breakers", _breaker_of(draft, coupler), end) for end in ("from", "to")):
        raise ValueError(f"the vt at {quoted(section)} is on the supply side; it belongs at {quoted(supply)}")
    return supply


class _Panel:
    """Draws the scheme, one circuit to a method."""

    def __init__(self, scheme: Transfer, name: str, draft: Draft, coupler_breaker: str) -> None:
        self._scheme, self._name, self._draft = scheme, name, draft
        self._coupler_breaker = coupler_breaker

    def supervise_voltage(self, side: _Side) -> None:
        """БНН: a low section is a VT failure if the supply is healthy or the VT's breaker has tripped."""
        for phases in ("AB", "BC"):
            relay = {"at": side.supply, "phases": phases}
            self._draft.add("voltage_relays", self._part(f"kv_{phases.lower()}", side), value=relay)
        healthy = f"{self._supply_healthy(side)} or {contact(side.section, 'vt_tripped')}"
        self._wire("supply", side, healthy, f"{side.terminal}.DI7")
        self._draft.add_term("terminals", side.terminal, "settings", "vt_failure", "start", expression="DI7")

    def transfer(self, side: _Side, reserve: _Side) -> None:
        scheme, draft, terminal = self._scheme, self._draft, side.terminal
        pickup = f"{scheme.undervoltage * side.rated_voltage:g} V"
        draft.settings(terminal, "undervoltage1", pickup=pickup, delay=format_time(scheme.delay))
        blocks = "KL15 or vt_failure.operate or DI8 or fault_seen"
        draft.add_term("terminals", terminal, "settings", "undervoltage1", "block", expression=blocks)
        draft.add_term("terminals", terminal, "logic", TRIP_RELAY, expression="undervoltage1.operate")
        # A detector of its own: the МТЗ stages may be directional, blocked or set high.
        current = f"{scheme.fault_current * side.rated_current:g} A"
        draft.settings(terminal, "additional8", start="true", current=current, label="fault current, АВР waits")
        draft.logic(terminal, self._blocking_rules(side))
        no_reserve = "undervoltage1.operate" if scheme.reserve_check == "operate" else "undervoltage1.low"
        draft.logic(
            terminal,
            {
                "KL13": {"when": f"{no_reserve} or fault_seen", "invert": True},
                # The two pulses overlap once for each loss of supply, so the coupler gets one attempt.
                "KL16": {"when": "undervoltage1.operate", "pulse": _PULSE},
                "KL17": {"when": OPEN, "pulse": _PULSE},
                "KL5": {"when": "KL16 and KL17 and not fault_seen", "label": "АВР: close the coupler"},
                "KL18": {"when": "KL5", "reset": CLOSED},
            },
        )
        key = self._switch("key", side)
        self._wire("block", side, f"not {contact(reserve.terminal, 'KL13')} or not {key}", f"{terminal}.DI8")
        self._wire("transfer", side, contact(terminal, "KL5"), f"{self._coupler_breaker}.close")

    def _blocking_rules(self, side: _Side) -> dict[str, object]:
        stages = overcurrent_stages(self._draft, side.terminal)
        tripped = [f"{stage}.operate" for stage in stages] + ["control.trip"]
        opened_otherwise = "just_opened and not (KL16 or undervoltage1.operate)"
        picked_up = " or ".join(f"{stage}.pickup" for stage in (*stages, "additional8"))
        return {
            "just_closed": {"when": CLOSED, "pulse": "10ms"},
            "just_opened": {"when": OPEN, "pulse": "10ms"},
            "KL15": {
                "when": " or ".join([*tripped, opened_otherwise]),
                "reset": "just_closed",
                "label": "АВР blocked until the incomer closes",
            },
            # KL15 comes too late if МТЗ is slower than ЗМН, and never if a breaker upstream clears the fault.
            "fault_seen": {"when": picked_up, "reset": "fault_over"},
            "fault_over": {"when": f"not ({picked_up} or undervoltage1.low)", "delay": "0.1s"},
        }

    def start_restoration(self, side: _Side) -> None:
        """ВНР: the supply has been back long enough, and it was a transfer that opened the incomer."""
        permitted = f"{self._supply_healthy(side)} and {self._switch('restore_key', side)}"
        self._wire("return", side, permitted, f"{side.terminal}.DI9")
        start, delay = f"DI9 and {OPEN} and KL18", format_time(self._scheme.restore_delay)
        self._draft.settings(side.terminal, "additional1", start=start, delay=delay, label="ВНР")
        self._pulse(side.terminal, "KL7", "additional1.operate", "ВНР: open the coupler")

    def break_before_make(self, side: _Side) -> None:
        """С перерывом питания: the incomer closes through the open coupler's auxiliary contact."""
        coupler, relay, input_ = self._scheme.coupler, f"KL{8 + side.number}", f"DI{8 + side.number}"
        self._wire("release", side, contact(side.terminal, "KL7"), f"{coupler}.{input_}")
        command = self._open_coupler_from(input_, side)
        self._pulse(coupler, relay, command, f"ВНР: close {side.breaker}")
        released = f"{contact(coupler, relay)} and not {contact(self._coupler_breaker, 'closed')}"
        self._wire("restore", side, released, f"{side.breaker}.close")

    def make_before_break(self, side: _Side) -> None:
        """Без перерыва питания: the coupler opens through the closed incomer's auxiliary contact."""
        self._pulse(side.terminal, "KL9", "additional1.operate", f"ВНР: close {side.breaker}")
        self._wire("restore", side, contact(side.terminal, "KL9"), f"{side.breaker}.close")
        paralleled = f"{contact(side.terminal, 'KL7')} and {contact(side.breaker, 'closed')}"
        self._wire("release", side, paralleled, f"{self._scheme.coupler}.DI9")
        # Both sides share this input.
        if side.number == 1:
            self._open_coupler_from("DI9", side)

    def _open_coupler_from(self, input_: str, side: _Side) -> str:
        """Returns the signal of the ВЗ or ДФ that takes the command."""
        draft, coupler = self._draft, self._scheme.coupler
        family = "external" if "external1" in draft.device(coupler).functions else "additional"
        function = f"{family}{side.number}"
        draft.settings(coupler, function, start=input_, label="ВНР")
        if side.number == 1:
            draft.logic(coupler, {"KL14": f"{function}.operate"})
            draft.add_term("terminals", coupler, "settings", "control", "open_command", expression="KL14")
        else:
            draft.add_term("terminals", coupler, "logic", "KL14", expression=f"{function}.operate")
        return f"{function}.operate"

    def _supply_healthy(self, side: _Side) -> str:
        return " and ".join(contact(self._part(relay, side), "closed") for relay in ("kv_ab", "kv_bc"))

    def _part(self, role: str, side: _Side) -> str:
        return f"{self._name}_{role}{side.number}"

    def _wire(self, role: str, side: _Side, when: str, to: str) -> None:
        self._draft.wire(self._part(role, side), when, to)

    def _switch(self, role: str, side: _Side) -> str:
        """Adds a closed switch and returns its contact."""
        self._draft.add("switches", self._part(role, side), value={"closed": True})
        return contact(self._part(role, side), "closed")

    def _pulse(self, terminal: str, relay: str, when: str, label: str) -> None:
        self._draft.logic(terminal, {relay: {"when": when, "pulse": _PULSE, "label": label}})
