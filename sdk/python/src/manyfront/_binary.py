"""Finds the manyfront program."""

import os
import shutil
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
