"""РС83-АВ3: the incomer's terminal, with current and voltage protection and additional functions (ДФ)."""

from rzalab.terminal.devices.base import Device, Slot, numbered, stages
from rzalab.terminal.functions.breaker_control import BreakerControl
from rzalab.terminal.functions.external import External
from rzalab.terminal.functions.overcurrent import Overcurrent
from rzalab.terminal.functions.undervoltage import Undervoltage
from rzalab.terminal.functions.vt_failure import VtFailure

DEVICE = Device(
    name="РС83-АВ3",
    latin_name="RS83-AV3",
    instruments=("ct", "vt"),
    inputs=numbered("DI", 1, 16),
    relays=numbered("KL", 1, 14),
    virtual_relays=numbered("KL", 15, 40),
    leds=numbered("VD", 1, 16),
    functions={
        **stages("overcurrent", "МТЗ", Overcurrent, 4),
        **stages("undervoltage", "ЗМН", Undervoltage, 2),
        "vt_failure": Slot("БНН", VtFailure),
        **stages("additional", "ДФ", External, 8),
        "control": Slot("АУВ", BreakerControl),
    },
)
