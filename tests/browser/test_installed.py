"""mmal installed away from its checkout. The libraries that it needs come from the environment of the tests."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.driver import serving

ROOT = Path(__file__).parents[2]


def pip(*words):
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([sys.executable, "-m", "pip", *words, *options], check=True)


def installed(source, folder):
    pip("install", source, "--target", folder)
    environment = {"PYTHONPATH": str(folder), "MMAL_CACHE_DIR": str(folder), "NUMBA_DISABLE_JIT": "1"}
    script = next(folder.glob("*/mmal.exe"), None)  # Windows
    return [script] if script else [sys.executable, "-P", folder / "bin" / "mmal"], environment


def test_a_wheel_brings_its_pages_theme_and_examples(new_user, tmp_path):
    pip("wheel", ROOT, "--wheel-dir", tmp_path)
    command, environment = installed(next(tmp_path.glob("*.whl")), tmp_path / "site")
    assert (tmp_path / "site" / "dashboard" / "bundled" / "pages" / "learn.py").exists()
    with serving(tmp_path, command=command, **environment) as server:
        user = new_user(server)
        user.open("learn?line=p9")
        user.sees("the optimum has")
        assert user.page.locator("html").evaluate("own => getComputedStyle(own).fontSize") == "15px"
        user.page.close()


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_a_git_url_installs(tmp_path):
    command, environment = installed(f"git+{ROOT.as_uri()}", tmp_path / "site")
    done = subprocess.run(
        [*command, "solve", "p9", "--json"], cwd=tmp_path, env=os.environ | environment, capture_output=True
    )
    assert json.loads(done.stdout)["status"] == "optimal"
