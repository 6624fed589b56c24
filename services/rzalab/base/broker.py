"""Where an MQTT broker is and how to log in to it."""

import os
import ssl
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from rzalab.base.errors import InputError

USER = "RZALAB_BROKER_USER"
PASSWORD = "RZALAB_BROKER_PASSWORD"
PASSWORD_FILE = "RZALAB_BROKER_PASSWORD_FILE"
CA_FILE = "RZALAB_BROKER_CA_FILE"

LOOPBACK = "127.0.0.1"
OWN_USER = "rzalab"
"""The one user of a broker that rzalab starts."""

_PORTS = {"mqtt": 1883, "mqtts": 8883}


@dataclass(frozen=True)
class Broker:
    """It prints as its URL, which never holds the password."""

    host: str
    port: int
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: bool = False
    ca_file: str | None = None
    """The authority that signed the broker's certificate, where the system's own do not."""

    @classmethod
    def parse(cls, url: str) -> "Broker":
        """The address in `url`, with the rest from the environment."""
        form = "a broker's address is mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS"
        try:
            parts = urlsplit(url)
            host, port = parts.hostname, parts.port or _PORTS[parts.scheme]
        except (ValueError, KeyError):
            raise InputError(form) from None
        if parts.password is not None:
            raise InputError(f"a password in the address would show in process lists; put it in {PASSWORD}")
        if parts.scheme not in _PORTS or not host or parts.path.strip("/") or parts.query:
            raise InputError(form)
        user, password = unquote(parts.username or "") or os.environ.get(USER), _read_password()
        if password and not user:
            raise InputError(f"there is a password but no user; write {parts.scheme}://USER@HOST or set {USER}")
        tls, ca_file = parts.scheme == "mqtts", os.environ.get(CA_FILE)
        broker = cls(host, port, user or None, password, tls, os.path.realpath(ca_file) if tls and ca_file else None)
        broker.tls_context()
        return broker

    def __str__(self) -> str:
        user = f"{quote(self.user, safe='')}@" if self.user else ""
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'mqtts' if self.tls else 'mqtt'}://{user}{host}:{self.port}"

    def environment(self) -> dict[str, str]:
        """The variables with which `parse` in another process gives this broker back."""
        return {USER: self.user or "", PASSWORD: self.password or "", PASSWORD_FILE: "", CA_FILE: self.ca_file or ""}

    def tls_context(self) -> ssl.SSLContext | None:
        try:
            return ssl.create_default_context(cafile=self.ca_file or None) if self.tls else None
        except OSError as error:
            raise InputError(f"cannot read certificates from {CA_FILE}={self.ca_file}: {error.strerror}") from None


def _read_password() -> str | None:
    if (password := os.environ.get(PASSWORD)) or not (file := os.environ.get(PASSWORD_FILE)):
        return password or None
    try:
        return Path(file).read_text(encoding="utf-8-sig").rstrip("\r\n")
    except OSError as error:
        raise InputError(f"cannot read {PASSWORD_FILE}={file}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"cannot read {PASSWORD_FILE}={file}: it is not UTF-8") from None
