"""The Docker engine with a current image, and what a run has in it."""

import os
from contextlib import closing

import docker
import pytest

from tests.support.infrastructure import succeeds, unavailable


@pytest.fixture(scope="session")
def engine(tmp_path_factory):
    try:
        client = docker.from_env()
    except docker.errors.DockerException:
        unavailable("no Docker engine is running")
    fcntl = pytest.importorskip("fcntl", reason="the container tests need POSIX signals and locks")
    folder = tmp_path_factory.getbasetemp()
    # The first of pytest-xdist's workers builds the image, and the others find it current.
    with ((folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder) / "image.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        succeeds("image")
    with closing(client):
        yield client


class Fleet:
    """Everything that bears one run's label."""

    def __init__(self, engine, run):
        self._engine, self.labels = engine, {"rzalab.run": run}
        self._filters = {"label": f"rzalab.run={run}"}

    def containers(self):
        return self._engine.containers.list(all=True, filters=self._filters, ignore_removed=True)

    def networks(self):
        return self._engine.networks.list(filters=self._filters)

    def container(self, service):
        return next((one for one in self.containers() if one.name.endswith(f"-{service}")), None)

    def remains(self):
        return [one.name for one in self.containers() + self.networks()]


@pytest.fixture
def fleet(engine, run_name):
    yield (fleet := Fleet(engine, run_name))
    for container in fleet.containers():
        container.remove(force=True)
    for network in fleet.networks():
        network.remove()
