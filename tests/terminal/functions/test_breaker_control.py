"""The inputs have no debounce here, so that the times are those of the function alone."""

import pytest

from tests.terminal.rig import energise, run, terminal

CLOSED, OPEN, PROTECTION, OPEN_KEY, CLOSE_KEY, INTERLOCK = (f"DI{number}" for number in range(1, 7))
CONFIG = terminal(
    settings={
        "control": {
            "closed": CLOSED,
            "open": OPEN,
            "protection": PROTECTION,
            "open_command": OPEN_KEY,
            "close_command": CLOSE_KEY,
            "close_block": INTERLOCK,
        }
    },
    profile={"input_time": 0, "control_failure_time": "300ms"},
)


def breaker(closed, *moves):
    """The auxiliary contacts of a breaker that changes over at each of `moves`."""
    edges = []
    for start, end in zip((0, *moves), (*moves, None), strict=True):
        edges += energise(CLOSED if closed else OPEN, start, end)
        closed = not closed
    return edges


def control(*applied):
    return run(CONFIG, *applied, until=1200)


@pytest.mark.parametrize("closed", [True, False])
def test_a_breaker_at_rest_is_left_alone(closed):
    record = control(breaker(closed))
    assert [record.spans(f"control.{name}") for name in ("trip", "close", "emergency", "failure")] == [[]] * 4


@pytest.mark.parametrize(("cause", "emergency"), [(PROTECTION, [(100, None)]), (OPEN_KEY, [])])
def test_a_trip_is_held_until_the_breaker_opens_and_only_protection_is_an_emergency(cause, emergency):
    record = control(breaker(True, 160), energise(cause, 100, 105))
    assert record.spans("control.trip") == [(100, 160)]
    assert record.spans("control.emergency") == emergency
    assert record.spans("control.failure") == []


def test_protection_operating_on_an_open_breaker_is_no_emergency():
    assert control(breaker(False), energise(PROTECTION, 100, 200)).spans("control.emergency") == []


@pytest.mark.parametrize("ending", [breaker(True, 160, 400), breaker(True, 160) + energise("acknowledge", 400, 420)])
def test_an_emergency_ends_on_closing_or_acknowledgement(ending):
    assert control(ending, energise(PROTECTION, 100, 170)).spans("control.emergency") == [(100, 400)]


def test_closing_lasts_until_the_breaker_has_closed():
    assert control(breaker(False, 190), energise(CLOSE_KEY, 100, 105)).spans("control.close") == [(100, 190)]


def test_a_breaker_that_will_not_close_gets_one_attempt():
    assert control(breaker(False), energise(CLOSE_KEY, 100)).spans("control.close") == [(100, 600)]


def test_a_held_close_command_does_not_pump_onto_a_fault():
    record = control(breaker(False, 190, 280), energise(CLOSE_KEY, 100), energise(PROTECTION, 220, 300))
    assert record.spans("control.close") == [(100, 190)]
    assert record.spans("control.emergency") == [(220, None)]


def test_a_second_command_gets_a_whole_attempt_of_its_own():
    commands = energise(CLOSE_KEY, 100, 110), energise(OPEN_KEY, 250, 260), energise(CLOSE_KEY, 590, 600)
    assert control(breaker(False, 190, 310, 680), *commands).spans("control.close") == [(100, 190), (590, 680)]


@pytest.mark.parametrize("bar", [INTERLOCK, PROTECTION, OPEN_KEY])
def test_a_barred_close_command_is_not_stored(bar):
    assert control(breaker(False), energise(bar, 50, 150), energise(CLOSE_KEY, 100)).spans("control.close") == []


@pytest.mark.parametrize("bar", [INTERLOCK, PROTECTION, OPEN_KEY])
def test_a_bar_ends_an_attempt_for_good(bar):
    record = control(breaker(False), energise(CLOSE_KEY, 100), energise(bar, 130, 150))
    assert record.spans("control.close") == [(100, 130)]


def test_a_close_command_standing_at_the_start_is_not_obeyed():
    assert control(breaker(False), energise(CLOSE_KEY)).spans("control.close") == []


def test_a_closed_breaker_is_not_closed_again_when_it_opens():
    assert control(breaker(True, 200), energise(CLOSE_KEY, 100)).spans("control.close") == []


@pytest.mark.parametrize(
    "applied",
    [
        pytest.param(energise(CLOSED, 0, 100), id="neither position"),
        pytest.param(energise(CLOSED) + energise(OPEN, 100), id="both positions"),
        pytest.param(energise(CLOSED) + energise(OPEN_KEY, 100, 110), id="trip not obeyed"),
    ],
)
def test_a_control_circuit_failure_is_reported_after_its_delay(applied):
    assert control(applied).spans("control.failure") == [(400, None)]


def test_the_travel_of_the_contacts_is_not_a_failure():
    assert control(energise(CLOSED, 0, 100), energise(OPEN, 150)).spans("control.failure") == []
