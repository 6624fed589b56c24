"""The two ways a run can go wrong, apart from a failed expectation."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """One mistake in the input. It prints as `file:line: path: cause`."""

    cause: str
    path: str = ""
    file: str = ""
    line: int | None = None

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return ": ".join(part for part in (place, self.path, self.cause) if part)


class InputError(ValueError):
    """Bad input: a file, a name or a value. `problems` holds every mistake found."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = [Problem(problems)] if isinstance(problems, str) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class RunError(RuntimeError):
    """The run could not finish: the broker, a terminal's process or the disk failed."""


@contextmanager
def as_input_error() -> Iterator[None]:
    """For parsing a value that came from Python or the command line, and so has no file or line."""
    try:
        yield
    except ValueError as error:
        raise InputError(str(error)) from None
