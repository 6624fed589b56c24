"""A process for each terminal."""

import os
import secrets
import subprocess
import sys
import tempfile
from collections.abc import AsyncIterator, Collection
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager
from typing import IO

from rzalab.base.errors import RunError
from rzalab.base.mqtt import Broker
from rzalab.bench.runtimes.base import Runtime
from rzalab.bench.runtimes.bus import Bus
from rzalab.bench.runtimes.embedded_broker import embedded_broker

_TAIL_BYTES = 2000
# A terminal's arrays are tiny; a pool of BLAS threads would only cost memory and start-up time.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "PYTHONUTF8": "1"}


class _Processes(ExitStack):
    def __init__(self) -> None:
        super().__init__()
        self._running: dict[str, tuple[subprocess.Popen[bytes], IO[bytes]]] = {}

    def start(self, name: str, broker: Broker, run: str) -> None:
        options = [f"--broker={broker}", f"--run={run}", f"--name={name}", "--attached"]
        try:
            output = self.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            # In a group of its own, so that Ctrl-C reaches only the bench, which then cleans up.
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", "rzalab.terminal", *options],
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=output,
                env=os.environ | _ENVIRONMENT | broker.environment(),
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise RunError(f"cannot start a process for {name}: {error.strerror}") from None
        self.enter_context(process)
        # A terminal has nothing to save, and a hung one would ignore anything gentler.
        self.callback(process.kill)
        self._running[name] = process, output

    def ending(self, terminal: str) -> str | None:
        code = self._running[terminal][0].poll()
        if code is None:
            return None
        return f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"

    def last_output(self, terminal: str) -> str:
        output = self._running[terminal][1]
        output.seek(max(output.seek(0, os.SEEK_END) - _TAIL_BYTES, 0))
        return output.read().decode(errors="replace").strip()


@asynccontextmanager
async def processes(terminals: Collection[str], broker: Broker | None) -> AsyncIterator[Runtime]:
    async with AsyncExitStack() as stack:
        broker = broker or await stack.enter_async_context(embedded_broker())
        run, fleet = secrets.token_hex(6), stack.enter_context(_Processes())
        bus = Bus(broker, run, fleet)
        await stack.enter_async_context(bus.connected(terminals))
        for name in terminals:
            fleet.start(name, broker, run)
        yield bus
