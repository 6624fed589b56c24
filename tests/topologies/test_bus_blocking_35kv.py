import pytest

from rzalab import Lab
from tests.support.panels import breaker_moves

NAME = "bus-blocking-35kv"
FAULTS = pytest.mark.parametrize(("phases", "ohms"), [("ABC", 0), ("BC", 0), ("ABG", 0), ("ABC", 2), ("CA", 2)])
TURNED_ROUND = {
    "breakers.QX": {"from": "bus2", "to": "bus1"},
    "breakers.Q1": {"from": "PS1_head", "to": "bus1"},
    "terminals.ps2.ct.reversed": True,
}


async def opened(changes, seconds, target, **fault):
    async with Lab(NAME, set=changes) as lab:
        await lab.run_for("103.3ms")
        lab.fault(target, **fault)
        await lab.run_for(seconds)
    return {move.removesuffix(" opens") for move in breaker_moves(lab.events)}


@FAULTS
@pytest.mark.parametrize("changes", [{}, TURNED_ROUND], ids=["shipped", "turned round"])
@pytest.mark.parametrize(("bus", "breakers"), [("bus1", {"Q1", "Q2", "QX"}), ("bus2", {"Q3", "Q4", "QX"})])
async def test_bus_fault_isolates_only_its_section(changes, bus, breakers, phases, ohms):
    assert await opened(changes, 5, bus, phases=phases, resistance=ohms) == breakers


@FAULTS
@pytest.mark.parametrize("position", [0, 1])
@pytest.mark.parametrize(("line", "breaker"), [("PS1", "Q1"), ("FES1", "Q2"), ("FES2", "Q3"), ("PS2", "Q4")])
async def test_line_fault_trips_only_its_line(line, breaker, position, phases, ohms):
    assert await opened({}, 5, line, position=position, phases=phases, resistance=ohms) == {breaker}
