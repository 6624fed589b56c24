"""УРОВ, устройство резервирования при отказе выключателя: breaker failure (ANSI 50BF)."""

from rzalab.base.units import MILLISECOND
from rzalab.terminal.functions.base import Amperes, Delay
from rzalab.terminal.functions.external import External, ExternalSettings


class BreakerFailureSettings(ExternalSettings):
    current: Amperes
    delay: Delay = 200 * MILLISECOND


class BreakerFailure(External):
    """Operates if current still flows `delay` after a trip. It goes by the current, not by РПО."""

    schema = BreakerFailureSettings
