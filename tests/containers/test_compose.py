import os
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from tests.support.command import rzalab, wait_for
from tests.support.infrastructure import free_port, inprocess_log, program, succeeds
from tests.support.panels import RELAY_CHAIN

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def compose(engine, run_name, tmp_path):
    """Runs the Compose tool on the test's `compose.yaml`. COMPOSE names another build of it to try."""
    tool = os.environ.get("COMPOSE") or program("docker-compose")
    environment = {**os.environ, "RZALAB_PORT": str(free_port())}

    def compose(*arguments):
        command = [tool, "-p", run_name, "-f", tmp_path / "compose.yaml", *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=300)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    yield compose
    compose("down", "--volumes")


def test_ready_file_is_current():
    ready = (ROOT / "compose/substation-10kv.yaml").read_text(encoding="utf-8")
    remedy = "rzalab compose substation-10kv --out compose/substation-10kv.yaml"
    assert succeeds("compose", "substation-10kv").stdout == ready, remedy


def test_compose_accepts_the_ready_file(compose, tmp_path):
    shutil.copy(ROOT / "compose/substation-10kv.yaml", tmp_path / "compose.yaml")
    assert {"broker", "bench", "incomer1"} <= set(compose("config", "--services").split())


def test_own_topology_with_odd_names_comes_up_healthy_is_worked_and_goes_down_clean(
    compose, engine, run_name, write, tmp_path
):
    name = "-Ввод $HOME +1/#2"
    text = RELAY_CHAIN.replace("  one:", f'  "{name}":').replace("to: one.DI5", f'to: "{name}.DI5"')
    text = text.replace("when: one.KL2", f"""when: '"{name}".KL2'""").replace("two", "broker")
    topology = write("моя $подстанция.yaml", text)
    topology.chmod(0o644)
    succeeds("compose", topology, "--out", tmp_path / "compose.yaml")
    ours = {"label": f"com.docker.compose.project={run_name}"}

    compose("up", "-d")
    wait_for(lambda: [one.health for one in engine.containers.list(all=True, filters=ours)] == ["healthy"] * 4, 120)
    ports = [port for one in engine.containers.list(filters=ours) for port in one.ports.values()]
    assert [binding["HostIp"] for port in ports for binding in port] == ["127.0.0.1"]
    assert "close S at " in compose("exec", "-T", "bench", "rzalab", "inject", "close", "S")
    wait_for(lambda: "= false" in compose("exec", "-T", "bench", "rzalab", "watch", "--once", "Q.closed"))

    compose("stop")
    stopped = engine.containers.list(all=True, filters=ours)
    assert [one.attrs["State"]["ExitCode"] for one in stopped] == [0] * 4
    bench = compose("ps", "--all", "-q", "bench").strip()
    subprocess.run([program("docker"), "cp", f"{bench}:/data/labs", tmp_path], check=True)
    (recording,) = (tmp_path / "labs").iterdir()
    assert inprocess_log(recording / "scenario.yaml", tmp_path) == (recording / "events.jsonl").read_bytes()

    compose("down", "--volumes")
    assert engine.containers.list(all=True, filters=ours) == []
    assert engine.networks.list(filters=ours) == engine.volumes.list(filters=ours) == []


def test_external_terminal_gets_no_service(write):
    topology = write("external.yaml", RELAY_CHAIN.replace("two: {", "two: {external: true, "))
    assert list(yaml.safe_load(succeeds("compose", topology).stdout)["services"]) == ["broker", "bench", "one"]


def test_file_of_the_users_own_is_not_overwritten(chain):
    done = rzalab("compose", chain, "--out", chain)
    assert done.returncode == 2
    assert chain.read_text(encoding="utf-8") == RELAY_CHAIN
