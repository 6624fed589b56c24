"""The process of one terminal. It uses argparse, not the command line's libraries, to stay small."""

import argparse
import logging
import os
import sys
import threading

from rzalab.base.mqtt import Broker, selector_runner
from rzalab.terminal.service import Service


def _exit_when_input_closes() -> None:
    """The pipe closes however the bench dies, on every operating system, so no terminal outlives it."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m rzalab.terminal")
    parser.add_argument("--broker", required=True)
    parser.add_argument("--run", required=True)
    parser.add_argument("--name", required=True)
    parser.add_argument("--attached", action="store_true", help="exit when standard input closes")
    arguments = parser.parse_args()
    logging.basicConfig(format="%(message)s")
    if arguments.attached:
        threading.Thread(target=_exit_when_input_closes, daemon=True).start()
    with selector_runner() as runner:
        runner.run(Service(Broker.parse(arguments.broker), arguments.run, arguments.name).run())


if __name__ == "__main__":
    main()
