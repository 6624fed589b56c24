import copy
import random

import pytest
import yaml

from rzalab import InputError
from rzalab.model.catalog import shipped_scenarios, shipped_topologies
from rzalab.model.loading import load_scenario, load_topology
from tests.support.panels import FEEDER

SHIPPED = shipped_topologies()["substation-10kv"]


def configs(substation):
    topology = substation.topology
    return {name: one.config(topology.frequency, topology.profile) for name, one in topology.terminals.items()}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_windows_encodings_and_line_ends_read_the_same(tmp_path, encoding):
    text = SHIPPED.read_text(encoding="utf-8").replace("\n", "\r\n")
    (tmp_path / "мой файл.yaml").write_bytes(text.encode(encoding, errors="replace"))
    assert configs(load_topology(tmp_path / "мой файл.yaml")) == configs(load_topology(SHIPPED))


def test_russian_names_and_units_mean_the_english_ones(write):
    terminal = FEEDER + "terminals:\n  t:\n    ct: {at: Q, ratio: 300/5}\n"
    russian = "    device: pc83-a2m\n    settings:\n      МТЗ1:\n        Iср: 2,5 А\n        Тср: 500 мс\n"
    english = "    device: RS83-A2M\n    settings: {overcurrent1: {pickup: 2.5, delay: 0.5}}\n"
    loaded = [configs(load_topology(write("t.yaml", terminal + text))) for text in (russian, english)]
    assert loaded[0] == loaded[1]
    assert loaded[0]["t"]["settings"]["overcurrent1"]["delay"] == "0.5s"


def test_yaml_does_not_guess_at_names(write):
    text = "format: 1\nbuses: {no: {kv: 1e1}, 01: {kv: 10}}\nbreakers: {on: {from: no, to: 01, closed: off}}"
    topology = load_topology(write("t.yaml", text)).topology
    assert (topology.breakers["on"].from_, topology.breakers["on"].to) == ("no", "01")
    assert topology.breakers["on"].closed is False
    assert topology.buses["no"].kv == 10


def test_merge_key_fills_in_what_is_not_given(write):
    text = FEEDER + "loads:\n  a: &load {bus: C, mw: 1, mvar: 2}\n  b: {<<: *load, mw: 3}"
    load = load_topology(write("t.yaml", text)).topology.loads["b"]
    assert (load.bus, load.mw, load.mvar) == ("C", 3, 2)


def test_override_of_an_anchored_value_changes_only_that_entry():
    terminals = load_topology(SHIPPED, {"terminals.feeder1.settings.МТЗ1.Тср": "0.2s"}).topology.terminals
    assert [terminals[f"feeder{n}"].settings["overcurrent1"].delay for n in (1, 2)] == [200_000, 500_000]


def test_override_reaches_what_a_scheme_adds():
    changes = {
        "wires.avr_transfer1.delay": "3ms",
        "wires.avr_block1": None,
        "terminals.incomer1.settings.undervoltage1.delay": 2,
        "transformers.T1.kv.1": 11,
    }
    topology = load_topology(SHIPPED, changes).topology
    assert topology.wires["avr_transfer1"].delay == 3000
    assert "avr_block1" not in topology.wires
    assert topology.terminals["incomer1"].settings["undervoltage1"].delay == 2_000_000
    assert topology.transformers["T1"].kv == [36.75, 11]


def test_names_may_hold_dots(write):
    text = FEEDER.replace("  Q:", "  Q1.1:") + "wires: {w: {when: Q1.1.closed, to: Q1.1.trip}}"
    topology = load_topology(write("t.yaml", text), {"breakers.Q1.1.closed": False}).topology
    assert topology.wires["w"].when.names == ("Q1.1.closed",)
    assert not topology.breakers["Q1.1"].closed


def test_terminal_is_told_nothing_of_the_grid_or_its_peers():
    substation = load_topology(SHIPPED)
    config = configs(substation)["feeder1"]
    assert set(config) == {"device", "settings", "logic", "invert", "ct", "frequency", "profile"}
    assert not any(name in str(config) for name in ("QF1", "bus1", "incomer1"))


def mangled(document, chance):
    """A copy with one part, at any depth, dropped or replaced by something of another shape."""
    parent = document = copy.deepcopy(document)
    while True:
        key = chance.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        if not parent[key] or not isinstance(parent[key], dict | list) or chance.random() < 0.25:
            break
        parent = parent[key]
    if chance.random() < 0.2:
        del parent[key]
    else:
        parent[key] = chance.choice([None, "", "x", -1, 1e99, True, [], ["Q1"], [[1]], {}, {"a": {"b": 1}}, "a.b"])
    return document


@pytest.mark.parametrize("seed", range(2))
def test_mangled_files_load_or_are_refused_but_never_crash(tmp_path, seed):
    chance, refused = random.Random(seed), 0
    topology = yaml.safe_load(SHIPPED.read_bytes())
    scenario = yaml.safe_load(shipped_scenarios()["substation-10kv/make-fails-1"].read_bytes())
    scenario["topology"] = "t.yaml"
    for attempt in range(30):
        documents = (mangled(topology, chance), scenario) if attempt % 3 else (topology, mangled(scenario, chance))
        for name, document in zip(("t.yaml", "s.yaml"), documents, strict=True):
            (tmp_path / name).write_text(yaml.safe_dump(document), encoding="utf-8")
        try:
            load_scenario(tmp_path / "s.yaml")
        except InputError:
            refused += 1
    assert refused > 15
