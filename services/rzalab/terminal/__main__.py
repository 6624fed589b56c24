"""A terminal's container. It is `rzalab terminal` without the command line's libraries, to stay small."""

import argparse
import logging
import signal
import sys
from pathlib import Path

from rzalab.terminal.service import serve

parser = argparse.ArgumentParser(prog="python -m rzalab.terminal")
parser.add_argument("--broker", required=True)
parser.add_argument("--run", required=True)
parser.add_argument("--name", required=True)
parser.add_argument("--health-file", type=Path)
arguments = parser.parse_args()
logging.basicConfig(format="%(message)s", level=logging.INFO)
# A container's first process ignores signals that it has no handler for.
signal.signal(signal.SIGTERM, lambda *_: sys.exit())
serve(arguments.broker, arguments.run, arguments.name, arguments.health_file)
