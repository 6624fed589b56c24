"""ВЗ and ДФ, внешняя защита and дополнительная функция: a timed stage started by signals."""

from typing import ClassVar

from rzalab.base.schema import Condition
from rzalab.terminal.functions.base import Amperes, Function, Settings, StageSettings
from rzalab.terminal.logic.elements import Over, StageTimer
from rzalab.terminal.logic.scan import Scan
from rzalab.terminal.ratings import Ratings


class ExternalSettings(StageSettings):
    russian: ClassVar = {**StageSettings.russian, "Пуск": "start", "Iср": "current"}

    start: Condition
    current: Amperes | None = None

    def needs(self) -> tuple[str, ...]:
        return ("ct",) if self.current else ()


class External(Function[ExternalSettings]):
    """With `current` set, it starts only while a phase carries that much (контроль по току)."""

    schema: ClassVar[type[Settings]] = ExternalSettings

    def build(self, ratings: Ratings) -> None:
        self._supervision = Over(self.settings.current, ratings.profile) if self.settings.current else None
        self._timer = StageTimer(self.settings.delay)

    def scan(self, scan: Scan) -> tuple[bool, bool]:
        settings = self.settings
        permitted = self._supervision is None or self._supervision(scan, scan.measured.highest_current)
        pickup = permitted and settings.start.holds(scan.signals) and not settings.block.holds(scan.signals)
        return pickup, self._timer(scan, pickup)
