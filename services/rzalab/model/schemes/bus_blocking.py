"""ЛЗШ, логическая защита шин: a fast stage that trips unless a bay further on says the fault is its own."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field, TypeAdapter

from rzalab.base.names import quoted
from rzalab.base.units import MILLISECOND, amount, format_time
from rzalab.model.schemes.bay import external_stage, pickup_contact, trip_on
from rzalab.model.schemes.draft import CannotJudge, Draft, Scheme, TerminalName, breaker_of, contact
from rzalab.model.schemes.sections import SectionScheme
from rzalab.terminal.functions.base import Delay

BLOCK_INPUT = "DI13"
FAST_STAGE = "overcurrent3"

_DELAY = 120 * MILLISECOND


def _fast_stage(draft: Draft, terminal: str, stage: str, delay: int, block: str) -> None:
    draft.settings(terminal, stage, delay=format_time(delay), label="ЛЗШ")
    _block(draft, terminal, stage, block)
    trip_on(draft, terminal, f"{stage}.operate", "VD8")


def _block(draft: Draft, terminal: str, stage: str, input_: str) -> None:
    draft.add_term("terminals", terminal, "settings", stage, "block", expression=input_)


def _pick_up_with_first_stage(draft: Draft, terminal: str, stage: str) -> None:
    """Gives `stage` the pickup of МТЗ1, unless the user has set its own."""
    settings = ("terminals", terminal, "settings")
    if pickup := draft.get(*settings, stage, "pickup") or draft.get(*settings, "overcurrent1", "pickup"):
        draft.add_default(*settings, stage, "pickup", value=pickup)
    else:
        raise ValueError(f"{quoted(terminal)} needs a pickup in overcurrent1 or {stage}")


class BusBlocking(SectionScheme):
    """For sections that are fed from one side at a time."""

    delay: Delay = _DELAY

    def expand(self, name: str, draft: Draft) -> None:
        coupler = [self.coupler] if self.coupler else []
        for section in self.sections:
            self._guard(name, draft, section.incomer, [*section.feeders, *coupler])
        for terminal in coupler:
            self._guard(name, draft, terminal, [feeder for section in self.sections for feeder in section.feeders])

    def _guard(self, name: str, draft: Draft, terminal: str, blockers: Iterable[str]) -> None:
        _pick_up_with_first_stage(draft, terminal, FAST_STAGE)
        _fast_stage(draft, terminal, FAST_STAGE, self.delay, BLOCK_INPUT)
        for blocker in blockers:
            draft.wire(f"{name}_{blocker}_{terminal}", pickup_contact(draft, blocker), f"{terminal}.{BLOCK_INPUT}")


class DirectionalBusBlocking(Scheme):
    """For two sections on which every line can feed a fault."""

    sections: Annotated[list[Annotated[list[TerminalName], Field(min_length=1)]], Field(min_length=2, max_length=2)]
    coupler: TerminalName
    delay: Delay = _DELAY
    angle: Annotated[float, amount("°", 0, 90)] = 45

    def expand(self, name: str, draft: Draft) -> None:
        first, second = self.sections
        for lines, own_input, blocking_relay in ((first, "DI16", "KL11"), (second, BLOCK_INPUT, "KL12")):
            for line in lines:
                self._line(draft, line)
                outward = contact(line, "KL11")
                for neighbour in (other for other in lines if other != line):
                    draft.wire(f"{name}_{line}_{neighbour}", outward, f"{neighbour}.{BLOCK_INPUT}")
                draft.wire(f"{name}_{line}_{self.coupler}", outward, f"{self.coupler}.{own_input}")
                draft.wire(
                    f"{name}_{self.coupler}_{line}", contact(self.coupler, blocking_relay), f"{line}.{BLOCK_INPUT}"
                )
        self._coupler(draft, _section_bus(draft, second[0]))

    def _line(self, draft: Draft, line: str) -> None:
        bus = _section_bus(draft, line)
        self._aim(draft, line, "overcurrent1", bus, towards=True)
        _fast_stage(draft, line, "overcurrent1", self.delay, BLOCK_INPUT)
        if not draft.get("terminals", line, "settings", "overcurrent2"):
            raise ValueError(f"{quoted(line)} needs overcurrent2, with the pickup and delay for faults on its line")
        self._aim(draft, line, "overcurrent2", bus, towards=False)
        draft.drive(line, "KL11", "overcurrent2.pickup")

    def _coupler(self, draft: Draft, second_bus: str) -> None:
        coupler = self.coupler
        for stage in ("overcurrent1", "overcurrent2", FAST_STAGE):
            _pick_up_with_first_stage(draft, coupler, stage)
            self._aim(draft, coupler, stage, second_bus, towards=stage == "overcurrent1")
        _fast_stage(draft, coupler, "overcurrent1", self.delay, BLOCK_INPUT)
        _fast_stage(draft, coupler, FAST_STAGE, self.delay, "DI16")
        # МТЗ2 only blocks.
        draft.settings(coupler, "overcurrent2", delay="0s")
        _block(draft, coupler, "overcurrent2", "DI16")
        draft.drop_term("terminals", coupler, "settings", "control", "protection", expression="overcurrent2.operate")
        # A blocked stage gives no output, so the block that it received is passed on beside it.
        draft.drive(coupler, "KL11", f"overcurrent1.pickup or {external_stage(draft, coupler, 6, start=BLOCK_INPUT)}")
        draft.drive(coupler, "KL12", f"overcurrent2.operate or {external_stage(draft, coupler, 7, start='DI16')}")

    def _aim(self, draft: Draft, terminal: str, stage: str, bus: str, *, towards: bool) -> None:
        breaker = breaker_of(draft, terminal)
        ends = [draft.get("breakers", breaker, end) for end in ("from", "to")]
        if bus not in ends or draft.get("terminals", terminal, "ct", "at") != breaker:
            raise ValueError(f"{quoted(terminal)} needs its ct at {quoted(breaker)}, and that breaker on {quoted(bus)}")
        try:
            reversed_ct = TypeAdapter(bool).validate_python(draft.get("terminals", terminal, "ct", "reversed") or False)
        except ValueError:
            raise CannotJudge from None
        forward = (ends[1] == bus) == (towards != reversed_ct)
        draft.settings(terminal, stage, directional=True, angle=self.angle + (0 if forward else 180))


def _section_bus(draft: Draft, line: str) -> str:
    if not (bus := draft.get("terminals", line, "vt", "at")):
        raise ValueError(f"{quoted(line)} needs a vt on its section")
    return str(bus)
