"""Sleeping, and the way the bench cuts time into windows, must be unobservable."""

from hypothesis import given, settings
from hypothesis import strategies as st

from rzalab_protocol import Edge
from tests.terminal.rig import HEALTHY, balanced, currents, play, polar, terminal, us, voltages, wave

UNTIL = 600
SETTINGS = {
    "overcurrent1": {"pickup": 5, "delay": "40ms", "block": "DI3"},
    "overcurrent2": {"pickup": 4, "curve": "very-inverse", "multiplier": 0.02},
    "overcurrent3": {"pickup": 3, "directional": True},
    "undervoltage1": {"pickup": 60, "delay": "70ms", "block": "vt_failure"},
    "vt_failure": {"start": "DI1"},
    "additional1": {"start": "DI2", "current": 2, "delay": "15.5ms"},
    "control": {
        "closed": "DI1",
        "open": "not DI1",
        "protection": "overcurrent2",
        "open_command": "DI3",
        "close_command": "DI2",
        "close_pulse": "60ms",
    },
}
LOGIC = {
    "KL1": {"when": "overcurrent1 or DI2", "delay": "7ms", "hold": "33.3ms"},
    "KL2": {"when": "KL1 and not KL3", "pulse": "45ms"},
    "KL3": {"when": "KL2 and undervoltage1.low", "reset": "acknowledge"},
    "KL4": {"when": "DI3 and not KL4", "delay": "21ms"},
    "KL5": {"when": "control.trip or overcurrent3", "invert": True},
}
PROFILE = {"boot_time": "30ms", "ride_through_time": "12ms", "control_failure_time": "90ms"}

instants = st.one_of(
    st.integers(0, us(UNTIL)).map(lambda t: t / 1000), st.integers(0, UNTIL // 10).map(lambda t: t * 10)
)
angles = st.integers(-6, 6).map(lambda n: n * 30)
amperes = st.sampled_from([0, 1, 4.8, 5.2, 12, 60])
stimuli = st.one_of(
    st.builds(
        lambda at, name, value: [Edge(us(at), name, value)],
        instants,
        st.sampled_from(["DI1", "DI2", "DI3", "acknowledge", "power"]),
        st.booleans(),
    ),
    st.builds(currents, instants, st.builds(balanced, amperes, angles)),
    st.builds(voltages, instants, st.builds(balanced, st.sampled_from([0, 0.5, 30, 57.7]), angles)),
    st.builds(
        wave,
        instants,
        st.sampled_from(["IA", "IB", "UA", "UC", "3U0"]),
        st.builds(polar, amperes, angles),
        st.sampled_from([50, 50, 60, 48.5]),
        harmonics=st.sampled_from([(), ((3, 2.0, 1.0),)]),
        dc=st.sampled_from([None, (40.0, 8_000)]),
    ).map(lambda one: [one]),
)


@settings(derandomize=True, deadline=None, max_examples=30, database=None)
@given(st.lists(stimuli, min_size=6, max_size=20), st.lists(instants, max_size=12), st.sampled_from([50, 50, 60]))
def test_any_inputs_give_one_output_however_the_terminal_is_driven(applied, cuts, frequency):
    config = terminal(settings=SETTINGS, logic=LOGIC, profile=PROFILE, frequency=frequency)
    applied = [voltages(0, HEALTHY, frequency), *applied]
    whole = play(config, *applied, until=UNTIL)
    assert play(config, *applied, until=UNTIL, exhaustive=True) == whole
    assert play(config, *applied, until=UNTIL, cuts=cuts) == whole
