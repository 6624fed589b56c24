"""Starts a process for each terminal: `python -m rzalab.terminal.launcher METHOD BROKER RUN NAME...`.

Importing the libraries is most of a terminal's start-up, so with the `fork` method it is done once.
What the terminals log and how they end goes to standard output, as JSON lines. They all end when
standard input closes, which it does however the bench dies.
"""

import gc
import json
import logging
import multiprocessing
import os
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from pathlib import Path

from rzalab.terminal.config import Config
from rzalab.terminal.service import serve

_LONGEST_OUTPUT = 600
"""Keeps a line within what a pipe writes in one piece."""


def _tell(terminal: str, **news: object) -> None:
    os.write(sys.stdout.fileno(), (json.dumps({"terminal": terminal, **news}) + "\n").encode())


class _ToBench(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _tell(multiprocessing.current_process().name, output=self.format(record)[-_LONGEST_OUTPUT:])


def _exit_with_launcher() -> None:
    if launcher := multiprocessing.parent_process():
        launcher.join()
        os._exit(0)


def _run_terminal(broker: str, run: str, name: str) -> None:
    threading.Thread(target=_exit_with_launcher, daemon=True).start()
    logging.basicConfig(format="%(message)s", handlers=[_ToBench()])
    logging.getLogger("rzalab").setLevel(logging.INFO)
    # Lets ps and top tell the terminals apart, where the system allows it.
    with suppress(OSError):
        Path("/proc/self/comm").write_bytes(name.encode())
    try:
        serve(broker, run, name)
    except Exception as error:
        # A traceback on the shared standard error would not say whose it is.
        logging.error("%r", error)
        sys.exit(1)


def _report_endings(processes: list[BaseProcess]) -> None:
    running = {process.sentinel: process for process in processes}
    while running:
        ended = wait(running)
        for process in [running.pop(sentinel) for sentinel in list(running) if sentinel in ended]:
            process.join()
            with suppress(OSError):
                _tell(process.name, exit=process.exitcode)


def main(method: str, broker: str, run: str, *names: str) -> None:
    Config.model_rebuild()
    # Otherwise each child's collector touches, and so copies, every page it shares with the others.
    gc.freeze()
    multiprocessing.set_start_method(method)
    processes: list[BaseProcess] = [
        multiprocessing.Process(target=_run_terminal, args=(broker, run, name), name=name) for name in names
    ]
    for process in processes:
        process.start()
    reporter = threading.Thread(target=_report_endings, args=(processes,))
    reporter.start()
    sys.stdin.buffer.read()
    # A terminal has nothing to save, and a hung one would ignore anything gentler.
    for process in processes:
        process.kill()
    reporter.join()


if __name__ == "__main__":
    main(*sys.argv[1:])
