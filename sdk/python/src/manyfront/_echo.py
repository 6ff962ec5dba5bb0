"""Passes what the workers print, and the tracebacks of their failures, to the caller of `optimize`."""

import contextlib
import os
import re

from manyfront._outcome import Failure

_MOST_BYTES = 64 << 20
_MOST_TRACEBACKS = 5


class Echo:
    """A file that the caller follows. Until it is opened, nothing is passed on."""

    def __init__(self) -> None:
        self._file: int | None = None
        self._causes: set[str] = set()

    def open(self, path: str) -> None:
        with contextlib.suppress(OSError):
            self._file = os.open(path, os.O_WRONLY | os.O_APPEND)

    def printed(self, text: bytes) -> None:
        if self._file is None:
            return
        with contextlib.suppress(OSError):  # An outcome is worth more than its log.
            os.write(self._file, text)
            if os.fstat(self._file).st_size > _MOST_BYTES:
                os.write(
                    self._file, b"\nmanyfront: the model has printed %d MiB; no more is shown\n" % (_MOST_BYTES >> 20)
                )
                self._file = None

    def failed(self, failure: Failure) -> None:
        """Show the first failure of each cause, whatever numbers it names."""
        if self._file is None or not failure.trace or failure.later or len(self._causes) == _MOST_TRACEBACKS:
            return
        cause = re.sub(r"[-+]?\d[\d.e+-]*", "", failure.cause)
        if cause not in self._causes:
            self._causes.add(cause)
            self.printed(failure.trace.encode(errors="replace"))


echo = Echo()
