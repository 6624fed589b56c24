"""What the tests of brokers, containers and standing labs share."""

import asyncio
import os
import secrets
import shutil
import socket
import subprocess
from contextlib import contextmanager

import psutil
import pytest

from rzalab import run_scenario
from rzalab.base import broker
from tests.support.command import COMMAND, rzalab, wait_for
from tests.support.panels import RELAY_CHAIN

TRIPPED = '"source": "Q", "name": "closed", "value": false'


def unavailable(reason):
    """CI must have everything, so there a skip would hide a broken machine."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def program(name):
    # Debian keeps Mosquitto where an ordinary user's PATH does not look.
    return shutil.which(name) or shutil.which(name, path="/usr/sbin") or unavailable(f"{name} is not installed")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def text_of(path):
    return path.read_text(encoding="utf-8") if path.exists() else ""


def succeeds(*arguments, **options):
    done = rzalab(*arguments, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def inprocess_log(scenario, folder):
    asyncio.run(run_scenario(scenario, out=folder / "inprocess"))
    return (folder / "inprocess/events.jsonl").read_bytes()


@contextmanager
def background(*arguments, command=COMMAND):
    """A command that is ended with the block, if it still runs."""
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([*command, *map(str, arguments)], env=environment, **pipes) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(60)
            finally:
                process.kill()


def descendant(pid, name):
    return next(child for child in psutil.Process(pid).children(recursive=True) if child.name() == name)


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """Keeps the user's labs and broker credentials out of the test."""
    monkeypatch.setenv("RZALAB_HOME", str(tmp_path / "home"))
    for variable in (broker.USER, broker.PASSWORD, broker.PASSWORD_FILE, broker.CA_FILE):
        monkeypatch.delenv(variable, raising=False)


@pytest.fixture
def run_name():
    return f"test-{secrets.token_hex(4)}"


@pytest.fixture
def chain(write):
    """Closing the switch S trips Q through the terminals `one` and `two`."""
    return write("chain.yaml", RELAY_CHAIN)


@pytest.fixture
def trip(write, chain):
    return write("trip.yaml", "{topology: chain.yaml, duration: 1s, steps: [{at: 5ms, do: close, target: S}]}")


@pytest.fixture
def endless_run(write, trip, tmp_path, run_name):
    """Starts `rzalab run` on a scenario that outlasts the test, and by default waits until Q has tripped."""
    scenario = write("endless.yaml", trip.read_text().replace("1s", "24h"))

    @contextmanager
    def start(*options, until=lambda: TRIPPED in text_of(tmp_path / "events.jsonl")):
        with background("run", scenario, "--exhaustive", "--run", run_name, "--out", tmp_path, *options) as bench:
            wait_for(lambda: bench.poll() is not None or until(), 120)
            assert bench.poll() is None, bench.communicate()
            yield bench

    return start
