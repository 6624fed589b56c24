"""A process for each terminal."""

import json
import os
import secrets
import subprocess
import sys
import threading
from collections.abc import AsyncIterator, Collection, Iterable, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager, suppress

from rzalab.base.errors import RunError
from rzalab.base.mqtt import Broker
from rzalab.bench.runtimes.base import Runtime
from rzalab.bench.runtimes.bus import Bus
from rzalab.bench.runtimes.embedded_broker import embedded_broker

START_METHOD = "fork" if sys.platform == "linux" else "spawn"

_EXIT_SECONDS = 5
# A terminal's arrays are tiny; a pool of BLAS threads would only cost memory and make forking unsafe.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "PYTHONUTF8": "1"}


class _Processes:
    """What the launcher has told of the terminals."""

    def __init__(self) -> None:
        self._outputs: dict[str, str] = {}
        self._endings: dict[str, str] = {}
        self._unattributed = ""
        self._launcher_gone = False

    def follow(self, lines: Iterable[bytes]) -> None:
        for line in lines:
            news = None
            with suppress(ValueError):
                news = json.loads(line)
            match news:
                case {"terminal": name, "output": output}:
                    self._outputs[name] = output
                case {"terminal": name, "exit": code}:
                    self._endings[name] = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
                case _:
                    self._unattributed = line.decode(errors="replace").strip()
        self._launcher_gone = True

    def ending(self, terminal: str) -> str | None:
        return self._endings.get(terminal, "ended with its launcher" if self._launcher_gone else None)

    def last_output(self, terminal: str) -> str:
        return self._outputs.get(terminal, self._unattributed)


@contextmanager
def _launched(fleet: _Processes, terminals: Collection[str], broker: Broker, run: str) -> Iterator[None]:
    try:
        # In a group of its own, so that Ctrl-C reaches only the bench, which then cleans up.
        launcher = subprocess.Popen(
            [sys.executable, "-P", "-m", "rzalab.terminal.launcher", START_METHOD, str(broker), run, *terminals],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | _ENVIRONMENT | broker.environment(),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    except OSError as error:
        raise RunError(f"cannot start the terminals' processes: {error.strerror}") from None
    assert launcher.stdin
    follower = threading.Thread(target=fleet.follow, args=(launcher.stdout,), daemon=True)
    follower.start()
    with launcher:
        try:
            yield
        finally:
            launcher.stdin.close()
            follower.join(_EXIT_SECONDS)
            launcher.kill()


@asynccontextmanager
async def in_processes(terminals: Collection[str], broker: Broker | None) -> AsyncIterator[Runtime]:
    async with AsyncExitStack() as stack:
        broker = broker or await stack.enter_async_context(embedded_broker())
        run, fleet = secrets.token_hex(6), _Processes()
        bus = Bus(broker, run, fleet)
        await stack.enter_async_context(bus.connected(terminals))
        stack.enter_context(_launched(fleet, terminals, broker, run))
        yield bus
