"""A device of the user's own: only its terminal block is known, and its program runs outside rzalab."""

from rzalab.terminal.devices.base import Device, numbered

DEVICE = Device(
    name="custom",
    latin_name="custom",
    instruments=("ct", "vt"),
    inputs=numbered("DI", 1, 64),
    relays=numbered("KL", 1, 64),
    leds=numbered("VD", 1, 64),
    functions={},
)
