"""The real devices that a terminal can be, one to a file."""

from rzalab.base.names import Names
from rzalab.terminal.devices import custom, rs83_a2m, rs83_av3, rs83_v1
from rzalab.terminal.devices.base import Device

DEVICES = {device.name: device for device in (rs83_av3.DEVICE, rs83_a2m.DEVICE, rs83_v1.DEVICE, custom.DEVICE)}
DEVICE_NAMES = Names("device", aliases={device.latin_name: name for name, device in DEVICES.items()})


def find_device(name: object) -> Device | None:
    found = DEVICE_NAMES.find(str(name))
    return DEVICES[found] if found else None
