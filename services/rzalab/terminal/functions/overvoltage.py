"""ЗПН, защита от повышения напряжения: overvoltage (ANSI 59), and its residual form (59N)."""

from rzalab.terminal.frontend.measurements import Measurements
from rzalab.terminal.functions.base import Function
from rzalab.terminal.functions.undervoltage import VoltageSettings
from rzalab.terminal.logic.elements import Over, StageTimer
from rzalab.terminal.logic.scan import Scan
from rzalab.terminal.ratings import Ratings


class Overvoltage(Function[VoltageSettings]):
    """Picks up on the highest line voltage."""

    schema = VoltageSettings

    def build(self, ratings: Ratings) -> None:
        self._level = Over(self.settings.pickup, ratings.profile)
        self._timer = StageTimer(self.settings.delay)

    def scan(self, scan: Scan) -> tuple[bool, bool]:
        high = self._level(scan, self.voltage(scan.measured))
        pickup = high and not self.settings.block.holds(scan.signals)
        return pickup, self._timer(scan, pickup)

    def voltage(self, measured: Measurements) -> float:
        return max(measured.line_voltages)


class ResidualOvervoltage(Overvoltage):
    """ЗНЗ по 3U0: the earth-fault alarm from the VT's open delta."""

    def voltage(self, measured: Measurements) -> float:
        return abs(measured.open_delta)
