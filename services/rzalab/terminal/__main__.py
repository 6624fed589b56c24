"""One terminal, started on its own. It uses argparse, not the command line's libraries, to stay small."""

import argparse
import logging

from rzalab.terminal.service import serve

parser = argparse.ArgumentParser(prog="python -m rzalab.terminal")
parser.add_argument("--broker", required=True)
parser.add_argument("--run", required=True)
parser.add_argument("--name", required=True)
arguments = parser.parse_args()
logging.basicConfig(format="%(message)s")
serve(arguments.broker, arguments.run, arguments.name)
