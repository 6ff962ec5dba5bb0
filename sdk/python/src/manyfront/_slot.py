"""The supervisor's handle on one worker process."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from manyfront import _process, _worker
from manyfront._log import Log
from manyfront._outcome import Evaluator, Outcome
from manyfront.v1 import evaluator_pb2 as pb

# How long a cancelled worker has to print its stack, clean up and go.
_GRACE_SECONDS = max(0.5, float(os.environ.get("MANYFRONT_PLUGIN_GRACE") or 0))


@dataclass
class Batch:
    """The unanswered tasks of one request."""

    stream: int
    tasks: list[pb.Task]


class Slot:
    def __init__(self, number: int, evaluator: Evaluator, fork: bool, forget: Callable[[], None]) -> None:
        """Start a process. A fork first calls `forget`, to close what belongs to the supervisor."""
        self.number = number
        env = {_worker.SLOT_VARIABLE: str(number)}
        self.log = Log()
        self.ready = False
        self.batch: Batch | None = None

        def work(link: _process.Link) -> NoReturn:
            forget()
            os.environ.update(env)
            self.log.close()
            # Copies of one process would all draw the same noise. Python's own generator sees to this itself.
            if numpy_random := sys.modules.get("numpy.random"):
                numpy_random.seed()
            _worker.work(evaluator, link)

        if fork:
            self.child = _process.fork(work, output=self.log.writer)
        else:
            self.child = _process.spawn(sys.orig_argv[1:], stdin=subprocess.DEVNULL, output=self.log.writer, env=env)

    def begin(self, batch: Batch) -> bool:
        """Report whether the process was there to take the batch."""
        self.log.take()
        folder = batch.tasks[0].folder
        try:
            self.child.link.send(([list(task.point) for task in batch.tasks], folder))
        except OSError:
            return False
        if folder:
            self.log.begin_copy(folder)
        self.batch = batch
        return True

    def receive(self) -> list[Outcome] | None:
        """Return the next outcomes, or None if the process has ended."""
        try:
            outcomes: list[Outcome] = self.child.link.recv()
        except (EOFError, OSError):
            return None
        self.ready = True
        return outcomes

    def interrupt(self) -> None:
        _process.kill(self.child.pid, politely=True)
        deadline = time.monotonic() + _GRACE_SECONDS
        while not self.child.link.poll(0.01) and time.monotonic() < deadline:
            self.log.drain()

    def stop(self) -> tuple[str, str]:
        """Kill the process. Return how it ended, and its last words."""
        _process.kill(self.child.pid)
        status = self.child.wait()
        last_words = self.log.take()
        self.close()
        if status >= 0:
            return f"exited with status {status}", last_words
        return f"was killed by signal {-status} ({signal.strsignal(-status)})", last_words

    def close(self) -> None:
        self.child.link.close()
        self.log.close()
