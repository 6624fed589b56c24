import asyncio
import signal

import pytest
from docker.models.containers import Container

from rzalab import InputError, Lab
from tests.support.command import rzalab, wait_for
from tests.support.infrastructure import TRIPPED, inprocess_log, succeeds, text_of


def test_shipped_substation_gives_the_same_log_and_leaves_nothing(fleet, run_name, tmp_path):
    scenario = "substation-10kv/transfer-and-restore"
    done = succeeds("run", scenario, "--runtime=docker", "--run", run_name, "--out", tmp_path)
    assert (tmp_path / "events.jsonl").read_bytes() == inprocess_log(scenario, tmp_path)
    assert "Starting Mosquitto" in done.stderr
    assert "Started incomer1 (" in done.stderr
    assert fleet.remains() == []


async def test_containers_are_confined_and_only_a_locked_broker_is_published_on_loopback(fleet, chain, run_name):
    async with Lab(chain, runtime="docker", run=run_name):
        broker, one, two = map(fleet.container, ("broker", "one", "two"))
        for container in (broker, one, two):
            limits = container.attrs["HostConfig"]
            assert limits["ReadonlyRootfs"]
            assert limits["Memory"] == 128 * 2**20
            assert limits["CapDrop"] == ["ALL"]
            assert container.exec_run("id -u").output == b"65534\n"
        assert b"Read-only" in one.exec_run("touch /data/file").output
        assert [binding["HostIp"] for binding in broker.ports["1883/tcp"]] == ["127.0.0.1"]
        assert b"not authorised" in broker.exec_run("mosquitto_sub -t x -E").output
        assert one.ports == two.ports == {}
        private = [network.name for network in fleet.networks() if network.attrs["Internal"]]
        assert list(one.attrs["NetworkSettings"]["Networks"]) == private


@pytest.mark.parametrize("moment", ["starting", "running"])
def test_ctrl_c_removes_everything(fleet, endless_run, moment):
    early = {"until": fleet.containers} if moment == "starting" else {}
    with endless_run("--runtime=docker", **early) as bench:
        bench.send_signal(signal.SIGINT)
        _, errors = bench.communicate(timeout=120)
    assert bench.returncode == 3
    assert errors.endswith("Removing the containers\nthe run could not finish: it was interrupted\n")
    assert fleet.remains() == []


def test_next_run_removes_what_a_killed_bench_left(fleet, endless_run, trip):
    with endless_run("--runtime=docker") as bench:
        assert fleet.remains()
        bench.kill()
    succeeds("run", trip, "--runtime=docker")
    # Another test's run may have begun the sweep first.
    wait_for(lambda: not fleet.remains())


@pytest.mark.parametrize(
    ("how", "complaint"), [("kill", "exited with code 137"), ("pause", "has not answered for 5 s")]
)
def test_dead_or_hung_container_is_named_and_everything_is_removed(fleet, endless_run, tmp_path, how, complaint):
    with endless_run("--runtime=docker", "--timeout=5s") as bench:
        getattr(fleet.container("two"), how)()
        _, errors = bench.communicate(timeout=120)
    assert bench.returncode == 3
    assert f"two {complaint} (virtual time " in errors
    assert "connected to mqtt://" in errors.partition("its last output: ")[2]
    assert TRIPPED in text_of(tmp_path / "events.jsonl")
    assert fleet.remains() == []


async def test_unplugged_containers_and_a_restarted_broker_only_delay_the_run(fleet, chain, run_name):
    async with Lab(chain) as calm, Lab(chain, runtime="docker", run=run_name, timeout="2min") as lab:
        broker, two = fleet.container("broker"), fleet.container("two")
        (network,) = [network for network in fleet.networks() if network.attrs["Internal"]]

        async def run_through(verb, container, fail, mend):
            complaints = two.logs().count(b"no connection")
            fail(container)
            for each in (calm, lab):
                getattr(each, verb)("S")
            running = asyncio.gather(calm.run_for("1s"), lab.run_for("1s"))
            await asyncio.to_thread(wait_for, lambda: two.logs().count(b"no connection") > complaints)
            assert not running.done()
            mend(container)
            await running

        await run_through("close", two, network.disconnect, network.connect)
        await run_through("open", broker, network.disconnect, network.connect)
        await run_through("close", broker, Container.stop, Container.start)
    assert lab.events == calm.events
    assert not lab.breaker("Q").closed


def test_missing_engine_gets_one_line_that_points_to_processes(trip, tmp_path):
    done = rzalab("run", trip, "--runtime=docker", DOCKER_HOST=f"unix://{tmp_path}/none")
    assert done.returncode == 3
    (line,) = done.stderr.splitlines()
    assert line.endswith("no Docker engine is running; to do without containers, use --runtime processes")


async def test_loopback_broker_is_refused_for_containers(chain):
    with pytest.raises(InputError, match="localhost is the container itself"):
        await Lab(chain, runtime="docker", broker="mqtt://localhost").__aenter__()
