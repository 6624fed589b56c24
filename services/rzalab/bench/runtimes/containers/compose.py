"""A standing lab as a plain compose file, for docker-compose 1.29 and Compose v2."""

from pathlib import Path
from typing import Any

import yaml

from rzalab.base.broker import LOOPBACK, PASSWORD_FILE
from rzalab.bench.runtimes.containers import recipe
from rzalab.model.topology import Topology

_TOPOLOGY_INSIDE = "/app/topology.yaml"
_HEADER = """\
# Written by `rzalab compose`. Build the image with `rzalab image`, then:
#   docker compose up -d
#   docker compose exec bench rzalab watch
#   docker compose exec bench rzalab inject VERB TARGET
#   docker compose down
"""


def compose_file(topology: Topology, source: str | Path, run: str) -> str:
    """`source` is a shipped topology's name, or the file for the bench to mount."""
    health = {"interval": "5s", "timeout": "5s", "retries": 20}
    common = {
        "image": recipe.IMAGE,
        **recipe.confinement(),
        "tmpfs": ["/tmp"],
        "environment": {PASSWORD_FILE: "/secrets/password"},
        "volumes": ["secrets:/secrets:ro"],
        "networks": ["bus"],
    }
    after_broker = {"broker": {"condition": "service_healthy"}}
    connected = {"test": ["CMD", "test", "-e", recipe.HEALTH_FILE], **health}

    broker = common | {
        "command": recipe.BROKER_COMMAND,
        "volumes": ["secrets:/secrets"],
        "networks": ["bus", "outside"],
        "ports": [f"{LOOPBACK}:${{RZALAB_PORT:-1883}}:{recipe.BROKER.port}"],
        "healthcheck": {"test": ["CMD-SHELL", "XDG_CONFIG_HOME=/tmp mosquitto_sub -t health -E"], **health},
    }
    mounts: list[Any] = ["secrets:/secrets:ro", "results:/data"]
    if isinstance(source, Path):
        mounts.append({"type": "bind", "source": _literal(str(source)), "target": _TOPOLOGY_INSIDE, "read_only": True})
    options = ["--foreground", "--runtime=external", f"--broker={recipe.BROKER}", f"--run={run}"]
    bench = common | {
        "command": _command(["rzalab", "up", _TOPOLOGY_INSIDE if isinstance(source, Path) else source, *options]),
        "mem_limit": "1g",
        "volumes": mounts,
        "depends_on": after_broker,
        "healthcheck": {"test": ["CMD-SHELL", "ls /tmp/rzalab/labs/*.json"], **health},
    }
    services = {recipe.BROKER.host: broker, "bench": bench}
    for terminal, service in recipe.service_names(topology.terminals).items():
        if not topology.terminals[terminal].external:
            command = _command(recipe.terminal_command(terminal, recipe.BROKER, run))
            services[service] = common | {"command": command, "depends_on": after_broker, "healthcheck": connected}
    document = {
        "services": services,
        "networks": {"bus": {"internal": True}, "outside": {}},
        "volumes": {"secrets": {}, "results": {}},
    }
    text = yaml.dump(document, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=1000)
    return _HEADER + text


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


def _literal(text: str) -> str:
    """Compose would read a `$` in a user's name as a variable."""
    return text.replace("$", "$$")


def _command(words: list[str]) -> list[str]:
    return [_literal(word) for word in words]
