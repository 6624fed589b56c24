import pytest

from rzalab import Lab
from tests.support.panels import RELAY_CHAIN, changes


@pytest.fixture
def chain(write):
    return write("chain.yaml", RELAY_CHAIN)


async def test_delay_shifts_both_edges_to_the_microsecond(chain):
    async with Lab(chain, set={"wires.into_one.delay": "7.003ms"}) as lab:
        lab.close("S", for_="1ms")
        await lab.run_for("1s")
    assert changes(lab.events, "into_one.energised") == [(7.003, True), (8.003, False)]


async def test_shortened_delay_keeps_edges_in_order(chain):
    async with Lab(chain) as lab:
        lab.delay("into_one", "100ms", for_="10ms")
        lab.close("S", for_="20ms")
        await lab.run_for("1s")
    assert changes(lab.events, "into_one.energised") == [(100, True), (100, False)]
    assert changes(lab.events, "one.DI5") == []
    assert changes(lab.events, "into_one.delayed") == [(0, True), (10, False)]


async def test_cut_wire_reads_zero_and_recovers_the_level(chain):
    async with Lab(chain, set={"switches.S.closed": True}) as lab:
        await lab.run_for("100ms")
        lab.cut("into_one", for_="100ms")
        await lab.run_for("1s")
    assert changes(lab.events, "one.DI5") == [(110, False), (210, True)]


async def test_wires_into_one_input_are_ored(chain):
    async with Lab(chain, set={"wires.spare": {"when": "S.closed", "to": "one.DI5"}}) as lab:
        lab.close("S")
        await lab.run_for("100ms")
        lab.cut("into_one")
        await lab.run_for("100ms")
        lab.cut("spare")
        await lab.run_for("100ms")
    assert changes(lab.events, "one.DI5") == [(10, True), (210, False)]


async def test_normally_closed_contact_closes_when_its_terminal_loses_power(chain):
    async with Lab(chain, set={"terminals.one.logic.KL2": "true", "wires.between.when": "not one.KL2"}) as lab:
        lab.power_off("one")
        await lab.run_for("1s")
    # 50 ms of ride-through, then 10 ms for the relay to release.
    assert changes(lab.events, "between.energised") == [(60, True)]
