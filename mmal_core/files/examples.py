"""The example lines that come with mmal."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def example_files() -> dict[str, Path]:
    folder = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"
    return {file.stem: file for file in sorted(folder.glob("*.json"))}
