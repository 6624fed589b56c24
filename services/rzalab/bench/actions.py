"""What each scenario verb does to the physical world, and what undoes it."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from rzalab.base.agenda import Countdown, Turn
from rzalab.bench.world import World
from rzalab.grid.grid import Disturbance
from rzalab.model.steps import (
    AcknowledgeStep,
    ArcStep,
    BreakerStep,
    ClearStep,
    CutStep,
    DelayStep,
    FaultStep,
    LightStep,
    OperatorStep,
    SourceStep,
    Step,
    TerminalStep,
    VtStep,
)
from rzalab.terminal.devices.base import ACKNOWLEDGE

_Toggle = Callable[[bool], None]
"""Does a step when called with True, and undoes it when called with False."""


class Actions:
    def __init__(self, world: World) -> None:
        self._world = world
        self._in_force: defaultdict[object, list[_Toggle]] = defaultdict(list)
        self._repeats: list[tuple[str, Countdown]] = []
        self._held: defaultdict[tuple[str, str], Countdown] = defaultdict(lambda: Countdown(world.agenda))

    def schedule(self, step: Step) -> None:
        self._world.agenda.at(step.at, partial(self._apply, step), Turn.STEP)

    def _apply(self, step: Step) -> None:
        toggle = self._toggle(step)
        toggle(True)
        # Faults add up and commands are momentary; the other steps each replace a state.
        replaces = not isinstance(step, FaultStep | ArcStep | LightStep | ClearStep | OperatorStep | AcknowledgeStep)
        in_force = self._in_force[type(step), step.target, getattr(step, "phases", None)] if replaces else []
        if step.for_:
            self._world.agenda.at(step.at + step.for_, partial(self._undo, toggle, in_force), Turn.UNDO)
        else:
            in_force.clear()
        in_force.append(toggle)
        if isinstance(step, FaultStep) and step.every and step.times and step.times > 1:
            again = step.model_copy(update={"at": step.at + step.every, "times": step.times - 1})
            self._repeats = [repeat for repeat in self._repeats if repeat[1].running]
            self._repeats.append((step.target, countdown := Countdown(self._world.agenda)))
            countdown.start(step.every, partial(self._apply, again))

    @staticmethod
    def _undo(toggle: _Toggle, in_force: list[_Toggle]) -> None:
        """Where steps on one thing overlap, the latest that has not run out decides."""
        if toggle in in_force:
            in_force.remove(toggle)
            if in_force:
                in_force[-1](True)
            else:
                toggle(False)

    def _toggle(self, step: Step) -> _Toggle:
        grid, target = self._world.grid, step.target
        match step:
            case SourceStep():
                return lambda doing: grid.connect_source(target, doing == (step.do == "source_on"))
            case FaultStep() | LightStep():
                return partial(grid.disturb, step)
            case ArcStep():
                return partial(grid.disturb, step.arc())
            case ClearStep():
                self._end_repeats(target)
                return partial(self._clear, grid.disturbances_at(target))
            case OperatorStep():
                return lambda doing: self._operate(target, close=doing == (step.do == "close"))
            case BreakerStep():
                return lambda doing: self._stick(target, doing == (step.do == "stick"))
            case AcknowledgeStep():
                return lambda _: self._press(target, ACKNOWLEDGE, partial(self._world.send, target, ACKNOWLEDGE))
            case TerminalStep():
                return lambda doing: self._supply(target, doing == (step.do == "power_on"))
            case DelayStep():
                wire = self._world.wiring.conductors[target]
                return lambda doing: wire.set_delay(step.forward if doing else wire.own_delay)
            case CutStep():
                return lambda doing: self._cut(target, doing == (step.do == "cut"))
            case VtStep():
                return lambda doing: grid.set_vt_failed(target, step.phases, doing == (step.do == "vt_off"))
        raise AssertionError(f"no action for {step.do}")

    def _end_repeats(self, target: str) -> None:
        for faulted, countdown in self._repeats:
            if target in (faulted, self._world.topology.place_of(faulted)):
                countdown.cancel()

    def _clear(self, disturbances: list[Disturbance], clearing: bool) -> None:
        for disturbance in disturbances:
            self._world.grid.disturb(disturbance, not clearing)

    def _cut(self, target: str, cut: bool) -> None:
        if wire := self._world.wiring.conductors.get(target):
            wire.set_cut(cut)
        else:
            self._world.board.set(target, "cut", cut)

    def _operate(self, target: str, *, close: bool) -> None:
        """A breaker's control switch (ключ управления) works the mechanism itself and signals by its contacts."""
        board, mechanism = self._world.board, self._world.grid.breakers.get(target)
        if not mechanism:
            board.set(target, "closed", close)
            return
        pressed, released = ("close_command", "open_command") if close else ("open_command", "close_command")
        board.set(target, released, False)
        self._press(target, pressed, partial(board.set, target, pressed))
        (mechanism.close if close else mechanism.open)()

    def _press(self, target: str, button: str, set_level: Callable[[bool], None]) -> None:
        set_level(True)
        self._held[target, button].start(self._world.topology.profile.operator_command_time, lambda: set_level(False))

    def _stick(self, breaker: str, stuck: bool) -> None:
        self._world.board.set(breaker, "stuck", stuck)
        self._world.grid.breakers[breaker].set_stuck(stuck)

    def _supply(self, terminal: str, powered: bool) -> None:
        (self._world.switched_off.discard if powered else self._world.switched_off.add)(terminal)
