"""ПД-01 and ПД-02: arc protection devices for long fibres and AC control power."""

from dataclasses import replace

from rzalab.base.units import MILLISECOND
from rzalab.terminal.devices.base import Device, Firmware, Optics, numbered, stages
from rzalab.terminal.devices.rs40_ark import any_fibre_broken, channel_leds
from rzalab.terminal.functions.arc import Arc
from rzalab.terminal.functions.undervoltage import Undervoltage


def _device(model: str, permits: list[str], contacts: int) -> Device:
    """Each channel has a dry-contact enable input and `contacts` contacts; an alarm contact follows the last."""
    channels = len(permits)
    relays = numbered("KL", 1, channels * contacts + 1)
    logic = {relay: f"arc{index // contacts + 1}.operate" for index, relay in enumerate(relays[:-1])}
    return Device(
        name=f"ПД-{model}",
        latin_name=f"PD-{model}",
        inputs=numbered("DI", 1, channels),
        relays=relays,
        leds=numbered("VD", 1, channels + 1),
        optics=Optics(channels, metres=60, supervised=True, looped=True),
        functions=stages("arc", "ДгЗ", Arc, channels),
        firmware=Firmware(
            {f"arc{number}": {"permit": permit} for number, permit in enumerate(permits, 1)},
            {**logic, relays[-1]: any_fibre_broken(channels), **channel_leds(channels)},
        ),
        ride_through=lambda _: 2500 * MILLISECOND,
    )


_ONE_CHANNEL = _device("01", ["DI1 or undervoltage1.pickup"], contacts=4)

PD_01 = replace(
    _ONE_CHANNEL,
    instruments=("vt",),
    functions={**_ONE_CHANNEL.functions, **stages("undervoltage", "ЗМН", Undervoltage, 1)},
)
PD_02 = _device("02", ["DI1", "DI2"], contacts=3)
