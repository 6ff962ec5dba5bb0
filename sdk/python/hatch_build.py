"""Builds the plain package, or a wheel that carries the program.

MANYFRONT_WHEEL_BINARY    the program to carry, with the licences and the Slurm script beside it
MANYFRONT_WHEEL_PLATFORM  its platform tag, such as manylinux2014_x86_64
MANYFRONT_WHEEL_VERSION   the version of the release
"""

import os
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

BINARY = os.environ.get("MANYFRONT_WHEEL_BINARY")


class Metadata(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = os.environ.get("MANYFRONT_WHEEL_VERSION", "0.1.0")
        # Without the program, a command of this name would hide or overwrite the real one.
        metadata["scripts"] = {"manyfront": "manyfront.__main__:main"} if BINARY else {}


class Build(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not BINARY:
            return
        platform = os.environ["MANYFRONT_WHEEL_PLATFORM"]
        name = "manyfront.exe" if platform.startswith("win") else "manyfront"
        build_data["force_include"][os.path.abspath(BINARY)] = f"manyfront/bin/{name}"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform}"
        folder = os.path.dirname(os.path.abspath(BINARY))
        if os.path.exists(licences := os.path.join(folder, "THIRD_PARTY_LICENSES")):
            build_data["extra_metadata"][licences] = "licenses/THIRD_PARTY_LICENSES"
        if os.path.exists(script := os.path.join(folder, "manyfront-slurm")):
            build_data["shared_scripts"][script] = "manyfront-slurm"
