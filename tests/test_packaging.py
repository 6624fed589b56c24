"""The product works when installed elsewhere. Dependencies come from this environment, so no network is needed."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ["pyproject.toml", "README.md", "LICENSE", ".gitignore", "compose", "protocol", "services", "topologies"]


def run(*command, cwd):
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    # Through the source distribution, which is what `build` does by default.
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


def git_url(folder):
    repository = folder / "repository"
    shutil.copytree(ROOT, repository, ignore=lambda at, names: set(names) - set(SOURCES) if Path(at) == ROOT else ())
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for step in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        run(*git, *step, cwd=repository)
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_installed_copy_runs_a_shipped_scenario(tmp_path, source):
    home = tmp_path / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    python = Path(paths["scripts"], "python")
    # A path file lends the dependencies; it does not follow the checkout's own editable link.
    Path(paths["purelib"], "lent.pth").write_text(sysconfig.get_path("purelib"))
    install = ["install", "--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(python, "-m", "pip", *install, source(tmp_path), cwd=tmp_path)

    where = "import rzalab_protocol, rzalab.model.catalog as c; print(rzalab_protocol.__file__, c.shipped_topologies())"
    assert str(ROOT) not in run(python, "-c", where, cwd=tmp_path)
    timeline = run(Path(paths["scripts"], "rzalab"), "run", "substation-10kv/transfer-1", cwd=tmp_path)
    assert "PASS  QC closes" in timeline
