"""Where a run's terminals and broker are."""

import secrets
from dataclasses import dataclass

from rzalab.base.broker import Broker
from rzalab.base.errors import InputError, as_input_error
from rzalab.base.names import Names, quoted
from rzalab.base.units import SECOND, parse_time
from rzalab.model.topology import Topology, check_name

DEFAULT_TIMEOUT = "20s"

_RUNTIMES = Names.builtin("runtime", ("inprocess", "processes", "docker", "external"))


@dataclass(frozen=True)
class Placement:
    runtime: str
    broker: Broker | None
    """None if the run starts its own, or needs none."""
    run: str
    """The name that scopes the run's topics."""
    timeout: float
    """Wall-clock seconds that a terminal or the broker may be silent."""
    local: tuple[str, ...]
    external: tuple[str, ...]
    """The terminals that someone else starts."""

    @classmethod
    def choose(
        cls, topology: Topology, runtime: str, broker: str | None, run: str | None, timeout: object
    ) -> "Placement":
        with as_input_error():
            runtime, seconds = _RUNTIMES.resolve(runtime), parse_time(timeout) / SECOND
        if seconds < 1:
            raise InputError(f"the timeout is at least 1s, not {quoted(timeout)}")
        external = tuple(name for name, one in topology.terminals.items() if one.external or runtime == "external")
        if external and (runtime == "inprocess" or not broker):
            needs = "the runtime processes or docker" if runtime == "inprocess" else "a broker that it can reach"
            raise InputError(f"{quoted(external[0])} is an external terminal, so the run needs {needs} (--broker URL)")
        if broker and runtime == "inprocess":
            raise InputError("the inprocess runtime uses no broker; drop the broker or choose processes")
        local = tuple(name for name in topology.terminals if name not in external)
        return cls(runtime, Broker.parse(broker) if broker else None, run_name(run), seconds, local, external)


def run_name(given: str | None) -> str:
    with as_input_error():
        return secrets.token_hex(4) if given is None else check_name(given)
