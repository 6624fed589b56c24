"""УРОВ: when a breaker does not clear a fault, every breaker that could feed it is tripped."""

from collections.abc import Iterator
from typing import Annotated

from rzalab.base.names import quoted
from rzalab.base.units import MILLISECOND, amount, format_time, parse_ct_ratio
from rzalab.model.schemes.bay import external_stage, trip_on
from rzalab.model.schemes.draft import CannotJudge, Draft, breaker_of, contact
from rzalab.model.schemes.sections import SectionScheme
from rzalab.terminal.functions.base import Delay

_RELAY, _INPUT = "KL6", "DI14"


class BreakerFailure(SectionScheme):
    delay: Delay = 200 * MILLISECOND
    current: Annotated[float, amount("pu", 0.05, 5)] = 0.1

    def expand(self, name: str, draft: Draft) -> None:
        for terminal, backups in self._backups():
            self._time_the_trip(draft, terminal)
            for backup in filter(None, backups):
                draft.wire(f"{name}_{terminal}_{backup}", contact(terminal, _RELAY), f"{backup}.{_INPUT}")
                breaker_of(draft, backup)
                trip_on(draft, backup, external_stage(draft, backup, 5, start=_INPUT, label="УРОВ"), "VD9")

    def _backups(self) -> Iterator[tuple[str, list[str | None]]]:
        for section in self.sections:
            yield section.incomer, [section.upstream, self.coupler]
            for feeder in section.feeders:
                yield feeder, [section.incomer, self.coupler]
        if self.coupler:
            yield self.coupler, [section.incomer for section in self.sections]

    def _time_the_trip(self, draft: Draft, terminal: str) -> None:
        breaker_of(draft, terminal)
        if not draft.get("terminals", terminal, "ct"):
            raise ValueError(f"{quoted(terminal)} needs a ct")
        try:
            rated = parse_ct_ratio(draft.get("terminals", terminal, "ct", "ratio")).secondary
        except ValueError:
            raise CannotJudge from None
        # An operator's command that fails must not black out the section.
        start = "control.trip and control.emergency"
        current, delay = f"{self.current * rated:g} A", format_time(self.delay)
        draft.settings(terminal, "breaker_failure", start=start, current=current, delay=delay)
        draft.logic(terminal, {_RELAY: "breaker_failure.operate"})
