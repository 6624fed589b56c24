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
        ({"sensors.feeder1_arc_ovd1": None}, "cells.feeder1.cable", "no sensor sees"),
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
        ({"terminals.feeder1.supply": "T1_lv"}, "terminals.feeder1_arc.supply", "use ПД or DC"),
    ],
)
def test_doubtful_topology_draws_one_warning(changes, path, cause):
    (warning,) = warnings(load_topology("arc-economy", changes))
    assert warning.path == path
    assert cause in warning.cause
