"""`mmal doctor` tries each part for real, and names the cure for each that fails."""

import os
import subprocess
import sys

from dashboard.cli import main


def test_a_sound_install_passes_and_leaves_nothing_behind(tmp_path, capsys):
    assert main(["doctor", "--data-dir", str(tmp_path / "kept")]) == 0
    said = capsys.readouterr().out
    assert all(part in said for part in ("ortools==", "ok      CP-SAT", "ok      CBC", "Everything works."))
    assert list((tmp_path / "kept").iterdir()) == []


def test_each_failure_comes_with_its_cause_and_its_cure(tmp_path):
    for package in ("ortools", "numba", "vl_convert"):
        (tmp_path / f"{package}.py").write_text(f"raise ImportError('{package} is damaged')")
    (tmp_path / "a file").touch()
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path]),
        "PMIP_CBC_LIBRARY": str(tmp_path / "missing.so"),
        "PYTHONIOENCODING": "utf-8",
    }
    command = [sys.executable, "-m", "dashboard", "doctor", "--data-dir", tmp_path / "a file" / "data"]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    failures = dict(part.split(":", 1) for part in done.stdout.split("FAILED  ")[1:])
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert list(failures) == ["CP-SAT", "CBC", "Compiled searches", "Chart export", "Data folder"]
    assert "ortools is damaged" in failures["CP-SAT"] and "--force-reinstall ortools" in failures["CP-SAT"]
    assert "missing.so" in failures["CBC"] and "PMIP_CBC_LIBRARY" in failures["CBC"]
    assert "numba is damaged" in failures["Compiled searches"] and "vl-convert-python" in failures["Chart export"]
    assert "--data-dir" in failures["Data folder"] and "use HiGHS instead" in done.stdout
