"""The ways to run terminals. They differ only in how the terminal's core is called."""

from contextlib import AbstractAsyncContextManager, nullcontext
from dataclasses import dataclass

from rzalab.base.errors import InputError
from rzalab.base.mqtt import Broker
from rzalab.base.names import Names
from rzalab.bench.runtimes.base import Runtime
from rzalab.bench.runtimes.inprocess import InProcess
from rzalab.bench.runtimes.thread import on_own_thread
from rzalab.model.topology import Topology

RUNTIMES = Names.builtin("runtime", ("inprocess", "processes"))


@dataclass(frozen=True)
class Placement:
    """Where a run's terminals and broker are."""

    runtime: str
    broker: Broker | None

    @classmethod
    def choose(cls, runtime: str, broker: str | None) -> "Placement":
        try:
            runtime = RUNTIMES.resolve(runtime)
        except ValueError as error:
            raise InputError(str(error)) from None
        if broker and runtime == "inprocess":
            raise InputError("the inprocess runtime uses no broker; drop the broker or choose processes")
        return cls(runtime, Broker.parse(broker) if broker else None)

    def start(self, topology: Topology) -> AbstractAsyncContextManager[Runtime]:
        if self.runtime == "inprocess":
            return nullcontext(InProcess(topology.terminals))
        # Imported late: a run in process, and every other command, can do without the broker's library.
        from rzalab.bench.runtimes.processes import in_processes

        return on_own_thread(in_processes(topology.terminals, self.broker))
