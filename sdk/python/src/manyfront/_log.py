"""Follows what a worker prints."""

import contextlib
import os
import sys

_TAIL_BYTES = 2000
_READ_BYTES = 1 << 20


class Log:
    """A pipe that is passed on to standard error, and whose tail goes with a failure.

    Windows cannot wait for a pipe beside sockets, so there a worker writes to standard error itself.
    """

    def __init__(self) -> None:
        self.reader: int | None = None
        self.writer: int | None = None
        self._tail = b""
        if sys.platform != "win32":
            self.reader, self.writer = os.pipe()
            os.set_blocking(self.reader, False)

    def drain(self) -> None:
        if self.reader is None:
            return
        with contextlib.suppress(OSError):
            text = os.read(self.reader, _READ_BYTES)
            self._tail = (self._tail + text)[-_TAIL_BYTES:]
            while text:
                text = text[os.write(2, text) :]

    def take(self) -> str:
        """Return the end of what was printed since the last call."""
        self.drain()
        tail, self._tail = self._tail, b""
        return tail.decode(errors="replace")

    def close(self) -> None:
        for end in (self.reader, self.writer):
            if end is not None:
                os.close(end)
        self.reader = self.writer = None
