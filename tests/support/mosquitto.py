"""A real Mosquitto on a loopback port, with a password and a TLS listener."""

import getpass
import json
import secrets
import socket
import subprocess

import pytest
import trustme

from tests.support.command import wait_for
from tests.support.infrastructure import free_port, program

USER = "engineer"


def write_certificates(folder, host):
    """Returns the file of the authority that signed `server.pem`."""
    authority = trustme.CA()
    authority.issue_cert(host).private_key_and_cert_chain_pem.write_to_path(folder / "server.pem")
    authority.cert_pem.write_to_path(folder / "ca.pem")
    return folder / "ca.pem"


class Mosquitto:
    def __init__(self, folder):
        self.port, self.tls_port, self.password = free_port(), free_port(), secrets.token_hex(8)
        self.url = f"mqtt://{USER}@127.0.0.1:{self.port}"
        self.tls_url = f"mqtts://{USER}@127.0.0.1:{self.tls_port}"
        self.ca_file = write_certificates(folder, "127.0.0.1")
        subprocess.run([program("mosquitto_passwd"), "-c", "-b", folder / "users", USER, self.password], check=True)
        self._configuration = folder / "mosquitto.conf"
        self._configuration.write_text(
            f"user {getpass.getuser()}\npassword_file {folder}/users\nset_tcp_nodelay true\nlog_type error\n"
            f"listener {self.port} 127.0.0.1\nlistener {self.tls_port} 127.0.0.1\n"
            f"certfile {folder}/server.pem\nkeyfile {folder}/server.pem\n"
        )

    def start(self):
        self._process = subprocess.Popen([program("mosquitto"), "-c", self._configuration])
        wait_for(self._listening)

    def stop(self):
        self._process.kill()
        self._process.wait()

    def _listening(self):
        assert self._process.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.tls_port)) == 0

    def client(self, name, topic):
        return [program(name), "-h", "127.0.0.1", "-p", str(self.port), "-u", USER, "-P", self.password, "-t", topic]

    def publish(self, topic, payload):
        subprocess.run([*self.client("mosquitto_pub", topic), "-s"], input=payload, check=True)

    def read(self, topic):
        """The JSON that is retained on the topic, or else the next to come."""
        return json.loads(subprocess.check_output([*self.client("mosquitto_sub", topic), "-C", "1", "-W", "60"]))

    def retained(self, topic):
        command = [*self.client("mosquitto_sub", topic), "--retained-only", "-v", "-W", "1"]
        return subprocess.run(command, capture_output=True, encoding="utf-8").stdout.splitlines()


@pytest.fixture
def mosquitto(tmp_path_factory, monkeypatch, own_home):
    """It is running, and its password is in the environment."""
    broker = Mosquitto(tmp_path_factory.mktemp("mosquitto"))
    monkeypatch.setenv("RZALAB_BROKER_PASSWORD", broker.password)
    broker.start()
    yield broker
    broker.stop()
