"""The topology as a scheme sees it: a panel to which it adds logic, settings and wires."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from rzalab.base.expressions import as_operand
from rzalab.base.schema import Schema
from rzalab.model.tree import Place, Tree, as_tree
from rzalab.terminal.devices import find_device
from rzalab.terminal.devices.base import Device


class CannotJudge(Exception):  # noqa: N818
    """A part that the scheme needs is itself faulty; validation reports that part."""


class Draft:
    """Nothing that the user wrote is overwritten: a clash is an error, and shared expressions are ORed."""

    def __init__(self, root: Tree, place: Place) -> None:
        self._root = root
        self._place = place
        self.clashes: list[str] = []

    def get(self, *path: str) -> object:
        value: object = self._root
        for key in path:
            value = as_tree(value).get(key)
        return value

    def device(self, terminal: str) -> Device:
        if device := find_device(self.get("terminals", terminal, "device")):
            return device
        raise CannotJudge

    def add(self, *path: str, value: object) -> None:
        parent, key = self._branch(path[:-1]), path[-1]
        if key in parent:
            line = parent.places[key].line
            self.clashes.append(f"it needs {'.'.join(path)}, which is already given on line {line}")
        else:
            parent.put(key, value, self._place)

    def add_default(self, *path: str, value: object) -> None:
        if self.get(*path) is None:
            self._branch(path[:-1]).put(path[-1], value, self._place)

    def add_term(self, *path: str, expression: str) -> None:
        """ORs `expression` into the expression or rule at `path`."""
        parent, key = self._branch(path[:-1]), path[-1]
        if isinstance(parent.get(key), Tree):
            parent, key = parent[key], "when"
        if parent.get(key) is None:
            parent.put(key, expression, self._place)
        elif isinstance(parent[key], str | bool):
            # OR binds weakest, so neither side needs brackets.
            parent[key] = f"{parent[key]} or {expression}"

    def logic(self, terminal: str, rules: Mapping[str, object]) -> None:
        for name, rule in rules.items():
            self.add("terminals", terminal, "logic", name, value=rule)

    def settings(self, terminal: str, function: str, **settings: object) -> None:
        for name, value in settings.items():
            self.add("terminals", terminal, "settings", function, name, value=value)

    def wire(self, name: str, when: str, to: str) -> None:
        self.add("wires", name, value={"when": when, "to": to})

    def _branch(self, path: tuple[str, ...]) -> Tree:
        tree = self._root
        for key in path:
            tree = tree.branch(key, self._place)
        return tree


def contact(owner: str, name: str) -> str:
    return as_operand(f"{owner}.{name}")


class Scheme(Schema, ABC):
    """An entry of `schemes:`. It may only do what a user could write by hand."""

    kind: str

    @abstractmethod
    def expand(self, name: str, draft: Draft) -> None:
        """Raises ValueError if its members cannot carry the scheme."""
