"""Finds the manyfront program."""

import os
import shutil
import sys
from pathlib import Path


def find_binary() -> str:
    """Return the program in this package, else MANYFRONT_BINARY, else the one on PATH."""
    bundled = Path(__file__).with_name("bin") / ("manyfront.exe" if os.name == "nt" else "manyfront")
    if bundled.is_file():
        return str(bundled)
    name = os.environ.get("MANYFRONT_BINARY") or "manyfront"
    found = shutil.which(name)
    if found is None:
        raise FileNotFoundError(
            f"cannot find the program {name!r}; put manyfront on PATH, or set MANYFRONT_BINARY to its path"
        )
    return found


def search_path() -> str:
    """Return PATH with this Python first, so that a study's `python3` finds the packages installed beside manyfront.

    Another environment that the user has activated keeps its place.
    """
    path, ours = os.environ.get("PATH", os.defpath), os.path.dirname(sys.executable)
    active = os.environ.get("VIRTUAL_ENV")
    if not active and os.environ.get("CONDA_DEFAULT_ENV") != "base":  # which every shell activates
        active = os.environ.get("CONDA_PREFIX")
    if active and os.path.realpath(active) != os.path.realpath(sys.prefix):
        return path
    if sys.prefix == sys.base_prefix and ours in path.split(os.pathsep):
        return path  # The system's folders keep their order.
    return os.pathsep.join([ours, path])
