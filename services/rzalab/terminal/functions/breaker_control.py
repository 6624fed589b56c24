"""АУВ, автоматика управления выключателем: breaker control (ANSI 52, 94)."""

from typing import Annotated, ClassVar

from rzalab.base.schema import FALSE, Condition
from rzalab.base.units import SECOND, time_range
from rzalab.terminal.functions.base import Function, Settings
from rzalab.terminal.logic.elements import Latch, Pulse, StageTimer
from rzalab.terminal.logic.scan import Scan
from rzalab.terminal.ratings import Ratings


class BreakerControlSettings(Settings):
    russian: ClassVar = {
        **Settings.russian,
        "РПВ": "closed",
        "РПО": "open",
        "Защиты": "protection",
        "Отключить": "open_command",
        "Включить": "close_command",
        "Блокировка": "close_block",
        "Твкл": "close_pulse",
    }

    closed: Condition
    open: Condition
    protection: Condition = FALSE
    open_command: Condition = FALSE
    close_command: Condition = FALSE
    close_block: Condition = FALSE
    close_pulse: Annotated[int, time_range("10ms", "10s")] = SECOND // 2


class BreakerControl(Function[BreakerControlSettings]):
    """Holds a trip until the breaker is seen open, and makes one attempt to close for each command.

    `emergency` remembers a trip by protection until the next closing or an acknowledgement.
    `failure` says that the position inputs disagree or that a trip is not being obeyed.
    """

    schema = BreakerControlSettings
    outputs: ClassVar = {
        "trip": "отключение",
        "close": "включение",
        "emergency": "аварийное",
        "failure": "неисправность",
    }

    def build(self, ratings: Ratings) -> None:
        self._trip, self._closing, self._emergency = Latch(), Latch(), Latch()
        self._attempt_ends = 0
        self._commanded, self._just_closed = Pulse(1), Pulse(1)
        self._failure = StageTimer(ratings.profile.control_failure_time)

    def scan(self, scan: Scan) -> tuple[bool, bool, bool, bool]:
        settings, signals = self.settings, scan.signals
        is_closed, is_open = settings.closed.holds(signals), settings.open.holds(signals)
        protection, open_command = settings.protection.holds(signals), settings.open_command.holds(signals)
        trip = self._trip(protection or (open_command and not is_open), is_open)

        commanded = self._commanded(scan, settings.close_command.holds(signals))
        barred = trip or open_command or is_closed or settings.close_block.holds(signals)
        started = commanded and not barred
        if started:
            self._attempt_ends = scan.now + settings.close_pulse
        expired = scan.reached(self._attempt_ends)
        close = self._closing(started, barred or expired)

        forget = self._just_closed(scan, is_closed) or signals["acknowledge"]
        emergency = self._emergency(protection and not is_open, forget)
        failure = self._failure(scan, is_closed == is_open or (trip and is_closed))
        return trip, close, emergency, failure
