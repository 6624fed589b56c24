"""Reading and writing YAML.

Every scalar stays text until a schema asks for a number or a flag, so YAML never guesses:
a breaker may be called `no` or `01`, and `1e3` is a number only where a number is wanted.
"""

import codecs
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import yaml

from rzalab.base.errors import InputError, Problem
from rzalab.base.names import quoted
from rzalab.model.problems import Problems
from rzalab.model.tree import Place, Row, Tree

_MAX_BYTES = 16 * 1024 * 1024
_MAX_NODES = 1_000_000
_MAX_DEPTH = 50
_NULLS = ("", "~", "null")


def read_document(path: Path, problems: Problems) -> Tree:
    """The file's top-level mapping. Raises InputError if it cannot be parsed at all."""
    reader = _Reader(str(path), problems)
    text = reader.decode(path)
    try:
        node = yaml.compose(text, Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        reader.fail(*_explain(error))
    except yaml.reader.ReaderError as error:
        reader.fail("the file holds a control character; is it text?", text.count("\n", 0, error.position) + 1)
    except RecursionError:
        reader.fail(f"the file is nested more than {_MAX_DEPTH} deep")
    root = reader.convert(node, 0) if node else None
    if not isinstance(root, Tree):
        reader.fail("the file is empty" if root is None else "expected keys and values at the top level", 1)
    return root


def _explain(error: yaml.MarkedYAMLError) -> tuple[str, int | None]:
    line = error.problem_mark.line + 1 if error.problem_mark else None
    if "'\\t'" in str(error.problem):
        return "a tab cannot stand here; use spaces", line
    context = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
    return f"this is not valid YAML: {error.problem}{context}", line


class _Reader:
    def __init__(self, file: str, problems: Problems) -> None:
        self._file = file
        self._problems = problems
        self._nodes = 0

    def fail(self, cause: str, line: int | None = None) -> NoReturn:
        raise InputError([Problem(cause, file=self._file, line=line)]) from None

    def decode(self, path: Path) -> str:
        try:
            with path.open("rb") as file:
                raw = file.read(_MAX_BYTES + 1)
        except OSError as error:
            self.fail(f"cannot read the file: {error.strerror}")
        if len(raw) > _MAX_BYTES:
            self.fail(f"the file is larger than {_MAX_BYTES // 2**20} MiB")
        # No-break spaces come with text pasted from documents, and look like indentation.
        return self._text_of(raw).replace("\xa0", " ")

    def _text_of(self, raw: bytes) -> str:
        wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            return raw.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeDecodeError as error:
            damaged_line = raw.count(b"\n", 0, error.start) + 1
        lenient = raw.decode(errors="replace")
        # Text in a code page is almost never valid UTF-8, so mostly valid UTF-8 is a damaged file.
        if wide or sum(not letter.isascii() for letter in lenient) > 2 * lenient.count("\ufffd"):
            self.fail("this line has a byte that is not in the file's encoding; retype it", damaged_line)
        self._problems.note(self._file, "the file is not UTF-8, so it was read as Windows-1251")
        with suppress(UnicodeDecodeError):
            return raw.decode("cp1251")
        return self.fail("the file is not in UTF-8, UTF-16 or Windows-1251; save it as UTF-8")

    def convert(self, node: yaml.Node, depth: int) -> Any:
        self._nodes += 1
        if self._nodes > _MAX_NODES or depth > _MAX_DEPTH:
            limits = f"{_MAX_NODES} values or {_MAX_DEPTH} levels"
            self.fail(f"the file expands to more than {limits}", self._place(node).line)
        if isinstance(node, yaml.ScalarNode):
            return None if node.style is None and node.value in _NULLS else node.value
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, depth)
        row = Row()
        for item in node.value:
            row.add(self.convert(item, depth + 1), self._place(item))
        return row

    def _mapping(self, node: yaml.MappingNode, depth: int) -> Tree:
        tree, inherited = Tree(), []
        for key_node, value_node in node.value:
            key, place, value = key_node.value, self._place(key_node), self.convert(value_node, depth + 1)
            if not isinstance(key, str):
                self._problems.add(place, (), "a key must be a name, not a list or a mapping")
            elif key == "<<":
                inherited += [(parent, place) for parent in (value if isinstance(value, Row) else [value])]
            elif key in tree:
                self._problems.add(place, (), f"{quoted(key)} is already given on line {tree.places[key].line}")
            else:
                tree.put(key, value, place)
        for parent, place in inherited:
            if not isinstance(parent, Tree):
                self._problems.add(place, (), "<< merges keys and values only")
                continue
            for key in parent:
                if key not in tree:
                    tree.put(key, parent[key], parent.places[key])
        return tree

    def _place(self, node: yaml.Node) -> Place:
        return Place(self._file, node.start_mark.line + 1)


def write_document(tree: dict[str, Any]) -> str:
    """YAML that `read_document` reads back to the same values."""
    text: str = yaml.serialize(_node(tree, top=True), Dumper=yaml.BaseDumper, allow_unicode=True, width=1000)
    return text


def _node(value: object, *, top: bool = False) -> yaml.Node:
    tag = "tag:yaml.org,2002:"
    if isinstance(value, dict):
        flat = not top and not any(isinstance(item, dict) for item in value.values())
        return yaml.MappingNode(tag + "map", [(_node(key), _node(value[key])) for key in value], flow_style=flat)
    if isinstance(value, list):
        flat = not any(isinstance(item, dict) for item in value)
        return yaml.SequenceNode(tag + "seq", [_node(item) for item in value], flow_style=flat)
    if isinstance(value, str):
        return yaml.ScalarNode(tag + "str", value, style='"' if value in _NULLS else None)
    return yaml.ScalarNode(tag + "str", "null" if value is None else str(value).lower())
