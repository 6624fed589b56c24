"""The circuits of АВР and ВНР, with the maker's input and relay numbers. `docs/schemes.md` walks through them."""

from abc import ABC, abstractmethod
from typing import Annotated, ClassVar, NamedTuple

from rzalab.base.schema import Schema, choice
from rzalab.base.units import SECOND, amount, format_time
from rzalab.model.schemes.bay import (
    BARS_TRANSFER,
    CLOSED,
    OPEN,
    TRIP_RELAY,
    current_start,
    external_stage,
    tripping_stages,
)
from rzalab.model.schemes.draft import Draft, contact
from rzalab.terminal.devices import rs83_av2, rs83_av3
from rzalab.terminal.devices.base import Device
from rzalab.terminal.functions.base import Delay

_PULSE = "0.5s"
_OPERATES = "undervoltage1.operate"


class TransferSettings(Schema):
    undervoltage: Annotated[float, amount("pu", 0.1, 0.65)] = 0.4
    delay: Delay = SECOND
    fault_current: Annotated[float, amount("pu", 0.1, 10)] = 1.2
    restore: Annotated[str, choice("variant", "break-before-make", "make-before-break", "none")] = "break-before-make"
    restore_delay: Delay = 5 * SECOND
    reserve_check: Annotated[str, choice("check", "operate", "voltage")] = "operate"
    remember_transfer: bool = False


class Side(NamedTuple):
    """One incomer's half of the scheme."""

    number: int
    terminal: str
    breaker: str
    section: str
    supply: str
    """The bus before the breaker, where the auxiliary transformer (ТСН) feeds the voltage relays."""
    rated_voltage: float
    rated_current: float


class _Panel(ABC):
    """What the two devices' schemes have in common."""

    supply_input: ClassVar[str]
    block_input: ClassVar[str]
    block_latch: ClassVar[str]

    def __init__(self, settings: TransferSettings, name: str, draft: Draft, coupler: str, coupler_breaker: str) -> None:
        self._settings, self._name, self._draft = settings, name, draft
        self._coupler, self._coupler_breaker = coupler, coupler_breaker

    def draw(self, side: Side, reserve: Side) -> None:
        self._supervise_voltage(side)
        self._trip_on_undervoltage(side)
        self._block(side)
        self._transfer(side, reserve)
        if self._settings.restore != "none":
            self._restore(side)

    @abstractmethod
    def _transfer(self, side: Side, reserve: Side) -> None: ...

    @abstractmethod
    def _restore(self, side: Side) -> None: ...

    def _supervise_voltage(self, side: Side) -> None:
        """A low section is a VT failure if the supply is healthy or the VT's breaker has tripped."""
        for phases in ("AB", "BC"):
            relay = {"at": side.supply, "phases": phases}
            self._draft.add("voltage_relays", self._part(f"kv_{phases.lower()}", side), value=relay)
        healthy = f"{self._supply_healthy(side)} or {contact(side.section, 'vt_tripped')}"
        self._wire("supply", side, healthy, f"{side.terminal}.{self.supply_input}")
        self._add_to_setting(side.terminal, "vt_failure", "start", self.supply_input)

    def _trip_on_undervoltage(self, side: Side) -> None:
        pickup = f"{self._settings.undervoltage * side.rated_voltage:g} V"
        self._draft.settings(side.terminal, "undervoltage1", pickup=pickup, delay=format_time(self._settings.delay))
        blocks = f"{self.block_latch} or vt_failure.operate or {self.block_input} or fault_seen"
        self._add_to_setting(side.terminal, "undervoltage1", "block", blocks)
        self._draft.drive(side.terminal, TRIP_RELAY, _OPERATES)

    def _block(self, side: Side) -> None:
        draft, terminal = self._draft, side.terminal
        # A detector of its own: the МТЗ stages may be directional, blocked or set high.
        current = f"{self._settings.fault_current * side.rated_current:g} A"
        detector = external_stage(draft, terminal, 8, start="true", current=current, label="fault current, АВР waits")
        draft.drive(terminal, BARS_TRANSFER, f"{current_start(draft, terminal)} or {detector}")
        tripped = [f"{stage}.operate" for stage in tripping_stages(draft, terminal)]
        rules = {
            "just_closed": {"when": CLOSED, "pulse": "10ms"},
            "just_opened": {"when": OPEN, "pulse": "10ms"},
            "transferring": {"when": _OPERATES, "hold": _PULSE},
            self.block_latch: {
                "when": " or ".join([*tripped, "control.trip", "just_opened and not transferring"]),
                "reset": "just_closed",
                "label": "АВР blocked until the incomer closes",
            },
            # That latch comes too late if МТЗ is slower than ЗМН, and never if a breaker upstream clears the fault.
            "fault_seen": {"when": BARS_TRANSFER, "reset": "fault_over"},
            "fault_over": {"when": f"not ({BARS_TRANSFER} or undervoltage1.low)", "delay": "0.1s"},
        }
        draft.logic(terminal, rules)

    @property
    def _no_reserve(self) -> str:
        return _OPERATES if self._settings.reserve_check == "operate" else "undervoltage1.low"

    def _break_before_make(self, side: Side, release_relay: str) -> None:
        """С перерывом питания: the incomer closes through the open coupler's auxiliary contact."""
        relay, input_ = f"KL{8 + side.number}", f"DI{8 + side.number}"
        self._wire("release", side, contact(side.terminal, release_relay), f"{self._coupler}.{input_}")
        self._pulse(self._coupler, relay, self._open_coupler_from(side.number), f"ВНР: close {side.breaker}")
        released = f"{contact(self._coupler, relay)} and not {contact(self._coupler_breaker, 'closed')}"
        self._wire("restore", side, released, f"{side.breaker}.close")

    def _open_coupler_from(self, number: int) -> str:
        """Makes the coupler's DI9 or DI10 open it. Returns the signal of the ВЗ or ДФ in between."""
        command = external_stage(self._draft, self._coupler, number, start=f"DI{8 + number}", label="ВНР")
        self._draft.drive(self._coupler, "KL14", command)
        self._add_to_setting(self._coupler, "control", "open_command", "KL14")
        return command

    def _supply_healthy(self, side: Side) -> str:
        return " and ".join(contact(self._part(relay, side), "closed") for relay in ("kv_ab", "kv_bc"))

    def _part(self, role: str, side: Side) -> str:
        return f"{self._name}_{role}{side.number}"

    def _wire(self, role: str, side: Side, when: str, to: str) -> None:
        self._draft.wire(self._part(role, side), when, to)

    def _switch(self, role: str, side: Side) -> str:
        """Adds a closed switch and returns its contact."""
        self._draft.add("switches", self._part(role, side), value={"closed": True})
        return contact(self._part(role, side), "closed")

    def _pulse(self, terminal: str, relay: str, when: str, label: str) -> None:
        self._draft.logic(terminal, {relay: {"when": when, "pulse": _PULSE, "label": label}})

    def _add_to_setting(self, terminal: str, function: str, setting: str, expression: str) -> None:
        self._draft.add_term("terminals", terminal, "settings", function, setting, expression=expression)


class _Av3Panel(_Panel):
    supply_input, block_input, block_latch = "DI7", "DI8", "KL15"

    def _transfer(self, side: Side, reserve: Side) -> None:
        rules = {
            "KL13": {"when": f"{self._no_reserve} or fault_seen", "invert": True},
            # The two pulses overlap once for each loss of supply, so the coupler gets one attempt.
            "KL16": {"when": _OPERATES, "pulse": _PULSE},
            "KL17": {"when": OPEN, "pulse": _PULSE},
            "KL5": {"when": "KL16 and KL17 and not fault_seen", "label": "АВР: close the coupler"},
            "KL18": {"when": "KL5", "reset": CLOSED},
        }
        self._draft.logic(side.terminal, rules)
        barred = f"not {contact(reserve.terminal, 'KL13')} or not {self._switch('key', side)}"
        self._wire("block", side, barred, f"{side.terminal}.{self.block_input}")
        self._wire("transfer", side, contact(side.terminal, "KL5"), f"{self._coupler_breaker}.close")

    def _restore(self, side: Side) -> None:
        permitted = f"{self._supply_healthy(side)} and {self._switch('restore_key', side)}"
        self._wire("return", side, permitted, f"{side.terminal}.DI9")
        start, delay = f"DI9 and {OPEN} and KL18", format_time(self._settings.restore_delay)
        due = external_stage(self._draft, side.terminal, 1, start=start, delay=delay, label="ВНР")
        self._pulse(side.terminal, "KL7", due, "ВНР: open the coupler")
        if self._settings.restore == "break-before-make":
            self._break_before_make(side, "KL7")
        else:
            self._make_before_break(side, due)

    def _make_before_break(self, side: Side, due: str) -> None:
        """Без перерыва питания: the coupler opens through the closed incomer's auxiliary contact."""
        self._pulse(side.terminal, "KL9", due, f"ВНР: close {side.breaker}")
        self._wire("restore", side, contact(side.terminal, "KL9"), f"{side.breaker}.close")
        paralleled = f"{contact(side.terminal, 'KL7')} and {contact(side.breaker, 'closed')}"
        self._wire("release", side, paralleled, f"{self._coupler}.DI9")
        self._open_coupler_from(1)


class _Av2Panel(_Panel):
    supply_input, block_input, block_latch = "DI9", "DI11", "transfer_blocked"

    def _transfer(self, side: Side, reserve: Side) -> None:
        terminal, is_open = side.terminal, f"not {contact(side.breaker, 'closed')}"
        self._wire("block", side, f"not {self._switch('key', side)}", f"{terminal}.{self.block_input}")
        self._wire("opened", side, is_open, f"{terminal}.DI12")
        self._pulse(terminal, "KL9", external_stage(self._draft, terminal, 1, start="DI12"), "АВР: one attempt")
        rules = {
            "KL7": _OPERATES,
            # Held past the other side's KL9, or the end of a fault could give the coupler a second command.
            "fault_lately": {"when": "fault_seen", "hold": _PULSE},
            "KL12": f"{self._no_reserve} or fault_lately",
        }
        self._draft.logic(terminal, rules)
        circuit = [
            contact(terminal, "KL7"),
            is_open,
            contact(terminal, "KL9"),
            f"not {contact(reserve.terminal, 'KL12')}",
        ]
        self._wire("transfer", side, " and ".join(circuit), f"{self._coupler_breaker}.close")

    def _restore(self, side: Side) -> None:
        if self._settings.restore != "break-before-make":
            raise ValueError(f"on {rs83_av2.DEVICE.name} restoration is break-before-make or none")
        permitted = [
            self._supply_healthy(side),
            f"not {contact(side.breaker, 'closed')}",
            self._switch("restore_key", side),
        ]
        self._wire("return", side, " and ".join(permitted), f"{side.terminal}.DI10")
        start = f"DI10 and not {self.block_latch}" if self._settings.remember_transfer else "DI10"
        delay = format_time(self._settings.restore_delay)
        due = external_stage(self._draft, side.terminal, 2, start=start, delay=delay, label="ВНР")
        self._pulse(side.terminal, "KL10", due, "ВНР: open the coupler")
        self._break_before_make(side, "KL10")


PANELS: dict[Device, type[_Panel]] = {rs83_av3.DEVICE: _Av3Panel, rs83_av2.DEVICE: _Av2Panel}
