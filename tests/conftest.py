import textwrap

import pytest


@pytest.fixture
def write(tmp_path):
    """Writes a file in the test's folder and returns its path."""

    def write(name, text):
        path = tmp_path / name
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    return write
