"""Follows what a worker prints."""

import contextlib
import os
import sys

from manyfront._echo import echo

_TAIL_BYTES = 2000
_READ_BYTES = 1 << 20
# manyfront keeps no more of a log.
_COPY_BYTES = 256 << 20


class Log:
    """A pipe that is passed on to standard error, and whose tail goes with a failure.

    Windows cannot wait for a pipe beside sockets, so there a worker writes to standard error itself.
    """

    def __init__(self) -> None:
        self.reader: int | None = None
        self.writer: int | None = None
        self._tail = b""
        self._copy: int | None = None
        self._room = 0
        if sys.platform != "win32":
            self.reader, self.writer = os.pipe()
            os.set_blocking(self.reader, False)

    def drain(self) -> None:
        if self.reader is None:
            return
        with contextlib.suppress(OSError):
            text = os.read(self.reader, _READ_BYTES)
            self._tail = (self._tail + text)[-_TAIL_BYTES:]
            self._write_copy(text)
            echo.printed(text)
            while text:
                text = text[os.write(2, text) :]

    def take(self) -> str:
        """Return the end of what was printed since the last call."""
        self.drain()
        tail, self._tail = self._tail, b""
        return tail.decode(errors="replace")

    def begin_copy(self, folder: str) -> None:
        """Write what follows to the log of a point's folder too."""
        with contextlib.suppress(OSError):  # An outcome is worth more than its log.
            self._copy = os.open(os.path.join(folder, "manyfront.log"), os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
            self._room = _COPY_BYTES

    def end_copy(self, last_words: str) -> None:
        if self._copy is not None:
            self.drain()
            self._write_copy(last_words.encode(errors="replace"))
            os.close(self._copy)
            self._copy = None

    def _write_copy(self, text: bytes) -> None:
        if self._copy is not None and self._room > 0:
            with contextlib.suppress(OSError):
                self._room -= os.write(self._copy, text)

    def close(self) -> None:
        for end in (self.reader, self.writer, self._copy):
            if end is not None:
                os.close(end)
        self.reader = self.writer = self._copy = None
