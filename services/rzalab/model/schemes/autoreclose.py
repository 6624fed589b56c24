"""АПВ of feeders, with its inhibit (запрет) and the acceleration of МТЗ after closing (ускорение)."""

from typing import Annotated

from pydantic import Field

from rzalab.base.names import quoted
from rzalab.base.units import MILLISECOND, SECOND, format_time, time_range
from rzalab.model.schemes.bay import CLOSED, INHIBIT, OPEN_COMMAND
from rzalab.model.schemes.draft import Draft, Scheme, TerminalName, breaker_of
from rzalab.terminal.functions.autoreclose import DeadTime
from rzalab.terminal.functions.base import Delay

_STAGE = "overcurrent1"


class Autoreclose(Scheme):
    terminals: Annotated[list[TerminalName], Field(min_length=1)]
    delay: DeadTime = 2 * SECOND
    second_delay: DeadTime | None = None
    ready_time: Annotated[int, time_range("1s", "600s")] = 15 * SECOND
    acceleration_time: Annotated[int, time_range("0s", "10s")] = SECOND
    accelerated_delay: Delay = 100 * MILLISECOND

    def expand(self, name: str, draft: Draft) -> None:
        times = {"delay": self.delay, "second_delay": self.second_delay, "ready_time": self.ready_time}
        written = {key: format_time(time) for key, time in times.items() if time}
        for terminal in self.terminals:
            inhibits = _inhibits(draft, terminal)
            breaker_of(draft, terminal)
            settings = ("terminals", terminal, "settings")
            if not draft.get(*settings, _STAGE):
                raise ValueError(f"{quoted(terminal)} needs {_STAGE}, whose trip starts АПВ")
            draft.settings(terminal, "autoreclose", closed=CLOSED, **written)
            draft.add_term(*settings, "autoreclose", "start", expression=f"{_STAGE}.operate")
            draft.add_term(*settings, "autoreclose", "block", expression=inhibits)
            draft.add_term(*settings, "control", "close_command", expression="autoreclose.operate")
            if self.acceleration_time:
                draft.logic(terminal, {"after_closing": {"when": CLOSED, "pulse": format_time(self.acceleration_time)}})
                draft.settings(terminal, _STAGE, accelerated_delay=format_time(self.accelerated_delay))
                draft.add_term(*settings, _STAGE, "accelerate", expression="after_closing")


def _inhibits(draft: Draft, terminal: str) -> str:
    """The operator, a contact from outside, and trips whose fault is in the switchgear itself."""
    # ВЗ or ДФ 3 to 5 take the arc and УРОВ trips of other devices.
    inside = ("arc", "breaker_failure", *(f"{family}{n}" for family in ("external", "additional") for n in (3, 4, 5)))
    trips = [f"{function}.operate" for function in draft.device(terminal).functions if function.startswith(inside)]
    return " or ".join([OPEN_COMMAND, INHIBIT, *trips])
