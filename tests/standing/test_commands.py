"""`rzalab up`, `inject`, `watch` and `down`."""

import inspect
import subprocess
import sys
import time

import pytest
import yaml

from rzalab.cli.standing import inject
from rzalab.model.steps import VERBS
from tests.support.command import alive, rzalab, wait_for
from tests.support.infrastructure import TRIPPED, background, descendant, inprocess_log, program, succeeds, text_of

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses a POSIX shell, or finds terminals by name")


@pytest.mark.parametrize("runtime", ["inprocess", "processes", "docker"])
def test_what_is_injected_is_watched_and_replays_to_the_same_log(request, up, tmp_path, runtime):
    fleet = request.getfixturevalue("fleet") if runtime == "docker" else None
    lab, _ = up("--runtime", runtime)
    family = [lab, *lab.children(recursive=True)]
    with background("watch", "Q.closed") as watch:
        assert watch.stdout.readline().endswith("Q.closed = true\n")
        # It outlasts the lab, so its undoing must not upset the replay.
        succeeds("inject", "fault", "L", "--position=0.5", "--phases=AG", "--resistance=5", "--for=1h")
        assert succeeds("inject", "close", "S").stdout.startswith("close S at ")
        assert watch.stdout.readline().endswith("Q.closed = false\n")
        scenario = succeeds("down").stdout.partition("rzalab run ")[2].strip()
        assert watch.communicate(timeout=60)[1].endswith("the lab is down\n")
    assert watch.returncode == 0
    assert not any(map(alive, family))
    assert not fleet or fleet.remains() == []
    assert [step["do"] for step in yaml.safe_load(text_of(tmp_path / "lab/scenario.yaml"))["steps"]] == [
        "fault",
        "close",
    ]
    assert inprocess_log(scenario, tmp_path) == (tmp_path / "lab/events.jsonl").read_bytes()


def test_inject_has_an_option_for_every_key_of_every_verb():
    keys = {key for step in VERBS.values() for key in step.model_fields} - {"at", "do"}
    assert keys <= set(inspect.signature(inject).parameters)


def test_slips_are_refused_with_a_hint_and_the_lab_stands(up, chain, run_name):
    up("--runtime=inprocess")
    slips = {
        ("inject", "opne", "Q"): 'did you mean "open"?',
        ("inject", "open", "Q", "--run", f"{run_name}x"): f'did you mean "{run_name}"?',
        ("watch", "Q.closde"): 'did you mean "Q.closed"?',
        ("up", chain, "--run", run_name): "is already up",
    }
    for command, hint in slips.items():
        done = rzalab(*command)
        assert (done.returncode, hint in done.stderr) == (2, True), done.stderr
    assert succeeds("watch", "--once", "Q.closed").stdout.endswith("Q.closed = true\n")


def test_command_without_a_lab_says_how_to_start_one():
    done = rzalab("down")
    assert done.returncode == 2
    assert "start one with `rzalab up`" in done.stderr


def test_earlier_recording_is_not_overwritten(chain, write, tmp_path):
    write("scenario.yaml", "precious")
    done = rzalab("up", chain, "--out", tmp_path)
    assert done.returncode == 2
    assert text_of(tmp_path / "scenario.yaml") == "precious"


def test_lab_that_cannot_start_passes_its_reason_on(chain, mosquitto, tmp_path):
    done = rzalab("up", chain, "--broker", mosquitto.url, "--out", tmp_path, RZALAB_BROKER_PASSWORD="wrong")
    assert done.returncode == 3
    assert "Not authorized" in done.stdout + done.stderr


@linux_only
def test_printed_mosquitto_sub_command_reads_the_labs_own_broker(up):
    program("mosquitto_sub")
    _, welcome = up()
    command = welcome.splitlines()[-1].replace("signal/+/+", "signal/Q/closed")
    seen = subprocess.check_output(f"{command} -C 1 -W 60", shell=True, text=True)
    assert seen.endswith('/signal/Q/closed {"t_us": 0, "source": "Q", "name": "closed", "value": true}\n')


def test_lab_says_when_it_lags_and_when_it_has_caught_up(up, mosquitto, tmp_path):
    lab, _ = up("--runtime=inprocess", "--broker", mosquitto.url)
    with background("watch", "Q.closed") as watch:
        watch.stdout.readline()
        lab.suspend()
        # What is tested is the wall clock.
        time.sleep(1.5)
        lab.resume()
        assert watch.stderr.readline().endswith(" s behind the wall clock\n")
        assert watch.stderr.readline() == "the lab has caught up\n"
    assert "behind the wall clock" in text_of(tmp_path / "lab/lab.log")


@linux_only
def test_dead_terminal_is_noticed_while_nothing_happens_and_the_recording_replays(up, tmp_path):
    lab, _ = up()
    succeeds("inject", "close", "S")
    wait_for(lambda: TRIPPED in text_of(tmp_path / "lab/events.jsonl"))
    with background("watch", "Q.closed") as watch:
        watch.stdout.readline()
        descendant(lab.pid, "two").kill()
        assert "two was killed by signal 9" in watch.communicate(timeout=60)[1]
    assert watch.returncode == 3
    wait_for(lambda: not alive(lab))
    assert "two was killed by signal 9" in text_of(tmp_path / "lab/lab.log")
    assert inprocess_log(tmp_path / "lab/scenario.yaml", tmp_path) == (tmp_path / "lab/events.jsonl").read_bytes()


def test_watch_gives_up_on_a_lab_that_was_killed(up):
    lab, _ = up("--runtime=inprocess")
    with background("watch", "Q.closed", "--timeout=3s") as watch:
        watch.stdout.readline()
        lab.kill()
        assert "has not answered for 3 s" in watch.communicate(timeout=60)[1]
    assert watch.returncode == 3
