"""Calls the manyfront program."""

import json
import os
import subprocess
import warnings
from typing import Any

from manyfront._binary import find_binary, search_path

Folder = str | os.PathLike[str]

# Any flag can be set in the environment, where it would change what a call means.
_INHERITED = ("MANYFRONT_BINARY", "MANYFRONT_NETWORK_FILESYSTEM", "MANYFRONT_SLOTS")


def environment() -> dict[str, str]:
    kept = {name: text for name, text in os.environ.items() if not name.startswith("MANYFRONT_") or name in _INHERITED}
    return kept | {"PATH": search_path()}


def error_of(status: int, said: str) -> Exception:
    """Status 2 is for what the user gave."""
    return (ValueError if status == 2 else RuntimeError)(
        said.removeprefix("manyfront: ") or f"manyfront ended with status {status}"
    )


def call(verb: str, folder: Folder, *arguments: str, given: str = "") -> str:
    """Return what a command on a run prints. Its notices become warnings, and a refusal a ValueError."""
    command = [find_binary(), verb, os.path.abspath(folder), *arguments]
    done = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", env=environment(), check=False)
    notice = done.stderr.strip()
    if done.returncode != 0:
        raise ValueError(notice or f"manyfront {verb} ended with status {done.returncode}")
    if notice:
        warnings.warn(notice, stacklevel=4)
    return done.stdout


def answer(verb: str, folder: Folder, *arguments: str, given: str = "") -> Any:
    return json.loads(call(verb, folder, *arguments, given=given))
