import json

import pytest

from tests.support.command import rzalab
from tests.support.panels import FEEDER


def test_run_tells_the_story_in_order_then_the_verdicts(tmp_path):
    done = rzalab("run", "substation-10kv/transfer-and-restore", "--out", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    text = " ".join(done.stdout.split())
    story = ["runtime processes", "grid1 source lost", "ЗМН1", "Q1 opens", "QC closes", "grid1 source returns"]
    for words in [*story, "ВНР", "QC opens", "Q1 closes", "PASS Q1 opens", "expectations held"]:
        assert words in text
        text = text[text.index(words) :]
    assert (tmp_path / "events.jsonl").stat().st_size


def test_failed_expectation_exits_1_and_users_text_stays_text(write):
    write("t.yaml", FEEDER.replace("  Q:", '  "[red]Q:smile:":'))
    scenario = write("s.yaml", "{topology: t.yaml, duration: 1s, expect: [{breaker: '[red]Q:smile:', stays: open}]}")
    done = rzalab("run", scenario)
    assert done.returncode == 1
    assert "FAIL  [red]Q:smile: stays open: closed at 0s" in done.stdout


def test_verbose_timeline_shows_every_change_even_on_an_ascii_console():
    done = rzalab("run", "substation-10kv/transfer-1", "--runtime", "inprocess", "-v", PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert "KL16 rises" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "bad.yaml"], 'bad.yaml:11: loads.x.bus: no bus "CC"; did you mean "C"?'),
        (["check", "bda.yaml"], 'did you mean "bad.yaml"?'),
        (["run", "bad.yaml"], "is a topology; a run needs a scenario"),
        (["run", "substation-10kv"], "substation-10kv is a topology; run one of its scenarios"),
        (["run", "substation-10kv/transfer-1", "--runtime", "proceses"], 'did you mean "processes"?'),
        (["run", "substation-10kv/transfer-1", "--out", "bad.yaml"], "cannot write bad.yaml"),
        (["solve", "substation-10kv", "--phases", "AG"], "say where with --fault"),
        (["solve", "substation-10kv", "--fault", "F1"], "needs a position"),
        (["init", "substation", "copy"], 'did you mean "substation-10kv"?'),
    ],
)
def test_bad_input_exits_2_without_a_traceback(write, tmp_path, arguments, cause):
    write("bad.yaml", FEEDER + "loads: {x: {bus: CC, mw: 1}}")
    done = rzalab(*arguments, cwd=tmp_path)
    assert done.returncode == 2
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_solve_prints_phasors_and_zero_for_a_dead_bus(write):
    file = write("t.yaml", FEEDER)
    solution = json.loads(rzalab("solve", file, "--fault", "L", "--position", "1", "--phases", "AG", "--json").stdout)
    # 5773.5 V behind 2 ohms in every sequence.
    assert solution["breakers"]["Q"] == [pytest.approx([2886.75, -90], abs=0.01), [0, 0], [0, 0]]
    write("t.yaml", FEEDER.replace("to: B}", "to: B, closed: false}"))
    assert rzalab("solve", file).stdout.splitlines()[3].split() == ["C", *["0.0"] * 6]


def test_check_warns_and_still_passes(write):
    done = rzalab("check", write("t.yaml", FEEDER + "cells:\n  bay: {busbar: A}"))
    assert done.returncode == 0
    assert done.stderr.startswith("warning: ")
    assert "t.yaml:12: cells.bay.busbar: no sensor sees this compartment" in done.stderr


def test_list_names_what_run_accepts():
    assert "substation-10kv/transfer-and-restore " in rzalab("list").stdout


def test_init_makes_a_working_copy_and_never_overwrites_it(tmp_path):
    assert rzalab("init", "substation-10kv", "моя ПС", cwd=tmp_path).returncode == 0
    topology = tmp_path / "моя ПС/topology.yaml"
    slower = topology.read_text(encoding="utf-8").replace("    delay: 1s", "    delay: 2s")
    topology.write_text(slower, encoding="utf-8")
    assert rzalab("run", "моя ПС/scenarios/transfer-1.yaml", "--runtime", "inprocess", cwd=tmp_path).returncode == 1
    assert rzalab("init", "substation-10kv", "моя ПС", cwd=tmp_path).returncode == 2
    assert topology.read_text(encoding="utf-8") == slower


def test_expanded_topology_passes_check(write):
    expanded = rzalab("check", "substation-10kv", "--expand").stdout
    assert "avr_restore1: {when: coupler.KL9 and not QC.closed, to: Q1.close}" in expanded
    assert rzalab("check", write("t.yaml", expanded)).returncode == 0
