"""An arc in every compartment of every variant, however the section is fed.

The tables are worked out by hand from the published schemes. In them {n} is the section, {cell} the cell,
{k} the compartment's place in its cell, and {T} the terminal that the section is fed through.
"""

import re

import pytest

from rzalab import Lab
from rzalab.model.loading import load_topology
from tests.support.panels import breaker_moves

STATES = {
    "normal": {},
    "1 from 2": {"breakers.Q1.closed": False, "breakers.QC.closed": True},
    "2 from 1": {"breakers.Q2.closed": False, "breakers.QC.closed": True},
}
TERMINAL_OF = {"Q1": "incomer1", "Q2": "incomer2", "QC": "coupler"}

# A pair is for a section fed through its incomer, and through the coupler.
TWO_CHANNEL = {
    "feeder.cable": "{cell}.VD4",
    "feeder": "{cell}.VD5 {T}.VD6",
    "incomer.busbar": ("{cell}.VD5 {cell}.VD4", "{cell}.VD5 coupler.VD6"),
    "incomer": "{cell}.VD5 hv{n}.VD6",
    "aux": "incomer{n}.VD5 hv{n}.VD6",
    "passive": "{cell}_arc.VD1 {cell}_arc.VD2 {T}.VD6",
}
THREE_CHANNEL = TWO_CHANNEL | {"aux": "{cell}_arc.VD{k} hv{n}.VD6", "passive": "{cell}_arc.VD{k} {T}.VD6"}
ON_LONG_FIBRE = ("incomer{n}_arc.VD2", "coupler_arc.VD{n}")
LEDS = {
    "arc-two-channel": TWO_CHANNEL,
    "arc-three-channel": THREE_CHANNEL,
    "arc-common-fibre": TWO_CHANNEL
    | {
        "feeder.busbar": "{cell}.VD5 {T}.VD6 {T}.VD4",
        "incomer.busbar": "{T}.VD4",
        "passive.busbar": "{cell}_arc.VD1 {cell}_arc.VD2 {T}.VD6 {T}.VD4",
    },
    "arc-ark03": THREE_CHANNEL
    | {
        "feeder.cable": "{cell}_arc.VD1 {cell}.VD4",
        "feeder": "{cell}_arc.VD{k} {T}.VD6",
        "incomer.busbar": ("{cell}_arc.VD1 {cell}.VD4", "{cell}_arc.VD1 coupler.VD6"),
        "incomer.breaker": "{cell}_arc.VD2 hv{n}.VD6",
        "incomer.entry": "{cell}_arc.VD3 hv{n}.VD6",
    },
    "arc-pd": {
        "feeder.cable": "{cell}_arc.VD1",
        "feeder": "{cell}_arc.VD2",
        "incomer.busbar": "{cell}_arc.VD1",
        "incomer": "{cell}_arc.VD2",
        "aux": "incomer{n}_arc.VD2",
        "passive": "{cell}_arc.VD1",
    },
    "arc-economy": {
        "feeder.cable": "{cell}_arc.VD1",
        "feeder": ON_LONG_FIBRE,
        "incomer.busbar": ON_LONG_FIBRE,
        "incomer": "{cell}_arc.VD1",
        "aux": "incomer{n}_arc.VD1",
        "passive": ON_LONG_FIBRE,
    },
}

# For the coupler's entry, breaker and busbar: what opens in each of STATES.
SELECTIVE = (("Q1", "QC", "Q1"), ("Q1", "Q2", "Q1"), ("Q2", "Q2", "QC"))
WHOLE_CELL = (("Q1", "Q2", "Q1"), ("Q1", "Q2", "Q1"), ("Q2", "Q2", "Q1"))
OWN_BUSBAR_TOO = (*WHOLE_CELL[:2], ("Q2", "Q2", "Q1 QC"))
# Then the LEDs that light always, for an incomer {T} that opens, and if the coupler opens.
COUPLER = {
    "arc-two-channel": (OWN_BUSBAR_TOO, "coupler.VD5", "{T}.VD6", "coupler.VD4"),
    "arc-three-channel": (SELECTIVE, "coupler.VD5", "{T}.VD6", "coupler.VD4"),
    "arc-common-fibre": (WHOLE_CELL, "coupler.VD5 coupler_arc.VD1", "{T}.VD6", ""),
    "arc-ark03": (SELECTIVE, "coupler_arc.VD{k}", "{T}.VD6", "coupler.VD4"),
    "arc-pd": (OWN_BUSBAR_TOO, "coupler_arc.VD2", "", "coupler_arc.VD1"),
    "arc-economy": (SELECTIVE, "", "{T}_arc.VD2", "coupler_arc.VD{n}"),
}


def in_coupler_cell(variant, state, k):
    table, always, by_incomer, by_coupler = COUPLER[variant]
    breakers = table[k - 1][list(STATES).index(state)].split()
    leds = [always.format(k=k)]
    for breaker in breakers:
        leds.append(
            (by_coupler if breaker == "QC" else by_incomer).format(T=TERMINAL_OF[breaker], n=1 if k == 1 else 2)
        )
    return set(breakers), set(" ".join(leds).split())


def in_section(variant, state, cell, compartment, k):
    n = cell[-1] if cell[-1].isdigit() else "1"
    role = cell[:-1] if cell[:-1] in ("feeder", "incomer", "aux") else "passive"
    through_coupler = state.startswith(n)
    feeding = "QC" if through_coupler else f"Q{n}"
    before_incomer = role == "aux" or (role == "incomer" and compartment != "busbar")
    breaker = f"QF{n}" if compartment == "cable" else f"QH{n}" if before_incomer else feeding
    leds = LEDS[variant].get(f"{role}.{compartment}") or LEDS[variant][role]
    leds = leds if isinstance(leds, str) else leds[through_coupler]
    return {breaker}, set(leds.format(cell=cell, n=n, k=k, T=TERMINAL_OF[feeding]).split())


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("variant", LEDS)
async def test_exactly_the_right_breakers_open_within_150_ms_and_the_right_leds_light(variant, state):
    substation = load_topology(variant, STATES[state])
    expected, observed = {}, {}
    for cell, compartments in substation.topology.cells.items():
        for k, compartment in enumerate(compartments, 1):
            target = f"{cell}.{compartment}"
            if cell == "coupler":
                expected[target] = in_coupler_cell(variant, state, k)
            else:
                expected[target] = in_section(variant, state, cell, compartment, k)
            async with Lab(substation) as lab:
                lab.arc(target)
                await lab.run_for("150001us")
                in_time = breaker_moves(lab.events)
                await lab.run_for("2s")
            assert breaker_moves(lab.events) == in_time, target
            lit = {event.signal for event in lab.events if event.value and re.fullmatch(r"VD\d+", event.name)}
            observed[target] = {move.removesuffix(" opens") for move in in_time}, lit
    assert len(observed) == 28
    assert observed == expected


@pytest.mark.parametrize("variant", LEDS)
async def test_light_alone_and_current_alone_trip_nothing(variant):
    substation = load_topology(variant)
    async with Lab(substation) as lab:
        for compartment in substation.topology.compartments:
            lab.light(compartment, for_="0.5s")
        await lab.run_for("1s")
        for compartment in ("feeder1.cable", "feeder2.busbar", "incomer1.entry"):
            lab.fault(compartment, for_="0.4s")
            await lab.run_for("1s")
    assert breaker_moves(lab.events) == []
