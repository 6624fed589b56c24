"""Light, fibres and AC control power."""

import pytest

from rzalab import Lab
from tests.support.panels import FEEDER, changes

CELL = """\
cells:
  bay: {busbar: A, cable: B}
terminals:
  guard: {device: ПД-01, vt: {at: A, ratio: 10000/100}, settings: {undervoltage1: {pickup: 60}}}
  relay: {device: РС83-АВ3, ct: {at: Q, ratio: 500/5}, supply: A}
  alarm: {device: РС40-АРК 03, supply: A}
sensors:
  fibre: {to: guard.OVD1, through: [bay.busbar, bay.cable], sleeved: [bay.busbar], length: 60 m}
wires:
  trip: {when: guard.KL1, to: Q.trip}
"""


@pytest.fixture
def cell(write):
    return write("cell.yaml", FEEDER + CELL)


async def test_arc_goes_out_with_its_current_and_strikes_again(cell):
    async with Lab(cell, set={"wires.trip": None}) as lab:
        lab.arc("bay.cable")
        lab.open("Q", for_="100ms")
        await lab.run_for("300ms")
        lab.clear("B")
        await lab.run_for("100ms")
    assert changes(lab.events, "bay.cable.light") == [(0, True), (50, False), (180, True), (300, False)]
    assert changes(lab.events, "B.fault") == [(0, True), (300, False)]


@pytest.mark.parametrize(("ohms", "lit"), [(19, True), (20, False)])
async def test_arc_under_300_amperes_gives_no_light(cell, ohms, lit):
    # 5773.5 V / |R + 1j| is 303 A and 288 A.
    async with Lab(cell) as lab:
        lab.arc("bay.cable", resistance=ohms)
        await lab.run_for("100ms")
    assert lab.signal("bay.cable.light") == lit


@pytest.mark.parametrize(
    ("verb", "target", "trips"),
    [("arc", "bay.cable", True), ("arc", "bay.busbar", False), ("light", "bay.cable", False)],
)
async def test_undervoltage_start_needs_both_a_sag_and_light_on_bare_fibre(cell, verb, target, trips):
    async with Lab(cell) as lab:
        getattr(lab, verb)(target)
        await lab.run_for("150ms")
    assert lab.breaker("Q").closed != trips


async def test_cut_fibre_is_dark_and_raises_the_alarm_until_mended(cell):
    async with Lab(cell) as lab:
        lab.cut("fibre", for_="200ms")
        lab.arc("bay.cable")
        await lab.run_for("1s")
    assert changes(lab.events, "guard.KL5") == [(10, True), (210, False)]
    assert changes(lab.events, "Q.closed") == [(270, False)]


@pytest.mark.parametrize(("place", "fed_by_current"), [("bay.cable", True), ("bay.busbar", False)])
async def test_terminal_on_ac_lives_through_a_sag_only_on_its_own_fault_current(cell, place, fed_by_current):
    async with Lab(cell) as lab:
        lab.fault(place, for_="1s")
        await lab.run_for("2s")
    assert changes(lab.events, "relay.running") == ([] if fed_by_current else [(50, False), (1200, True)])
    assert changes(lab.events, "alarm.KL6") == [(500, True), (1200, False)]


async def test_terminal_that_is_switched_off_is_not_revived_by_current(cell):
    async with Lab(cell) as lab:
        lab.power_off("relay")
        lab.fault("C")
        await lab.run_for("1s")
    assert not lab.signal("relay.running")


async def test_intermittent_fault_repeats_as_often_as_asked(cell):
    async with Lab(cell) as lab:
        lab.fault("C", for_="10ms", every="30ms", times=2)
        await lab.run_for("1s")
    assert changes(lab.events, "C.fault") == [(0, True), (10, False), (30, True), (40, False)]


async def test_clearing_in_a_gap_ends_an_intermittent_fault(cell):
    async with Lab(cell) as lab:
        lab.fault("C", for_="10ms", every="30ms", times=5)
        await lab.run_for("20ms")
        lab.clear("C")
        await lab.run_for("1s")
    assert changes(lab.events, "C.fault") == [(0, True), (10, False)]
