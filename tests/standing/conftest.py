import pytest

from rzalab.bench.standing import registry
from tests.support.command import alive, wait_for
from tests.support.containers import engine, fleet  # noqa: F401
from tests.support.infrastructure import chain, own_home, run_name, succeeds  # noqa: F401
from tests.support.mosquitto import mosquitto  # noqa: F401


@pytest.fixture
def up(chain, run_name, tmp_path, own_home):  # noqa: F811
    """Brings the chain up, recorded in `lab`. Returns the lab's process and what the command printed."""

    def up(*options):
        done = succeeds("up", chain, "--run", run_name, "--out", tmp_path / "lab", *options)
        return registry.find(run_name).process(), done.stdout + done.stderr

    yield up
    if (entry := registry.standing().get(run_name)) and (process := entry.process()):
        process.resume()
        process.terminate()
        wait_for(lambda: not alive(process))
