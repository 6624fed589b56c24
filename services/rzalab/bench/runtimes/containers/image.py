"""Builds the image from the very code that is running, so that bench and terminals cannot differ."""

import hashlib
import io
import logging
import os
import tarfile
import threading
from collections import deque
from contextlib import closing
from pathlib import Path

import docker

import rzalab
import rzalab_protocol
from rzalab.base.errors import RunError
from rzalab.bench.runtimes.containers.engine import attempting
from rzalab.bench.runtimes.containers.recipe import IMAGE
from rzalab.model.catalog import data_folder

BASE_VARIABLE = "RZALAB_BASE_IMAGE"

_OFFLINE_BASE = "rzalab-base"
_DIGEST_LABEL = "rzalab.digest"

_log = logging.getLogger(__name__)


def ensure_image(client: docker.DockerClient, stop: threading.Event | None = None) -> str:
    """The id of an image of this code. It is built if it is missing or stale; `stop` abandons that."""
    files = _context()
    digest = hashlib.sha256(repr((files, os.environ.get(BASE_VARIABLE, ""))).encode()).hexdigest()
    with attempting("build the image"):
        if not (current := client.images.list(IMAGE, filters={"label": f"{_DIGEST_LABEL}={digest}"})):
            _build(client, files, digest, stop or threading.Event())
            current = [client.images.get(IMAGE)]
    return str(current[0].id)


def _context() -> dict[str, bytes]:
    """The files that the Dockerfile copies, under the paths that they have in a checkout."""
    folders = {
        "compose": (data_folder("compose"), ("Dockerfile", "requirements.txt", "mosquitto.conf", "broker.sh")),
        "protocol/rzalab_protocol": (Path(rzalab_protocol.__file__).parent, ("**/*.py",)),
        "services/rzalab": (Path(rzalab.__file__).parent, ("**/*.py",)),
        "topologies": (data_folder("topologies"), ("**/*.yaml", "**/*.md")),
    }
    return {
        f"{place}/{file.relative_to(folder).as_posix()}": file.read_bytes()
        for place, (folder, patterns) in folders.items()
        for pattern in patterns
        for file in sorted(folder.glob(pattern))
    }


def _archive(files: dict[str, bytes]) -> io.BytesIO:
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as tar:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            tar.addfile(entry, io.BytesIO(content))
    archive.seek(0)
    return archive


def _build(client: docker.DockerClient, files: dict[str, bytes], digest: str, stop: threading.Event) -> None:
    base = os.environ.get(BASE_VARIABLE) or (_OFFLINE_BASE if client.images.list(_OFFLINE_BASE) else None)
    _log.info("Building the image %s", IMAGE)
    progress = client.api.build(
        fileobj=_archive(files),
        custom_context=True,
        dockerfile="compose/Dockerfile",
        tag=IMAGE,
        buildargs={"BASE": base} if base else None,
        labels={_DIGEST_LABEL: digest},
        rm=True,
        forcerm=True,
        decode=True,
    )
    said: deque[str] = deque(maxlen=5)
    with closing(progress):
        for news in progress:
            if stop.is_set():
                raise RunError("the build was abandoned")
            if "error" in news:
                script = data_folder("compose") / "offline-base.sh"
                advice = f"Where no registry or network can be reached, make the base image first: bash {script}"
                raise RunError("\n".join([f"the image could not be built: {news['error'].strip()}", *said, advice]))
            if (line := news.get("stream", "").strip()).startswith("Step "):
                _log.info("  %.76s", " ".join(line.split()))
                said.clear()
            elif line:
                said.append(line)
