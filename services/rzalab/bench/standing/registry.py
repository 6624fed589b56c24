"""This user's standing labs on this machine, so that commands find them without being told where."""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from urllib.parse import quote

import psutil

from rzalab.base.broker import Broker
from rzalab.base.errors import InputError, RunError
from rzalab.base.names import hint, quoted

HOME_VARIABLE = "RZALAB_HOME"


def _folder() -> Path:
    return Path(os.environ.get(HOME_VARIABLE) or Path.home() / ".rzalab") / "labs"


@dataclass(frozen=True)
class Entry:
    run: str
    broker: Broker
    out: str
    pid: int
    born: float
    """When the process began, as its number may be used again."""

    @property
    def password_file(self) -> Path:
        return _folder() / f"{quote(self.run, safe='')}.password"

    def process(self) -> psutil.Process | None:
        with suppress(psutil.Error):
            process = psutil.Process(self.pid)
            if abs(process.create_time() - self.born) < 5 and process.status() != psutil.STATUS_ZOMBIE:
                return process
        return None

    def remove(self) -> None:
        for file in (self.password_file.with_suffix(".json"), self.password_file):
            file.unlink(missing_ok=True)


def register(run: str, broker: Broker, out: Path) -> Entry:
    """Enters this process as the lab named `run`."""
    entry = Entry(run, broker, str(out.resolve()), os.getpid(), psutil.Process().create_time())
    public = replace(entry, broker=replace(broker, password=None))
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        _write_privately(entry.password_file, broker.password or "")
        _write_privately(entry.password_file.with_suffix(".json"), json.dumps(asdict(public)))
    except OSError as error:
        raise RunError(f"cannot write to {_folder()}: {error.strerror}; set {HOME_VARIABLE}") from None
    return entry


def _write_privately(path: Path, text: str) -> None:
    with open(path, "w", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(text)


def standing() -> dict[str, Entry]:
    return {entry.run: entry for entry in _living_entries()}


def _living_entries() -> Iterator[Entry]:
    for file in sorted(_folder().glob("*.json")):
        # A lab may be writing or removing its entry just now.
        with suppress(OSError, ValueError):
            fields = json.loads(file.read_bytes())
            password = file.with_suffix(".password").read_text(encoding="utf-8") or None
            entry = Entry(**fields | {"broker": Broker(**fields["broker"] | {"password": password})})
            if entry.process():
                yield entry
            else:
                entry.remove()


def find(run: str | None) -> Entry:
    """The lab named `run`, or the only one."""
    labs = standing()
    if not labs:
        raise InputError("no lab is up here; start one with `rzalab up`, or name a remote one with --broker and --run")
    if run is None and len(labs) > 1:
        raise InputError(f"several labs are up; choose one with --run: {', '.join(labs)}")
    if run is not None and run not in labs:
        raise InputError(f"no lab {quoted(run)} is up here; {hint(run, labs)}")
    return labs[run] if run else next(iter(labs.values()))
