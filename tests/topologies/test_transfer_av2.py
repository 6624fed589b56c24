import pytest

from rzalab import Lab
from tests.support.panels import breaker_moves

NAME = "transfer-av2"
REMEMBERING = {"schemes.avr.remember_transfer": True}


@pytest.mark.parametrize("changes", [{}, REMEMBERING])
async def test_either_section_is_transferred_and_restored_in_turn(changes):
    async with Lab(NAME, set=changes) as lab:
        for section in (1, 2, 1):
            lab.source_off(f"grid{section}", for_="2s")
            await lab.run_for("8s")
    cycle = ["Q{} opens", "QC closes", "QC opens", "Q{} closes"]
    assert breaker_moves(lab.events) == [move.format(section) for section in (1, 2, 1) for move in cycle]


@pytest.mark.parametrize("section", [1, 2])
@pytest.mark.parametrize(("undervoltage", "incomer"), [(0.1, 1), (1, 0), (1, 1), (0.5, 3)])
async def test_bus_fault_never_transfers_whatever_the_grading(section, undervoltage, incomer):
    grading = {"schemes.avr.delay": undervoltage, f"terminals.incomer{section}.settings.overcurrent1.delay": incomer}
    async with Lab(NAME, set=grading) as lab:
        lab.fault(f"bus{section}")
        await lab.run_for("20s")
    assert breaker_moves(lab.events)
    assert "QC closes" not in breaker_moves(lab.events)


@pytest.mark.parametrize(("changes", "closings"), [({}, 3), (REMEMBERING, 0)])
async def test_published_wiring_keeps_reclosing_onto_a_bus_fault_unless_it_remembers(changes, closings):
    # A turn takes МТЗ's 1.2 s and ВНР's 5.1 s.
    async with Lab(NAME, set=changes) as lab:
        lab.fault("bus1")
        await lab.run_for("20s")
    assert breaker_moves(lab.events).count("Q1 closes") == closings
