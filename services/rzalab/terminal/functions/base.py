"""What every function has: settings, outputs and a scan."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Annotated, ClassVar, Generic, Self, TypeVar

from pydantic import model_validator

from rzalab.base.schema import FALSE, Condition, Reader, in_scope
from rzalab.base.units import amount, time_range
from rzalab.terminal.logic.scan import Scan
from rzalab.terminal.ratings import Ratings

Amperes = Annotated[float, amount("A", 0.05, 150)]
Volts = Annotated[float, amount("V", 1, 450)]
Delay = Annotated[int, time_range("0s", "600s")]

_INSTRUMENTS = {"ct": "a current transformer", "vt": "a voltage transformer"}


class Settings(Reader):
    """Уставки. Currents and voltages are secondary."""

    russian: ClassVar[Mapping[str, str]] = {"Ввод": "enabled"}
    """Accepted aliases of the settings' names."""

    enabled: bool = True
    label: str = ""

    def needs(self) -> tuple[str, ...]:
        """The instrument transformers that these settings cannot work without."""
        return ()

    @model_validator(mode="after")
    def _check_instruments(self) -> Self:
        for key in self.needs() if self.enabled else ():
            if key not in in_scope("instruments"):
                raise ValueError(f"this function needs {_INSTRUMENTS[key]}; give the terminal a {key}")
        return self


class StageSettings(Settings):
    """A timed stage (ступень)."""

    russian: ClassVar = {**Settings.russian, "Тср": "delay", "Блокировка": "block"}

    delay: Delay = 0
    block: Condition = FALSE


_S = TypeVar("_S", bound=Settings)


class Function(ABC, Generic[_S]):
    """A function named `overcurrent1` drives `overcurrent1.pickup`, `overcurrent1.operate` and so on."""

    schema: ClassVar[type[Settings]]
    outputs: ClassVar[Mapping[str, str]] = {"pickup": "пуск", "operate": "работа"}
    """The outputs in the order that `scan` returns them, with their Russian names."""

    def __init__(self, name: str, settings: _S, ratings: Ratings) -> None:
        self.name, self.settings = name, settings
        self.drives = tuple(f"{name}.{output}" for output in self.outputs)
        self.reads = settings.reads
        self.build(ratings)

    @abstractmethod
    def build(self, ratings: Ratings) -> None:
        """Creates the function's elements."""

    @abstractmethod
    def scan(self, scan: Scan) -> tuple[bool, ...]: ...
