"""БНН, блокировка при неисправности цепей напряжения: VT circuit supervision (ANSI 60)."""

from typing import Annotated, ClassVar

from rzalab.base.phasors import SQRT3, negative_sequence
from rzalab.base.schema import FALSE, Condition
from rzalab.base.units import MILLISECOND, amount
from rzalab.terminal.functions.base import Delay, Function, StageSettings
from rzalab.terminal.logic.elements import Over, StageTimer, Under
from rzalab.terminal.logic.scan import Scan
from rzalab.terminal.ratings import Ratings

_PerUnit = Annotated[float, amount("pu", 0.01, 1)]


class VtFailureSettings(StageSettings):
    russian: ClassVar = {**StageSettings.russian, "Пуск": "start", "Uср": "undervoltage"}

    # Outlasts the voltage relays that drop the external start when the supply itself is lost.
    delay: Delay = 50 * MILLISECOND
    start: Condition = FALSE
    undervoltage: _PerUnit = 0.7
    mismatch: _PerUnit = 0.1
    negative_voltage: _PerUnit = 0.15
    negative_current: _PerUnit = 0.05

    def needs(self) -> tuple[str, ...]:
        return ("vt",)


class VtFailure(Function[VtFailureSettings]):
    """Three signs that the voltage circuits, and not the grid, are at fault.

    - The sum of the phase voltages differs from the open delta.
    - There is negative-sequence voltage and no such current (only with a CT).
    - A line voltage is low while `start` says that it should not be.
    """

    schema = VtFailureSettings
    has_sequence_check: ClassVar[bool] = True

    def build(self, ratings: Ratings) -> None:
        settings, profile = self.settings, ratings.profile
        self._checks_sequence = self.has_sequence_check and ratings.current > 0
        self._mismatch = Over(settings.mismatch * ratings.voltage, profile)
        self._negative_voltage = Over(settings.negative_voltage * ratings.voltage / SQRT3, profile)
        self._no_negative_current = Under(settings.negative_current * ratings.current, profile)
        self._low = Under(settings.undervoltage * ratings.voltage, profile)
        self._timer = StageTimer(settings.delay)

    def scan(self, scan: Scan) -> tuple[bool, bool]:
        measured, signals = scan.measured, scan.signals
        mismatch = self._mismatch(scan, abs(sum(measured.voltages) / SQRT3 - measured.open_delta))
        unbalanced = self._negative_voltage(scan, abs(negative_sequence(measured.voltages)))
        unexplained = self._no_negative_current(scan, abs(negative_sequence(measured.currents)))
        low = self._low(scan, min(measured.line_voltages))
        failed = mismatch or (unbalanced and unexplained and self._checks_sequence)
        pickup = (failed or (low and self.settings.start.holds(signals))) and not self.settings.block.holds(signals)
        return pickup, self._timer(scan, pickup)


class ResidualVtFailure(VtFailure):
    """ЗОЦН, защита от обрыва цепей напряжения: the same without the negative-sequence sign."""

    has_sequence_check = False
