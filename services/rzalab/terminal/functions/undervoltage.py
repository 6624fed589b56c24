"""ЗМН, защита минимального напряжения: undervoltage (ANSI 27)."""

from typing import Annotated, ClassVar

from rzalab.base.schema import choice
from rzalab.terminal.functions.base import Function, StageSettings, Volts
from rzalab.terminal.logic.elements import StageTimer, Under
from rzalab.terminal.logic.scan import Scan
from rzalab.terminal.ratings import Ratings


class VoltageSettings(StageSettings):
    russian: ClassVar = {**StageSettings.russian, "Uср": "pickup"}

    pickup: Volts

    def needs(self) -> tuple[str, ...]:
        return ("vt",)


class UndervoltageSettings(VoltageSettings):
    russian: ClassVar = {**VoltageSettings.russian, "Фазы": "phases"}

    phases: Annotated[str, choice("mode", "all", "any")] = "all"


class Undervoltage(Function[UndervoltageSettings]):
    """Compares the line voltages, so an earth fault in an isolated network does not start it.

    `low` is the bare measuring element, which no block affects.
    """

    schema = UndervoltageSettings
    outputs: ClassVar = {"low": "ИО", **Function.outputs}

    def build(self, ratings: Ratings) -> None:
        self._deciding = max if self.settings.phases == "all" else min
        self._level = Under(self.settings.pickup, ratings.profile)
        self._timer = StageTimer(self.settings.delay)

    def scan(self, scan: Scan) -> tuple[bool, bool, bool]:
        low = self._level(scan, self._deciding(scan.measured.line_voltages))
        pickup = low and not self.settings.block.holds(scan.signals)
        return low, pickup, self._timer(scan, pickup)
