import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from tests.support.infrastructure import succeeds

ROOT = Path(__file__).resolve().parents[2]


def test_image_requirements_are_the_projects_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (ROOT / "compose/requirements.txt").read_text(encoding="utf-8").splitlines()
    assert [line for line in lines if not line.startswith("#")] == project["dependencies"]


def test_installed_wheel_holds_the_very_files_that_the_image_was_built_from(engine, tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT], check=True)
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    # `python -m` looks in the working folder first. The image's label is a digest of the whole build context.
    done = succeeds("image", cwd=tmp_path / "site")
    assert "is current" in done.stdout
    assert "Building" not in done.stderr
    assert (tmp_path / "site/rzalab/compose/offline-base.sh").exists()
