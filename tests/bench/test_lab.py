import inspect
import json
from datetime import timedelta

import pytest

import rzalab
from rzalab import InputError, Lab
from rzalab.model.steps import VERBS
from tests.support.panels import FEEDER, changes


@pytest.fixture
def feeder(write):
    return write("feeder.yaml", FEEDER)


def test_every_verb_is_a_method_with_the_same_keys():
    for verb, schema in VERBS.items():
        parameters = set(inspect.signature(getattr(Lab, verb)).parameters) - {"self"}
        assert parameters | {"at", "do", "for_"} == set(schema.model_fields)


async def test_python_and_a_scenario_file_give_the_same_log():
    async with Lab("substation-10kv") as lab:
        await lab.run_for("1s")
        lab.source_off("grid1", for_=4)
        await lab.run_until(timedelta(seconds=20))
    assert lab.events == (await rzalab.run_scenario("substation-10kv/transfer-and-restore")).events


async def test_currents_and_voltages_are_primary_phasors(feeder):
    async with Lab(feeder) as lab:
        lab.fault("L", position=0.25)
        await lab.run_for("1ms")
    # 5773.5 V behind 1 ohm of source and 0.25 ohm of line.
    assert lab.breaker("Q").currents[0] == pytest.approx(-4618.8j, rel=1e-4)
    assert lab.bus("A").voltages[0] == pytest.approx(1154.7, rel=1e-4)


async def test_equal_faults_end_separately(feeder):
    async with Lab(feeder) as lab:
        lab.fault("C", for_="10ms")
        lab.fault("C", for_="30ms")
        await lab.run_for("1s")
    assert changes(lab.events, "C.fault") == [(0, True), (30, False)]


@pytest.mark.parametrize(("second_lasts", "returns"), [(None, []), ("100ms", [(110, True)]), ("5ms", [(50, True)])])
async def test_overlapping_steps_hold_until_the_last_runs_out(feeder, second_lasts, returns):
    async with Lab(feeder) as lab:
        lab.source_off("grid", for_="50ms")
        await lab.run_for("10ms")
        lab.source_off("grid", for_=second_lasts)
        await lab.run_for("1s")
    assert changes(lab.events, "grid.connected") == [(0, False), *returns]


async def test_clear_removes_every_fault_of_its_target_only(feeder):
    async with Lab(feeder) as lab:
        lab.fault("L", position=0.2, phases="AG")
        lab.fault("L", position=0.9, phases="BC")
        lab.fault("C", phases="AG")
        await lab.run_for("10ms")
        lab.clear("L", for_="10ms")
        await lab.run_for("1s")
    assert changes(lab.events, "L.fault") == [(0, True), (10, False), (20, True)]
    assert changes(lab.events, "C.fault") == [(0, True)]


async def test_acknowledgement_clears_a_latched_led():
    async with Lab("substation-10kv") as lab:
        lab.fault("F1", position=0.5)
        await lab.run_for("5s")
        assert lab.signal("feeder1.VD1")
        assert not lab.signal("feeder1.МТЗ1.работа")
        lab.acknowledge("feeder1")
        await lab.run_for("1s")
        assert not lab.signal("feeder1.VD1")


async def test_mending_one_fuse_leaves_the_other_blown():
    async with Lab("substation-10kv") as lab:
        lab.vt_off("bus1", phases="AB")
        lab.vt_on("bus1", phases="A")
        await lab.run_for("1s")
        assert lab.signal("incomer1.vt_failure.operate")
        lab.vt_on("bus1")
        await lab.run_for("1s")
        assert not lab.signal("incomer1.vt_failure.operate")


@pytest.mark.parametrize(("reversed_", "trips"), [(False, True), (True, False)])
async def test_reversed_ct_turns_a_directional_stage_round(feeder, reversed_, trips):
    terminal = {
        "device": "РС83-АВ3",
        "breaker": "Q",
        "ct": {"at": "Q", "ratio": "500/5", "reversed": reversed_},
        "vt": {"at": "A", "ratio": "10000/100"},
        "settings": {"overcurrent1": {"pickup": 5, "directional": True}},
    }
    async with Lab(feeder, set={"terminals.relay": terminal}) as lab:
        lab.fault("C")
        await lab.run_for("1s")
    assert lab.breaker("Q").closed != trips


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda lab: lab.source_off("gird"), 'no source "gird"; did you mean "grid"?'),
        (lambda lab: lab.fault("L"), "needs a position"),
        (lambda lab: lab.fault("C", phases="A"), "a fault joins two phases"),
        (lambda lab: lab.stick("Q", for_="soon"), "expected a time"),
        (lambda lab: lab.breaker("Q1"), 'no breaker "Q1"; did you mean "Q"?'),
        (lambda lab: lab.signal("Q.close"), 'did you mean "Q.closed"?'),
    ],
)
async def test_mistake_is_refused_at_the_call_and_the_lab_goes_on(feeder, mistake, message):
    async with Lab(feeder) as lab:
        with pytest.raises(InputError) as refusal:
            mistake(lab)
        await lab.run_for("1s")
    assert message in str(refusal.value)
    assert lab.now_us == 1_000_000


async def test_time_cannot_run_backwards(feeder):
    async with Lab(feeder) as lab:
        await lab.run_for(2)
        with pytest.raises(InputError, match="it is already 2s"):
            await lab.run_until("1s")
        with pytest.raises(InputError, match="cannot be negative"):
            await lab.run_for(-1)


async def test_lab_acts_only_inside_its_block(feeder):
    lab = Lab(feeder)
    with pytest.raises(RuntimeError, match="async with"):
        lab.open("Q")
    async with lab:
        pass
    with pytest.raises(RuntimeError, match="closed"):
        await lab.run_for("1s")


async def test_log_file_has_initial_values_then_only_changes_in_order(tmp_path):
    await rzalab.run_scenario("substation-10kv/transfer-1", out=tmp_path / "new" / "folder")
    lines = (tmp_path / "new/folder/events.jsonl").read_text(encoding="utf-8").splitlines()
    assert '{"t_us": 0, "source": "QC", "name": "closed", "value": false}' in lines
    events, last = [json.loads(line) for line in lines], {}
    assert [event["t_us"] for event in events] == sorted(event["t_us"] for event in events)
    for event in events:
        key = event["source"], event["name"]
        assert last[key] != event["value"] if key in last else event["t_us"] == 0
        last[key] = event["value"]
