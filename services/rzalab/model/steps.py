"""A scenario's steps: one schema for each verb."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from rzalab.base.names import Names, fold, quoted
from rzalab.base.phasors import PHASE_NAMES
from rzalab.base.schema import Schema, in_scope, parsed, reference, reject
from rzalab.base.units import Duration, amount, time_range


def _check_phases(text: str) -> str:
    letters = fold(text)
    if not letters or not set(letters) <= set(PHASE_NAMES) or len(set(letters)) < len(letters):
        raise ValueError(f"expected phases such as A or BC, got {quoted(text)}")
    return letters


def _check_fault_phases(text: str) -> str:
    letters = fold(text)
    if not set(letters) <= {*PHASE_NAMES, "G"} or len(set(letters)) < len(letters):
        raise ValueError(f"expected phases such as AG, BC, BCG or ABC, got {quoted(text)}")
    if len(letters) < 2:
        raise ValueError(f"a fault joins two phases, or a phase and G; got {quoted(text)}")
    return letters


class Fault(Schema):
    """Короткое замыкание: each phase joins a common point through `resistance`; G earths that point."""

    target: Annotated[str, reference("bus, line or compartment")]
    position: Annotated[float, amount("pu", 0, 1)] | None = None
    phases: Annotated[str, AfterValidator(_check_fault_phases)] = "ABC"
    resistance: Annotated[float, amount("ohm", 0)] = 0

    @model_validator(mode="after")
    def _check_position(self) -> Self:
        if (lines := in_scope("lines")) is None:
            return self
        on_line = self.target in lines
        if on_line and self.position is None:
            reject("position", f"a fault on the line {quoted(self.target)} needs a position from 0 to 1")
        if not on_line and self.position is not None:
            reject("position", f"{quoted(self.target)} is not a line, so a fault there has no position")
        return self


class Arc(Fault):
    """Дуговое КЗ: a fault in a compartment that gives light for as long as it draws current."""


class Step(Schema):
    at: Duration
    do: Annotated[str, AfterValidator(lambda verb: _VERB_NAMES.resolve(verb))]
    target: str
    for_: Annotated[int, time_range("1us")] | None = Field(None, alias="for")


class SourceStep(Step):
    target: Annotated[str, reference("source")]


class FaultStep(Fault, Step):
    every: Annotated[int, time_range("1ms")] | None = None
    times: Annotated[int, Field(ge=1, le=100_000)] | None = None

    @model_validator(mode="after")
    def _check_repeats(self) -> Self:
        if (self.every or self.times) and not (self.every and self.times and self.for_):
            reject("every" if self.every else "times", "an intermittent fault needs all of for, every and times")
        if self.every and self.for_ and self.every <= self.for_:
            reject("every", "this is the whole period, so it must be longer than for")
        return self


class LightStep(Step):
    target: Annotated[str, reference("compartment")]


class ArcStep(Step):
    target: Annotated[str, reference("compartment")]
    phases: Annotated[str, AfterValidator(_check_fault_phases)] = "ABC"
    resistance: Annotated[float, amount("ohm", 0)] = 0

    def arc(self) -> Arc:
        return Arc.model_construct(target=self.target, phases=self.phases, resistance=self.resistance)


class ClearStep(Step):
    target: Annotated[str, reference("bus, line or compartment")]


class OperatorStep(Step):
    target: Annotated[str, reference("breaker or switch")]


class BreakerStep(Step):
    target: Annotated[str, reference("breaker")]


class TerminalStep(Step):
    target: Annotated[str, reference("terminal")]


class AcknowledgeStep(TerminalStep):
    @model_validator(mode="after")
    def _check_lasting(self) -> Self:
        if self.for_:
            reject("for", "an acknowledgement cannot be undone")
        return self


class CutStep(Step):
    target: Annotated[str, reference("wire or sensor")]


class DelayStep(Step):
    target: Annotated[str, reference("wire")]
    forward: Duration


class VtStep(Step):
    target: Annotated[str, reference("bus")]
    phases: Annotated[str, AfterValidator(_check_phases)] | None = None


VERBS: dict[str, type[Step]] = {
    "source_off": SourceStep,
    "source_on": SourceStep,
    "fault": FaultStep,
    "arc": ArcStep,
    "light": LightStep,
    "clear": ClearStep,
    "open": OperatorStep,
    "close": OperatorStep,
    "stick": BreakerStep,
    "unstick": BreakerStep,
    "power_off": TerminalStep,
    "power_on": TerminalStep,
    "acknowledge": AcknowledgeStep,
    "cut": CutStep,
    "restore": CutStep,
    "delay": DelayStep,
    "vt_off": VtStep,
    "vt_on": VtStep,
}
_VERB_NAMES = Names.builtin("verb", VERBS)


def step_schema(data: Any) -> type[Step]:
    """The schema of the verb in `data`; the common one, which will say what is wrong, if there is no such verb."""
    verb = _VERB_NAMES.find(str(data.get("do"))) if isinstance(data, dict) else None
    return VERBS[verb] if verb else Step


def step_fields(step: Step) -> dict[str, object]:
    """The step as a scenario file writes it."""
    fields = step.model_dump(by_alias=True, exclude_none=True)
    return {key: fields.pop(key) for key in ("at", "do", "target")} | fields


def _parse_step(data: Any) -> Step:
    schema = step_schema(data)
    if schema is Step and isinstance(data, dict):
        # Without the verb there is no telling whether its own keys are right.
        details = {key for known in VERBS.values() for key in known.model_fields} - set(Step.model_fields)
        data = {key: data[key] for key in data if key not in details}
    return schema.model_validate(data)


AnyStep = Annotated[Step, parsed(_parse_step)]
