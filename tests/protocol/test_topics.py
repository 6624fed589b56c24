import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rzalab_protocol import Topics


def test_the_layout_of_a_run():
    topics = Topics("r1")
    assert topics.to_terminal("feeder1") == "rzalab/r1/terminal/feeder1/in"
    assert topics.from_terminal("feeder1") == "rzalab/r1/terminal/feeder1/out"
    assert topics.from_any_terminal == "rzalab/r1/terminal/+/out"


def test_a_signal_with_awkward_names_is_still_two_levels():
    assert Topics("r1").signal("ввод 1/2", "overcurrent1.trip") == "rzalab/r1/signal/ввод%201%2F2/overcurrent1.trip"


@pytest.mark.parametrize(
    ("name", "level"),
    [
        ("+", "%2B"),
        ("#", "%23"),
        ("a/b", "a%2Fb"),
        ("a%2Fb", "a%252Fb"),
        ("100%", "100%25"),
        ("Ввод 1", "Ввод%201"),
        ("a\0\n", "a%00%0A"),
        ("\x85", "%C2%85"),
    ],
)
def test_an_awkward_name_is_one_level_and_never_a_wildcard(name, level):
    topic = Topics(name).to_terminal(name)
    assert topic == f"rzalab/{level}/terminal/{level}/in"
    assert Topics(name).from_any_terminal == f"rzalab/{level}/terminal/+/out"
    assert Topics.terminal_of(topic) == name


names = st.text() | st.text("+#/% 2FBя")


@settings(derandomize=True, deadline=None, database=None)
@given(names, names)
def test_any_name_is_read_back_from_its_topic(run, name):
    topic = Topics(run).from_terminal(name)
    assert Topics.terminal_of(topic) == name
    assert topic.count("/") == 4
    assert not set(topic) & set("+#\0")
