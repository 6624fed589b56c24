"""The ways to run terminals. They differ only in how the terminal's core is called."""

from contextlib import AbstractAsyncContextManager, nullcontext

from rzalab.bench.runtimes.base import Runtime
from rzalab.bench.runtimes.inprocess import InProcess
from rzalab.bench.runtimes.networked import on_a_bus
from rzalab.bench.runtimes.placement import Placement
from rzalab.bench.runtimes.thread import on_own_thread


def start_runtime(placement: Placement) -> AbstractAsyncContextManager[Runtime]:
    if placement.runtime == "inprocess":
        return nullcontext(InProcess(placement.local))
    return on_own_thread(on_a_bus(placement))
