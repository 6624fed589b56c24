"""РС83-А2М: the current terminal of feeders and couplers, with external protection inputs (ВЗ)."""

from rzalab.terminal.devices.base import Device, Slot, numbered, stages
from rzalab.terminal.functions.breaker_control import BreakerControl
from rzalab.terminal.functions.external import External
from rzalab.terminal.functions.overcurrent import Overcurrent

DEVICE = Device(
    name="РС83-А2М",
    latin_name="RS83-A2M",
    instruments=("ct",),
    inputs=numbered("DI", 1, 16),
    relays=numbered("KL", 1, 14),
    virtual_relays=(),
    leds=numbered("VD", 1, 16),
    functions={
        **stages("overcurrent", "МТЗ", Overcurrent, 4),
        **stages("external", "ВЗ", External, 8),
        "control": Slot("АУВ", BreakerControl),
    },
)
