"""Textbook results, and the degenerate networks that an admittance solver cannot check."""

import cmath
import math

import pytest

from tests.grid.networks import buses, fault, link, solved

SQRT3 = math.sqrt(3)
A = cmath.rect(1, math.radians(120))
EMF, Z1, Z0 = 115_000 / SQRT3, 1 + 10j, 2 + 15j
OPEN = (False, False, False)


def near(expected):
    """The floor, in volts or amperes, is what 20 kA drops across one of the solver's 0.1 µΩ contacts."""
    return pytest.approx(expected, rel=1e-4, abs=2e-3)


def symmetrical(phase_a):
    return phase_a, phase_a * A**2, phase_a * A


def lagging(size, clock):
    return cmath.rect(size, math.radians(-30 * clock))


def feeder(**sections):
    """A source on S, and the breaker Q from there to B."""
    network = {
        "buses": buses(110, "S B"),
        "sources": {"grid": {"bus": "S", "kv": 115, "z1": "1+10j", "z0": "2+15j"}},
        "breakers": {"Q": link("S", "B")},
    }
    return network | {key: network.get(key, {}) | entries for key, entries in sections.items()}


RATIO, ZT = 115 / 10.5, 0.1j * 115**2 / 10
"""Of the transformer below; the impedance is seen from its high side."""


def stepdown(group):
    return feeder(
        buses=buses(10, "M1 M"),
        transformers={"T": {"hv": "B", "lv": "M1", "mva": 10, "kv": [115, 10.5], "uk": 10, "group": group}},
        breakers={"QM": link("M1", "M")},
    )


@pytest.mark.parametrize("phases", ["ABC", "ABCG"])
@pytest.mark.parametrize("ohms", [0, 7])
def test_three_phase_fault_current(phases, ohms):
    assert solved(feeder(), fault("B", phases, ohms)).currents["Q"] == near(symmetrical(EMF / (Z1 + ohms)))


@pytest.mark.parametrize("ohms", [0, 7])
def test_two_phase_fault_has_the_resistance_in_each_phase(ohms):
    current = -1j * SQRT3 * EMF / (2 * Z1 + 2 * ohms)
    assert solved(feeder(), fault("B", "BC", ohms)).currents["Q"] == near((0, current, -current))


@pytest.mark.parametrize("ohms", [0, 7])
def test_earth_fault_current(ohms):
    current = 3 * EMF / (2 * Z1 + Z0 + 3 * ohms)
    assert solved(feeder(), fault("B", "AG", ohms)).currents["Q"] == near((current, 0, 0))


def test_two_phase_earth_fault_current():
    i1 = EMF / (Z1 + Z1 * Z0 / (Z1 + Z0))
    i2, i0 = -i1 * Z0 / (Z1 + Z0), -i1 * Z1 / (Z1 + Z0)
    expected = 0, i0 + A**2 * i1 + A * i2, i0 + A * i1 + A**2 * i2
    assert solved(feeder(), fault("B", "BCG")).currents["Q"] == near(expected)


def test_omitted_zero_sequence_impedances_equal_the_positive():
    network = feeder(
        buses=buses(110, "E"),
        sources={"grid": {"bus": "S", "kv": 115, "z1": "1+10j"}},
        lines={"L": link("B", "E", km=10, z1="0.4j")},
    )
    assert solved(network, fault("E", "AG")).currents["Q"] == near((EMF / (Z1 + 4j), 0, 0))


@pytest.mark.parametrize("km", [100, 600, 1200])
def test_open_line_shows_the_ferranti_rise(km):
    solution = solved(feeder(buses=buses(110, "E"), lines={"L": link("B", "E", km=km, z1="0.3j", b1=4)}))
    radians, surge_ohms = km * math.sqrt(0.3 * 4e-6), math.sqrt(0.3 / 4e-6)
    input_ohms = -1j * surge_ohms / math.tan(radians)
    sending = EMF * input_ohms / (Z1 + input_ohms)
    assert solution.currents["Q"] == near(symmetrical(sending / input_ohms))
    assert solution.voltages["E"] == near(symmetrical(sending / math.cos(radians)))


@pytest.mark.parametrize(("group", "clock"), [("Yzn11", 11), ("Yzn5", 5), ("Dzn0", 0), ("ZNd6", 6), ("ZNyn1", 1)])
def test_zigzag_shifts_by_its_clock_number(group, clock):
    assert solved(stepdown(group)).voltages["M"] == near(symmetrical(lagging(EMF / RATIO, clock)))


@pytest.mark.parametrize(("group", "clock"), [("Yzn11", 11), ("YNzn11", 11), ("Dzn0", 0)])
def test_earthed_zigzag_feeds_an_earth_fault_with_no_residual_current_opposite(group, clock):
    solution = solved(stepdown(group), fault("M", "AG"))
    current = 3 * lagging(EMF * RATIO, clock) / (2 * Z1 + 3 * ZT)
    assert solution.currents["QM"] == near((current, 0, 0))
    assert sum(solution.currents["Q"]) == near(0)


@pytest.mark.parametrize("group", ["ZNd0", "ZNy11", "ZNyn11"])
def test_earthed_zigzag_returns_its_share_of_an_earth_fault_on_its_own_side(group):
    solution = solved(stepdown(group), fault("S", "AG"))
    z0 = Z0 * ZT / (Z0 + ZT)
    residual_volts = -EMF * z0 / (2 * Z1 + z0)
    assert solution.currents["Q"] == near([residual_volts / ZT] * 3)
    assert sum(solution.voltages["M"]) == near(0)


@pytest.mark.parametrize(("group", "clock"), [("YNd11", 11), ("Dd0", 0), ("Yy6", 6), ("Yyn0", 0), ("Yz11", 11)])
class TestUnearthedIslandWithoutCapacitance:
    def test_stays_symmetrical(self, group, clock):
        assert solved(stepdown(group)).voltages["M"] == near(symmetrical(lagging(EMF / RATIO, clock)))

    def test_stays_symmetrical_under_load(self, group, clock):
        network = stepdown(group) | {"loads": {"load": {"bus": "M", "mw": 10}}}
        volts = lagging(EMF / RATIO, clock) * 10 / (10 + (Z1 + ZT) / RATIO**2)
        assert solved(network).voltages["M"] == near(symmetrical(volts))

    def test_earth_fault_lifts_the_healthy_phases_to_line_voltage(self, group, clock):
        solution = solved(stepdown(group), fault("M", "AG"))
        a, b, c = symmetrical(lagging(EMF / RATIO, clock))
        assert solution.voltages["M"] == near((0, b - a, c - a))
        assert solution.currents["QM"] == near((0, 0, 0))

    def test_two_phase_fault_does_not_shift_the_neutral(self, group, clock):
        healthy = lagging(EMF / RATIO, clock)
        assert solved(stepdown(group), fault("M", "BC")).voltages["M"] == near((healthy, -healthy / 2, -healthy / 2))


def test_earth_fault_in_an_isolated_network_draws_its_capacitive_current():
    network = stepdown("Yd11")
    network["buses"] |= buses(10, "E X")
    network["lines"] = {"F": link("M", "E", km=1, z1="0.08j", b1=100, b0=60)}
    network["breakers"]["QX"] = link("M", "X")
    current = 3 * lagging(EMF / RATIO, 11) * 60e-6j
    assert solved(network, fault("X", "AG")).currents["QX"] == near((current, 0, 0))


@pytest.mark.parametrize("state", [{"poles": {"Q": OPEN}}, {"sources_off": ["grid"]}], ids=["opened", "source off"])
@pytest.mark.parametrize("faults", [[], [fault("M", "BC")], [fault("F", "AG", 0, 0.5)]], ids=["healthy", "BC", "AG"])
def test_dead_section_reads_exactly_zero(state, faults):
    network = stepdown("YNd11")
    network["buses"] |= buses(10, "E")
    network["lines"] = {"F": link("M", "E", km=3, z1="0.2+0.08j", b1=100)}
    network["loads"] = {"load": {"bus": "E", "mw": 2}}
    solution = solved(network, *faults, **state)
    assert [solution.voltages[bus] for bus in ("B", "M1", "M", "E")] == [(0, 0, 0)] * 4
    assert list(solution.currents.values()) == [(0, 0, 0)] * 2


def test_bus_connected_to_nothing_is_dead_and_disturbs_nothing():
    solution = solved(feeder(buses=buses(10, "spare")))
    assert solution.voltages["spare"] == (0, 0, 0)
    assert solution.voltages["B"] == near(symmetrical(EMF))


def test_loop_of_closed_breakers_shares_current_as_equal_contacts_would():
    ring = feeder(buses=buses(110, "X"), breakers={"Q2": link("S", "X"), "Q3": link("B", "X")})
    currents = solved(ring, fault("B", "ABC")).currents
    for name, share in {"Q": 2 / 3, "Q2": 1 / 3, "Q3": -1 / 3}.items():
        assert currents[name] == near(symmetrical(share * EMF / Z1))


@pytest.mark.parametrize("phases", ["ABC", "ABCG"])
def test_bolted_faults_on_both_sides_of_a_breaker_draw_the_current_of_one(phases):
    network = feeder(buses=buses(110, "X"), breakers={"Q2": link("B", "X")})
    solution = solved(network, fault("B", phases), fault("X", phases))
    assert solution.currents["Q"] == near(symmetrical(EMF / Z1))
    assert solution.voltages["X"] == near((0, 0, 0))
    # Ideal contacts leave the split open, but no part can exceed the whole.
    assert max(map(abs, solution.currents["Q2"])) <= abs(EMF / Z1)


@pytest.mark.parametrize("position", [0, 1e-12, 0.5, 1])
def test_metre_of_line_at_750_kv(position):
    network = feeder(
        buses=buses(750, "S B E"),
        sources={"grid": {"bus": "S", "kv": 750, "z1": "1+10j"}},
        lines={"L": link("B", "E", km=0.001, z1="0.3j", b1=4)},
    )
    current = 750_000 / SQRT3 / (Z1 + 5 + 0.0003j * position)
    assert solved(network, fault("L", "ABC", 5, position)).currents["Q"] == near(symmetrical(current))


def test_fault_at_400_volts_is_seen_at_750_kv():
    network = feeder(
        buses=buses(750, "S B") | buses(10, "M") | buses(0.4, "N1 N"),
        sources={"grid": {"bus": "S", "kv": 750, "z1": "1+10j"}},
        transformers={
            "T1": {"hv": "B", "lv": "M", "mva": 100, "kv": [750, 10], "uk": 12, "group": "YNd1"},
            "T2": {"hv": "M", "lv": "N1", "mva": 0.4, "kv": [10, 0.4], "uk": 5, "group": "Dyn11"},
        },
        breakers={"QN": link("N1", "N")},
    )
    solution = solved(network, fault("N", "ABC"))
    current = 400 / SQRT3 / (0.4**2 * (Z1 / 750**2 + 0.12j / 100 + 0.05j / 0.4))
    assert solution.currents["QN"] == near(symmetrical(current))
    assert solution.currents["Q"] == near(symmetrical(current * 0.4 / 750))
    assert sum(solution.voltages["M"]) == near(0)


def test_source_without_impedance_holds_its_voltage_under_a_fault():
    solution = solved(feeder(sources={"grid": {"bus": "S", "kv": 115, "z1": 0}}), fault("B", "AG", 10))
    assert solution.voltages["B"] == near(symmetrical(EMF))
    assert solution.currents["Q"] == near((EMF / 10, 0, 0))


def test_load_is_an_unearthed_impedance_rated_at_the_nominal_voltage():
    network = feeder(loads={"load": {"bus": "B", "mw": 30, "mvar": 10}})
    ohms = 110**2 / (30 - 10j)
    assert solved(network).currents["Q"] == near(symmetrical(EMF / (Z1 + ohms)))
    assert solved(network, poles={"Q": (True, False, False)}).currents["Q"] == near((0, 0, 0))


def test_endless_line_presents_its_surge_impedance():
    solution = solved(feeder(buses=buses(110, "E"), lines={"L": link("B", "E", km=3000, z1=1000, b1=1000)}))
    assert solution.currents["Q"] == near(symmetrical(EMF / (Z1 + cmath.sqrt(1000 / 1e-3j))))
    assert solution.voltages["E"] == near((0, 0, 0))
