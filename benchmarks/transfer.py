"""Times the 20 s transfer-and-restore scenario and weighs the terminals' processes.

Each run is made in a new interpreter, so start-up counts everything that a user waits for.
Usage: python benchmarks/transfer.py [RUNTIME...]
"""

import asyncio
import json
import os
import platform
import statistics
import subprocess
import sys
import time

import psutil

SCENARIO = "substation-10kv/transfer-and-restore"
RUNS = 5


async def measure(runtime: str, launched: float) -> dict[str, float]:
    from rzalab.bench.lab import Lab
    from rzalab.bench.scenarios import play
    from rzalab.model.loading import load_scenario

    scenario, substation = load_scenario(SCENARIO)
    async with Lab(substation, runtime=runtime) as lab:
        start_up, began = time.time() - launched, time.perf_counter()
        result = await play(scenario, lab)
        seconds = time.perf_counter() - began
        sizes = [child.memory_info().rss for child in psutil.Process().children(recursive=True)]
    if not result.passed:
        raise SystemExit("the scenario failed, so its time means nothing")
    speed = scenario.duration / 1e6 / seconds
    return {
        "start-up, s": start_up,
        "run, s": seconds,
        "x real time": speed,
        "process, MB": max(sizes, default=0) / 1e6,
    }


def report(runtime: str) -> None:
    # The image is built beforehand, as a user does that only once.
    if runtime == "docker" and subprocess.run([sys.executable, "-m", "rzalab", "image"]).returncode:
        print("docker: not measured")
        return
    runs = []
    for _ in range(RUNS):
        command = [sys.executable, __file__, "--once", runtime, str(time.time())]
        runs.append(json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout))
    print(runtime)
    for figure in runs[0]:
        if any(values := [run[figure] for run in runs]):
            print(f"  {figure:12} {statistics.median(values):8.2f}  ({min(values):.2f} to {max(values):.2f})")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--once"]:
        print(json.dumps(asyncio.run(measure(sys.argv[2], float(sys.argv[3])))))
    else:
        print(f"{SCENARIO}: median of {RUNS} runs, {os.cpu_count()} cores, Python {platform.python_version()}")
        for name in sys.argv[1:] or ["inprocess", "processes", "docker"]:
            report(name)
