"""РС83-В1: the voltage terminal of a VT cell (ячейка ТН)."""

from rzalab.terminal.devices.base import Device, Slot, numbered, stages
from rzalab.terminal.functions.overvoltage import Overvoltage, ResidualOvervoltage
from rzalab.terminal.functions.undervoltage import Undervoltage
from rzalab.terminal.functions.vt_failure import VtFailure

DEVICE = Device(
    name="РС83-В1",
    latin_name="RS83-V1",
    instruments=("vt",),
    inputs=numbered("DI", 1, 8),
    relays=numbered("KL", 1, 8),
    leds=numbered("VD", 1, 8),
    functions={
        **stages("undervoltage", "ЗМН", Undervoltage, 2),
        **stages("overvoltage", "ЗПН", Overvoltage, 2),
        **stages("residual_voltage", "ЗНЗ", ResidualOvervoltage, 2),
        "vt_failure": Slot("БНН", VtFailure),
    },
)
