from contextlib import suppress
from datetime import timedelta
from typing import Annotated

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from rzalab.base.units import format_time, parse_amount, parse_impedance, parse_ratio, parse_time, time_range

seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("written", "microseconds"),
    [
        ("1.5s", 1_500_000),
        ("20 ms", 20_000),
        ("50us", 50),
        ("50µs", 50),
        ("0,5 с", 500_000),
        ("0,500 с", 500_000),
        ("35 МС", 35_000),
        ("2min", 120_000_000),
        ("1h", 3_600_000_000),
        (" .25 ", 250_000),
        ("1e-3", 1000),
        (2, 2_000_000),
        (1.001, 1_001_000),
        (timedelta(microseconds=1), 1),
    ],
)
def test_a_time_is_read_exactly(written, microseconds):
    assert parse_time(written) == microseconds


@pytest.mark.parametrize("written", ["", "ms", "5 A", "1s 5ms", "1.2.3", "1_000", "nan", float("inf"), True, None, [1]])
def test_what_is_not_a_time_is_refused(written):
    with pytest.raises(ValueError, match="expected a time"):
        parse_time(written)


@pytest.mark.parametrize(
    ("written", "cause"),
    [("-1ms", "negative"), ("−1ms", "negative"), ("1e999", "too long"), ("1,500ms", "write 1.500 or 1500")],
)
def test_a_doubtful_time_is_refused_with_the_reason(written, cause):
    with pytest.raises(ValueError, match=cause):
        parse_time(written)


@pytest.mark.parametrize(
    ("microseconds", "text"), [(0, "0s"), (56, "0.056ms"), (20_000, "20ms"), (500_000, "0.5s"), (10**7, "10s")]
)
def test_a_time_is_written_as_an_engineer_would(microseconds, text):
    assert format_time(microseconds) == text


@seeded
@given(st.integers(0, 10**14))
def test_a_written_time_reads_back(microseconds):
    assert parse_time(format_time(microseconds)) == microseconds


def test_a_time_range_includes_its_ends_and_nothing_beyond():
    field = TypeAdapter(Annotated[int, time_range("1ms", "10s")])
    assert [field.validate_python(end) for end in ("1ms", 10)] == [1000, 10_000_000]
    with pytest.raises(ValueError, match="below the least allowed, 1ms"):
        field.validate_python("999us")
    with pytest.raises(ValueError, match="outside the range 1ms to 10s"):
        field.validate_python("10.000001s")


@pytest.mark.parametrize(
    ("written", "unit", "number"),
    [
        (5, "A", 5),
        ("5 А", "A", 5),
        ("1,2kA", "A", 1200),
        ("0.1 кВ", "V", 100),
        ("400V", "kV", 0.4),
        ("350 м", "km", 0.35),
        ("630 kVA", "MVA", 0.63),
        ("−30°", "°", -30),
        ("70%", "pu", 0.7),
        ("0.7 Un", "pu", 0.7),
        ("2 Ω", "ohm", 2),
    ],
)
def test_an_amount_is_converted_to_the_fields_unit(written, unit, number):
    assert parse_amount(written, unit) == number


@pytest.mark.parametrize(("written", "unit"), [("5 V", "A"), ("5 A", ""), ("5 MW", "MVA"), ("five", "A"), (False, "A")])
def test_an_amount_in_another_unit_is_refused(written, unit):
    with pytest.raises(ValueError, match="expected a number"):
        parse_amount(written, unit)


@pytest.mark.parametrize("written", ["0.049", "0.151kA", "1e999"])
def test_an_amount_out_of_range_is_refused_with_the_range(written):
    with pytest.raises(ValueError, match=r"outside the range 0\.05 to 150 A"):
        parse_amount(written, "A", 0.05, 150)


@pytest.mark.parametrize(
    ("written", "ohms"),
    [
        ("1+10j", 1 + 10j),
        ("1+j10", 1 + 10j),
        (" 0,12 + J 0,4 ", 0.12 + 0.4j),
        ("1−j2", 1 - 2j),
        ("j5", 5j),
        (3, 3),
        (1 + 2j, 1 + 2j),
    ],
)
def test_an_impedance_is_read_with_j_on_either_side(written, ohms):
    assert parse_impedance(written) == ohms


@pytest.mark.parametrize("written", ["", "1+10i", "nan", "1+infj", None, "1 10j", "1 j10", "1.j5", "1+2j5"])
def test_what_is_not_an_impedance_is_refused(written):
    with pytest.raises(ValueError, match="expected an impedance"):
        parse_impedance(written)


@pytest.mark.parametrize(("written", "cause"), [("-1+10j", "cannot be negative"), ("1e13j", "too large")])
def test_an_unphysical_impedance_is_refused(written, cause):
    with pytest.raises(ValueError, match=cause):
        parse_impedance(written)


def test_a_ratio_is_read_and_reads_back():
    ratio = parse_ratio("10500 / 100")
    assert (ratio.primary, ratio.secondary) == (10500, 100)
    assert parse_ratio(str(ratio)) == ratio


@pytest.mark.parametrize("written", [200, "1000/", "1000/0", "-1000/5", "1000/5/5", "1000:5", None])
def test_what_is_not_a_ratio_is_refused(written):
    with pytest.raises(ValueError, match="expected a ratio"):
        parse_ratio(written)


@seeded
@given(st.text("0123456789.,+-−eEjms/ с", max_size=10) | st.text() | st.floats() | st.integers())
def test_any_value_gives_a_quantity_in_range_or_a_value_error(value):
    with suppress(ValueError):
        assert 0 <= parse_time(value) <= 10**14
    with suppress(ValueError):
        assert 1 <= parse_amount(value, "A", 1, 100) <= 100
    with suppress(ValueError):
        assert 0 <= parse_impedance(value).real <= 1e12
    with suppress(ValueError):
        assert min(parse_ratio(value)) > 0
