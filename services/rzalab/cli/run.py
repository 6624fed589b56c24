"""`rzalab run`."""

import asyncio
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from rzalab.base.errors import RunError
from rzalab.base.units import format_time
from rzalab.bench.lab import Lab
from rzalab.bench.runtimes.placement import DEFAULT_TIMEOUT
from rzalab.bench.scenarios import Result, play
from rzalab.bench.verdicts import Verdict
from rzalab.cli.options import BrokerOption, RunOption, RuntimeOption, TimeoutOption
from rzalab.cli.output import Exit, console, counted
from rzalab.cli.timeline import Timeline
from rzalab.model.loading import load_scenario


def run(
    scenario: Annotated[str, typer.Argument(help="A scenario file, or a shipped name from `rzalab list`.")],
    runtime: RuntimeOption = "processes",
    broker: BrokerOption = None,
    run: RunOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
    exhaustive: Annotated[
        bool, typer.Option("--exhaustive", help="Scan every terminal every millisecond; the log is the same.")
    ] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write events.jsonl here.")] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Show every signal in the timeline.")] = False,
) -> None:
    """Run a scenario; print its timeline and a verdict on each expectation."""
    loaded, substation = load_scenario(scenario)
    lab = Lab(
        substation,
        runtime=runtime,
        broker=broker,
        run=run,
        timeout=timeout,
        exhaustive=exhaustive,
        seed=loaded.seed,
        out=out,
    )
    screen = console()
    screen.print(Text(loaded.description.strip() or scenario, "bold"))
    screen.print(f"{counted(len(substation.topology.terminals), 'terminal')}, runtime {runtime}, seed {loaded.seed}\n")

    async def timed() -> tuple[Result, float]:
        async with lab:
            began = time.perf_counter()
            return await play(loaded, lab), time.perf_counter() - began

    try:
        result, seconds = asyncio.run(timed())
    except KeyboardInterrupt:
        raise RunError("it was interrupted") from None
    timeline = Timeline(substation.topology, loaded.steps, verbose=verbose)
    screen.print(Text("\n").join(timeline.lines(result.events)) or "Nothing happened.", end="\n\n")
    for verdict in result.verdicts:
        screen.print(_verdict_line(verdict))
    screen.print(f"{_summary(result.verdicts)}; {format_time(loaded.duration)} simulated in {seconds:.2f}s")
    raise typer.Exit(Exit.PASSED if result.passed else Exit.FAILED)


def _verdict_line(verdict: Verdict) -> Text:
    mark = ("PASS", "green") if verdict.passed else ("FAIL", "bold red")
    return Text.assemble(mark, f"  {verdict.expected}: {verdict.observed}")


def _summary(verdicts: Sequence[Verdict]) -> str:
    held = sum(verdict.passed for verdict in verdicts)
    return f"\n{held} of {counted(len(verdicts), 'expectation')} held" if verdicts else "No expectations"
