import ast
import sys
from pathlib import Path

import pytest

from rzalab import InputError, Lab, RunError
from tests.support.infrastructure import background, succeeds
from tests.support.mosquitto import USER

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
EXTERNAL = {"terminals.two.external": True}


def test_example_terminal_clears_a_fault_and_ends_with_the_run(mosquitto, monkeypatch):
    monkeypatch.setenv("RZALAB_BROKER_USER", USER)
    example = [sys.executable, EXAMPLES / "own_terminal.py"]
    with background("127.0.0.1", mosquitto.port, "my run", "feeder1", command=example) as terminal:
        done = succeeds("run", EXAMPLES / "own-terminal.yaml", "--broker", mosquitto.url, "--run", "my run")
        assert terminal.wait(60) == 0
    assert "PASS  QF1 opens" in done.stdout


def test_example_terminal_imports_nothing_of_rzalab():
    tree = ast.parse((EXAMPLES / "own_terminal.py").read_text(encoding="utf-8"))
    modules = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    modules += [alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names]
    assert {module.split(".")[0] for module in modules} - sys.stdlib_module_names == {"paho", "msgpack"}


async def test_terminal_restarted_mid_run_says_that_it_lost_its_state(mosquitto, chain):
    command = ["terminal", "two", "--broker", mosquitto.url, "--run", "r"]
    with background(*command) as first:
        async with Lab(chain, runtime="processes", broker=mosquitto.url, run="r", set=EXTERNAL, timeout="1min") as lab:
            first.kill()
            lab.close("S")
            with background(*command), pytest.raises(RunError, match=r"two failed: it was restarted .* lost its state"):
                await lab.run_for("1s")


@pytest.mark.parametrize(("runtime", "need"), [("inprocess", "the runtime processes"), ("processes", "a broker")])
def test_external_terminal_needs_a_broker_that_it_can_reach(chain, runtime, need):
    with pytest.raises(InputError, match=f'"two" is an external terminal, so the run needs {need}'):
        Lab(chain, runtime=runtime, set=EXTERNAL)
