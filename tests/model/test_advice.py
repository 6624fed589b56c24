import pytest

from rzalab.model.advice import warnings
from rzalab.model.catalog import shipped_topologies
from rzalab.model.loading import load_topology


@pytest.mark.parametrize("name", shipped_topologies())
def test_shipped_topology_draws_no_warning(name):
    assert warnings(load_topology(name)) == []


@pytest.mark.parametrize(
    ("changes", "path", "cause"),
    [
        ({"cells.feeder1.spare": "bus1"}, "cells.feeder1.spare", "no sensor sees"),
        ({"sensors.feeder1_arc_ovd1.sleeved": ["feeder1.cable"]}, "cells.feeder1.cable", "no sensor sees"),
        (
            {"wires.spare": {"when": "feeder1.KL12", "to": "Q1.trip"}},
            "wires.spare.when",
            'nothing drives "feeder1.KL12"',
        ),
        (
            {"wires.spare": {"when": "Q1.closed", "to": "hv1.DI9"}},
            "wires.spare.to",
            'no function or logic of "hv1" reads',
        ),
        ({"breakers.tie": {"from": "in1", "to": "in2"}}, "breakers.tie", "nothing can trip this breaker"),
        ({"wires.arc_coupler_arc_enable2": None}, "sensors.coupler_arc_ovd2.to", "no wire enables coupler_arc.DI2"),
        ({"sensors.coupler_arc_ovd2": None}, "wires.arc_coupler_arc_coupler.when", 'nothing drives "coupler_arc.KL4"'),
        (
            {"sensors.s": {"to": "hv1.ОВД1", "through": ["vt1.entry"], "length": 2}},
            "sensors.s.to",
            "arc1 is not enabled",
        ),
        ({"terminals.feeder1.settings": {}}, "terminals.feeder1.logic.current_start", "only functions that are off"),
        (
            {"terminals.hv1.settings.УРОВ": {"start": "control.trip", "current": 1, "delay": "80ms"}},
            "terminals.hv1.settings.breaker_failure.delay",
            "which takes 80ms to clear",
        ),
        ({"terminals.feeder1.supply": "T1_lv"}, "terminals.feeder1_arc.supply", "use ПД or DC"),
    ],
)
def test_doubtful_topology_draws_one_warning(changes, path, cause):
    (warning,) = warnings(load_topology("arc-economy", changes))
    assert warning.path == path
    assert cause in warning.cause
