"""Renames the maker's Russian names of functions and settings to the English ones."""

from collections.abc import Iterator

from rzalab.base.names import Names, quoted
from rzalab.model.problems import Problems
from rzalab.model.tree import Tree, as_tree
from rzalab.terminal.devices import find_device


def aliases_at(root: Tree, path: tuple[str, ...]) -> Names | None:
    """The built-in names among the keys of the mapping at `path`, if it has any."""
    if len(path) < 3 or path[0] != "terminals":
        return None
    device = find_device(as_tree(as_tree(root.get("terminals")).get(path[1])).get("device"))
    match path[2:]:
        case ("logic",) if device:
            return device.outputs
        case ("settings",) if device:
            return device.function_names
        case ("settings", name) if device and name in device.functions:
            return Names("setting", aliases=device.functions[name].function.schema.russian)
    return None


def rename_aliases(root: Tree, problems: Problems) -> None:
    for path, tree in _aliased_mappings(root):
        if not (names := aliases_at(root, path)):
            continue
        entries = [(key, tree.pop(key), tree.places.pop(key)) for key in list(tree)]
        for key, value, place in entries:
            name = names.find(key) or key
            if name not in names and path[-1] != "logic" and not key.isascii():
                # Validation knows only the English names, so it could not offer a Russian one.
                problems.add(place, (*path, key), f"unknown key {quoted(key)}; {names.hint(key)}")
                continue
            if name in tree:
                cause = f"{quoted(key)} means {quoted(name)}, which is given on line {tree.places[name].line}"
                problems.add(place, (*path, key), cause)
            else:
                tree.put(name, value, place)


def _aliased_mappings(root: Tree) -> Iterator[tuple[tuple[str, ...], Tree]]:
    for name, terminal in as_tree(root.get("terminals")).items():
        yield ("terminals", name, "logic"), as_tree(as_tree(terminal).get("logic"))
        functions = as_tree(as_tree(terminal).get("settings"))
        yield ("terminals", name, "settings"), functions
        for function, settings in functions.items():
            yield ("terminals", name, "settings", function), as_tree(settings)
