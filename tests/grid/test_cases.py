"""Stored networks with the phasors that OpenDSS gave for them."""

import cmath
import json
import math
import subprocess
import sys
from pathlib import Path

import pytest

from rzalab.grid.solver import State, solve
from rzalab.model.loading import load_topology
from rzalab.model.steps import Fault
from tests.grid.networks import assert_close

FOLDER = Path(__file__).parent / "cases"
CASES = {
    f"{file.stem}-{number}": (file, case)
    for file in sorted(FOLDER.glob("*.yaml"))
    for number, case in enumerate(json.loads(file.with_suffix(".expected.json").read_text()))
}
ROUNDING = 1e-4
"""The last stored digit of a magnitude, in volts or amperes."""


def phasors(polar):
    return {name: [cmath.rect(size, math.radians(angle)) for size, angle in polar[name]] for name in polar}


def assert_as_stored(actual, stored):
    assert_close(actual, phasors(stored), dict.fromkeys(stored, ROUNDING))


@pytest.mark.parametrize("name", CASES)
def test_solution_matches_the_stored_case(name):
    file, case = CASES[name]
    substation = load_topology(file)
    faults = [substation.parse(Fault, case["fault"])] if case["fault"] else []
    solution = solve(substation.topology, State(faults=faults))
    assert_as_stored(solution.voltages, case["buses"])
    assert_as_stored(solution.currents, case["breakers"])


def test_solve_command_prints_the_stored_case():
    file, case = CASES["tee-1"]
    fault = case["fault"]
    options = [f"--{key}={fault[key]}" for key in ("position", "phases", "resistance")]
    command = [sys.executable, "-m", "rzalab", "solve", file, "--fault", fault["target"], *options, "--json"]
    printed = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    assert printed.keys() == {"buses", "breakers"}
    assert_as_stored(phasors(printed["buses"]), case["buses"])
    assert_as_stored(phasors(printed["breakers"]), case["breakers"])
