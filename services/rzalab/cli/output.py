"""Exit codes and the console."""

from enum import IntEnum

from rich.console import Console


class Exit(IntEnum):
    PASSED = 0
    FAILED = 1
    BAD_INPUT = 2
    UNFINISHED = 3


def console() -> Console:
    """Users' text is never read as markup, and lines are left whole for grep."""
    return Console(markup=False, emoji=False, highlight=False, soft_wrap=True)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" + ("" if number == 1 else "es" if noun.endswith("s") else "s")
