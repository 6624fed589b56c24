"""The standard wiring of a bay (присоединение), which a terminal asks for with `breaker:`."""

from rzalab.model.schemes.draft import Draft, contact

CLOSED, OPEN, OPEN_COMMAND = "DI1", "DI2", "DI3"
TRIP_RELAY, CLOSE_RELAY = "KL1", "KL8"


def overcurrent_stages(draft: Draft, terminal: str) -> list[str]:
    return [name for name in draft.device(terminal).functions if name.startswith("overcurrent")]


def expand_bay(draft: Draft, terminal: str, breaker: str) -> None:
    device = draft.device(terminal)
    if "control" not in device.functions:
        raise ValueError(f"{device.name} has no breaker control; wire its relays to the breaker's coils instead")

    draft.wire(f"{terminal}_closed", contact(breaker, "closed"), f"{terminal}.{CLOSED}")
    draft.wire(f"{terminal}_open", f"not {contact(breaker, 'closed')}", f"{terminal}.{OPEN}")
    draft.wire(f"{terminal}_open_command", contact(breaker, "open_command"), f"{terminal}.{OPEN_COMMAND}")
    draft.wire(f"{terminal}_trip", contact(terminal, TRIP_RELAY), f"{breaker}.trip")
    draft.wire(f"{terminal}_close", contact(terminal, CLOSE_RELAY), f"{breaker}.close")

    control = ("terminals", terminal, "settings", "control")
    draft.settings(terminal, "control", closed=CLOSED, open=OPEN)
    draft.add_term(*control, "open_command", expression=OPEN_COMMAND)
    any_stage = " or ".join(f"{stage}.operate" for stage in overcurrent_stages(draft, terminal))
    draft.add_default(*control, "protection", value=any_stage)
    draft.add_term("terminals", terminal, "logic", TRIP_RELAY, expression="control.trip")
    draft.add_term("terminals", terminal, "logic", CLOSE_RELAY, expression="control.close")
