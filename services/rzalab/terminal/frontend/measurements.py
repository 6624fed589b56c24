"""What the functions see of the analog inputs in one scan."""

from collections.abc import Sequence

from rzalab.base.phasors import Phases, between_phases

CURRENT_INPUTS = ("IA", "IB", "IC")
VOLTAGE_INPUTS = ("UA", "UB", "UC")
OPEN_DELTA_INPUT = "3U0"
ANALOG_INPUTS = (*CURRENT_INPUTS, *VOLTAGE_INPUTS, OPEN_DELTA_INPUT)


class Measurements:
    """Filtered fundamentals (замеры): rms, in secondary amperes and volts."""

    __slots__ = ("currents", "highest_current", "line_voltages", "open_delta", "voltages")

    def __init__(self, phasors: Sequence[complex]) -> None:
        ia, ib, ic, ua, ub, uc, self.open_delta = phasors
        self.currents: Phases = ia, ib, ic
        self.voltages: Phases = ua, ub, uc
        self.highest_current = max(abs(ia), abs(ib), abs(ic))
        self.line_voltages = tuple(map(abs, between_phases(self.voltages)))
