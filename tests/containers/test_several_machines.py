"""Container networks stand in for machines."""

import secrets
import shlex

import pytest

from rzalab.bench.runtimes.containers import recipe
from tests.support.command import wait_for
from tests.support.infrastructure import background, inprocess_log, text_of
from tests.support.mosquitto import write_certificates

PASSWORD = secrets.token_hex(8)


@pytest.fixture
def site(engine, fleet, run_name):
    return lambda name: engine.networks.create(f"{run_name}-{name}", internal=True, labels=fleet.labels)


@pytest.fixture
def machine(engine, fleet, run_name, tmp_path):
    def start(name, network, *command):
        return engine.containers.run(
            recipe.IMAGE,
            list(command),
            name=f"{run_name}-{name}",
            network=network.name,
            environment={"RZALAB_BROKER_PASSWORD": PASSWORD},
            volumes=[f"{tmp_path}:/data"],
            user=tmp_path.stat().st_uid or "0",
            labels=fleet.labels,
            detach=True,
        )

    return start


def test_external_terminal_joins_from_another_network(engine, fleet, site, machine, trip, write, run_name, tmp_path):
    write("external.yaml", trip.read_text().replace("steps:", "set: {terminals.two.external: true}, steps:"))
    here, there = site("here"), site("there")
    broker = engine.containers.run(
        recipe.IMAGE,
        recipe.BROKER_COMMAND,
        name=f"{run_name}-broker",
        network=here.name,
        environment={"RZALAB_BROKER_PASSWORD": PASSWORD},
        labels=fleet.labels,
        detach=True,
    )
    there.connect(broker)
    wait_for(lambda: broker.exec_run("env XDG_CONFIG_HOME=/tmp mosquitto_sub -t health -E").exit_code == 0)

    bench = machine("bench", here, "rzalab", "run", "external.yaml", f"--broker=mqtt://rzalab@{broker.name}", "--out=.")
    invitation = wait_for(lambda: bench.logs(stdout=False)).decode()
    assert invitation.startswith("Waiting for the external terminal two: rzalab terminal two ")
    terminal = machine("two", there, *shlex.split(invitation.partition(": ")[2]))
    for container in (bench, terminal):
        assert container.wait(timeout=120)["StatusCode"] == 0, container.logs()
    assert (tmp_path / "events.jsonl").read_bytes() == inprocess_log(trip, tmp_path)


def test_containers_reach_an_existing_broker_over_tls(
    fleet, site, machine, trip, write, run_name, tmp_path, monkeypatch
):
    network = site("plant")
    broker = machine("mosquitto", network, "sleep", "infinity")
    broker.reload()
    address = broker.attrs["NetworkSettings"]["Networks"][network.name]["IPAddress"]
    authority = write_certificates(tmp_path, address)
    authority.chmod(0o644)
    write("tls.conf", "user root\nlistener 8883\ncertfile server.pem\nkeyfile server.pem\npassword_file users\n")
    broker.exec_run(["mosquitto_passwd", "-c", "-b", "users", "engineer", PASSWORD])
    broker.exec_run(["sh", "-c", "mosquitto -c tls.conf 2>tls.log"], detach=True)
    wait_for(lambda: "running" in text_of(tmp_path / "tls.log"))
    monkeypatch.setenv("RZALAB_BROKER_PASSWORD", PASSWORD)
    monkeypatch.setenv("RZALAB_BROKER_CA_FILE", str(authority))

    options = [f"--broker=mqtts://engineer@{address}", "--run", run_name, "--out", tmp_path]
    with background("run", trip, "--runtime=docker", *options) as bench:
        # Docker keeps its networks apart, so this stands for the route to another machine.
        for terminal in ("one", "two"):
            wait_for(lambda name=terminal: (container := fleet.container(name)) and container.status == "running")
            network.connect(fleet.container(terminal))
        output = "".join(bench.communicate(timeout=120))
    assert bench.returncode == 0, output
    assert PASSWORD not in output
    assert (tmp_path / "events.jsonl").read_bytes() == inprocess_log(trip, tmp_path)
