import pytest

from rzalab import Lab
from tests.support.panels import FEEDER, changes

COILS = """\
  T: {closed: false}
voltage_relays:
  KV: {at: C, pickup: 0.8}
wires:
  close: {when: S.closed, to: Q.close}
  trip: {when: T.closed, to: Q.trip}
"""


@pytest.fixture
def bay(write):
    return write("bay.yaml", FEEDER + COILS)


async def test_breaker_takes_its_own_operating_times(bay):
    async with Lab(bay, set={"breakers.Q.open_time": "35ms", "breakers.Q.close_time": "60ms"}) as lab:
        lab.open("Q", for_="100ms")
        await lab.run_for("1s")
    assert changes(lab.events, "Q.closed") == [(35, False), (160, True)]


async def test_short_trip_pulse_is_carried_through(bay):
    async with Lab(bay) as lab:
        lab.close("T", for_="1ms")
        await lab.run_for("1s")
    assert changes(lab.events, "Q.closed") == [(50, False)]


async def test_standing_close_command_does_not_pump(bay):
    async with Lab(bay, set={"breakers.Q.closed": False}) as lab:
        lab.close("S")
        await lab.run_for("20ms")
        lab.close("T", for_="200ms")
        await lab.run_for("1s")
    assert changes(lab.events, "Q.closed") == [(80, True), (130, False)]


async def test_trip_wins_over_a_close_in_the_same_instant(bay):
    async with Lab(bay, set={"breakers.Q.closed": False}) as lab:
        lab.close("S")
        lab.close("T")
        await lab.run_for("1s")
    assert changes(lab.events, "Q.closed") == []


async def test_stuck_breaker_opens_once_freed_if_still_tripped(bay):
    async with Lab(bay) as lab:
        lab.close("T")
        await lab.run_for("49ms")
        lab.stick("Q", for_="151ms")
        await lab.run_for("1s")
    assert changes(lab.events, "Q.closed") == [(250, False)]


async def test_voltage_relay_takes_time_and_rides_through_a_brief_dip(bay):
    async with Lab(bay) as lab:
        lab.source_off("grid", for_="29ms")
        await lab.run_for("100ms")
        lab.source_off("grid", for_="100ms")
        await lab.run_for("1s")
    assert changes(lab.events, "KV.closed") == [(130, False), (230, True)]


@pytest.mark.parametrize(("ohms", "drops"), [(2.3, False), (1.9, True)])
async def test_voltage_relay_drops_only_below_its_reset_level(bay, ohms, drops):
    # U = R / |R + 2j|: 0.755 and 0.689, against a pickup of 0.8 that resets at 0.72.
    async with Lab(bay) as lab:
        lab.fault("C", resistance=ohms)
        await lab.run_for("1s")
    assert lab.signal("KV.closed") != drops
