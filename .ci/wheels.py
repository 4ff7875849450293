"""Checks with uv's resolver that mmal installs from wheels alone, on each system and each Python that it admits."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).parents[1]
SYSTEMS = {
    "Windows, x86-64": "x86_64-pc-windows-msvc",
    "macOS 15, arm64": "aarch64-apple-darwin",
    "macOS 15, x86-64": "x86_64-apple-darwin",
    "Linux, x86-64": "x86_64-manylinux_2_28",
    "Linux, arm64": "aarch64-manylinux_2_28",
}


def admitted_pythons() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return list(SpecifierSet(project["requires-python"]).filter(f"3.{minor}" for minor in range(30)))


def complaint(platform: str, python: str) -> str:
    """Why the install does not resolve, either as users make it or with the versions that make pins."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet", "--only-binary", ":all:"]
    command += ["--python-platform", platform, "--python-version", python]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "15.0"}
    for pins in ([], ["--constraints", "constraints.txt"]):
        done = subprocess.run([*command, *pins], cwd=ROOT, env=environment, capture_output=True, text=True)
        if done.returncode:
            return done.stderr
    return ""


def main() -> int:
    failed = False
    for system, platform in SYSTEMS.items():
        for python in admitted_pythons():
            cause = complaint(platform, python)
            print(f"{system}, Python {python}:", f"FAILED\n{cause}" if cause else "ok", flush=True)
            failed |= bool(cause)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
