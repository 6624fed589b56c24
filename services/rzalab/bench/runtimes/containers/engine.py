"""The Docker engine, and its failures as the run's."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import docker
from docker.errors import APIError, DockerException

from rzalab.base.errors import RunError

_CONNECTIONS = 16


@contextmanager
def engine() -> Iterator[docker.DockerClient]:
    try:
        client = docker.from_env(max_pool_size=_CONNECTIONS)
    except DockerException as error:
        reason = "this user may not use Docker" if "Permission denied" in str(error) else "no Docker engine is running"
        raise RunError(f"{reason}; to do without containers, use --runtime processes") from None
    with closing(client):
        yield client


@contextmanager
def attempting(what: str) -> Iterator[None]:
    try:
        yield
    except APIError as error:
        raise RunError(f"Docker could not {what}: {error.explanation}") from None
    # The SDK lets the errors of its HTTP library through, and they are OSErrors.
    except (DockerException, OSError) as error:
        raise RunError(f"Docker could not {what}: {error}") from None
