import psutil
import pytest

from rzalab import InputError, Lab
from tests.support.command import rzalab
from tests.support.infrastructure import inprocess_log, succeeds
from tests.support.mosquitto import write_certificates


def test_password_from_a_file_logs_in_over_tls(mosquitto, trip, write, tmp_path):
    done = succeeds(
        *("run", trip, "--broker", mosquitto.tls_url, "--out", tmp_path, "--verbose"),
        RZALAB_BROKER_PASSWORD="",
        RZALAB_BROKER_PASSWORD_FILE=str(write("password", f"{mosquitto.password}\n")),
        RZALAB_BROKER_CA_FILE=str(mosquitto.ca_file),
    )
    assert (tmp_path / "events.jsonl").read_bytes() == inprocess_log(trip, tmp_path)
    assert mosquitto.password not in done.stdout + done.stderr


async def test_password_from_the_environment_is_on_no_command_line_and_in_no_log(mosquitto, chain, caplog):
    caplog.set_level("DEBUG")
    async with Lab(chain, runtime="processes", broker=mosquitto.url):
        commands = [" ".join(child.cmdline()) for child in psutil.Process().children(recursive=True)]
    assert any(mosquitto.url in command for command in commands)
    assert mosquitto.password not in "".join(commands) + caplog.text


def test_wrong_password_is_reported_without_echoing_it(mosquitto, trip):
    done = rzalab("run", trip, "--broker", mosquitto.url, RZALAB_BROKER_PASSWORD="hunter2")
    assert done.returncode == 3
    (line,) = done.stderr.splitlines()
    assert f"cannot connect to the broker at {mosquitto.url}" in line
    assert "Not authorized" in line
    assert "hunter2" not in done.stdout + line


def test_certificate_of_another_authority_is_refused(mosquitto, trip, tmp_path):
    stranger = write_certificates(tmp_path, "127.0.0.1")
    done = rzalab("run", trip, "--broker", mosquitto.tls_url, RZALAB_BROKER_CA_FILE=str(stranger))
    assert done.returncode == 3
    (line,) = done.stderr.splitlines()
    assert "certificate verify failed" in line


@pytest.mark.parametrize("variable", ["RZALAB_BROKER_PASSWORD_FILE", "RZALAB_BROKER_CA_FILE"])
def test_missing_file_is_named_with_its_variable(chain, tmp_path, monkeypatch, variable):
    monkeypatch.setenv(variable, str(tmp_path / "absent"))
    with pytest.raises(InputError, match=f"{variable}=.*absent"):
        Lab(chain, runtime="processes", broker="mqtts://engineer@127.0.0.1")
