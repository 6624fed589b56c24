"""The manual's examples run, and its references leave nothing out."""

import inspect
import re
from pathlib import Path

import pytest

import rzalab
from rzalab.base.profile import Profile
from rzalab.base.schema import Schema
from rzalab.model import cells, expectations, network, panel, scenario, steps, topology
from rzalab.model.schemes import KINDS
from rzalab.model.schemes.sections import Section
from rzalab.model.vocabulary import SIGNALS
from rzalab.terminal.devices import DEVICES
from rzalab.terminal.logic.programmable import Rule

ROOT = Path(__file__).resolve().parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("[!.]*/*.md"), *ROOT.glob("topologies/*/*.md")])


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", read(page), re.DOTALL)


def unmentioned(names, page):
    text = read(page)
    return sorted(name for name in names if not re.search(rf"`[^`\n]*\b{name}\b[^`\n]*`", text))


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
async def test_python_example_passes(page):
    names = {}
    exec(examples(page, "python")[0], names)
    (test,) = [value for name, value in names.items() if name.startswith("test_")]
    await test()


async def test_format_examples_work(write):
    feeder, transfer = examples("docs/formats.md", "yaml")
    assert (await rzalab.run_scenario(write("scenario.yaml", transfer))).passed
    async with rzalab.Lab(write("feeder.yaml", feeder)) as lab:
        lab.fault("C")
        await lab.run_for("1s")
    assert not lab.breaker("Q").closed


def test_format_reference_has_every_key_verb_and_signal():
    modules = (cells, expectations, network, panel, scenario, steps, topology)
    classes = {Rule} | {one for module in modules for _, one in inspect.getmembers(module, inspect.isclass)}
    schemas = [one for one in classes - {Profile} if issubclass(one, Schema)]
    keys = {field.alias or name for schema in schemas for name, field in schema.model_fields.items()}
    signals = {name for names in SIGNALS.values() for name in names}
    assert unmentioned(keys - {"terminals"} | set(steps.VERBS) | signals, "docs/formats.md") == []


def test_scheme_pages_have_every_kind_and_key():
    names = {*KINDS, *(name for schema in (*KINDS.values(), Section) for name in schema.model_fields)}
    assert unmentioned(unmentioned(names, "docs/schemes.md"), "docs/arc.md") == []


def test_device_reference_has_every_setting_and_output():
    functions = {slot.function for device in DEVICES.values() for slot in device.functions.values()}
    names = {name for function in functions for name in (*function.schema.model_fields, *function.outputs)}
    assert unmentioned(names, "docs/devices.md") == []


def test_assumptions_page_gives_the_real_defaults():
    listed = dict(re.findall(r"^\| `(\w+)` \| (\S+) \|", read("docs/assumptions.md"), re.MULTILINE))
    assert listed.keys() == Profile.model_fields.keys()
    assert Profile.model_validate(listed).model_dump() == Profile().model_dump()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
