"""What each scenario verb does to the physical world, and what undoes it."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from rzalab.base.agenda import Countdown, Turn
from rzalab.bench.world import World
from rzalab.model.steps import (
    AcknowledgeStep,
    BreakerStep,
    ClearStep,
    DelayStep,
    Fault,
    FaultStep,
    OperatorStep,
    SourceStep,
    Step,
    TerminalStep,
    VtStep,
    WireStep,
)
from rzalab.terminal.devices.base import ACKNOWLEDGE, POWER, POWERED

_Toggle = Callable[[bool], None]
"""Does a step when called with True, and undoes it when called with False."""


class Actions:
    def __init__(self, world: World) -> None:
        self._world = world
        self._in_force: defaultdict[object, list[_Toggle]] = defaultdict(list)
        self._held: defaultdict[tuple[str, str], Countdown] = defaultdict(lambda: Countdown(world.agenda))

    def schedule(self, step: Step) -> None:
        self._world.agenda.at(step.at, partial(self._apply, step), Turn.STEP)

    def _apply(self, step: Step) -> None:
        toggle = self._toggle(step)
        toggle(True)
        # Faults add up and commands are momentary; the other steps each replace a state.
        replaces = not isinstance(step, FaultStep | ClearStep | OperatorStep | AcknowledgeStep)
        in_force = self._in_force[type(step), step.target, getattr(step, "phases", None)] if replaces else []
        if step.for_:
            self._world.agenda.at(step.at + step.for_, partial(self._undo, toggle, in_force), Turn.UNDO)
        else:
            in_force.clear()
        in_force.append(toggle)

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
            case FaultStep():
                return partial(grid.set_fault, step)
            case ClearStep():
                return partial(self._clear, grid.faults_at(target))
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
            case WireStep():
                return lambda doing: self._world.wiring.conductors[target].set_cut(doing == (step.do == "cut"))
            case VtStep():
                return lambda doing: grid.set_vt_failed(target, step.phases, doing == (step.do == "vt_off"))
        raise AssertionError(f"no action for {step.do}")

    def _clear(self, faults: list[Fault], clearing: bool) -> None:
        for fault in faults:
            self._world.grid.set_fault(fault, not clearing)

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
        self._world.board.set(terminal, POWERED, powered)
        self._world.send(terminal, POWER, powered)
