"""ДгЗ, дуговая защита: one optical channel of arc protection (AFD)."""

from typing import ClassVar

from rzalab.base.schema import TRUE, Condition
from rzalab.terminal.functions.base import Function, StageSettings
from rzalab.terminal.logic.elements import StageTimer
from rzalab.terminal.logic.scan import Scan
from rzalab.terminal.ratings import Ratings


class ArcSettings(StageSettings):
    russian: ClassVar = {**StageSettings.russian, "Разрешение": "permit"}

    permit: Condition = TRUE


class Arc(Function[ArcSettings]):
    """`arc1` picks up on light at the input OVD1, and operates if `permit`, its current start, allows."""

    schema = ArcSettings

    def build(self, ratings: Ratings) -> None:
        self._sensor = "OVD" + self.name.removeprefix("arc")
        self._timer = StageTimer(self.settings.delay)

    def scan(self, scan: Scan) -> tuple[bool, bool]:
        light = scan.signals[self._sensor] and not self.settings.block.holds(scan.signals)
        return light, self._timer(scan, light and self.settings.permit.holds(scan.signals))
