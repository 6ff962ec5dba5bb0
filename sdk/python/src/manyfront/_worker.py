"""The life of a worker process: lists of points in, lists of outcomes out."""

import contextlib
import faulthandler
import io
import os
import signal
import sys
import time
from typing import NoReturn

from manyfront import _process
from manyfront._outcome import Evaluator, Failure, Outcome

# Outcomes that come quicker than this share a message. It bounds the work that a crash repeats.
_GATHER_SECONDS = 0.005

SLOT_VARIABLE = "MANYFRONT_EVAL_SLOT"


def slot() -> int:
    """Return the number of the slot that evaluates the point, from 0, as to choose a GPU or a port.

    Call it inside the model: while the script loads, it may not be a worker yet.
    """
    return int(os.environ.get(SLOT_VARIABLE) or 0)


def work(evaluator: Evaluator, link: _process.Link) -> NoReturn:
    """Send an empty list when ready, and then the outcomes in the order of their points."""
    _prepare(link)
    with contextlib.suppress(EOFError, ConnectionError):
        link.send([])
        while True:
            points, folder = link.recv()
            if folder:
                _answer_in(folder, evaluator, points, link)
            else:
                _answer(evaluator, points, link)
    _process.flush()
    os._exit(0)


def _prepare(link: _process.Link) -> None:
    _process.lead_group()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    # A crash or a timeout then shows where the model was.
    faulthandler.enable(2)
    if sys.platform != "win32":
        faulthandler.register(signal.SIGTERM, 2, all_threads=False, chain=True)
        # The supervisor learns of a crash when the link closes, so the model's own forks must not hold it.
        os.register_at_fork(after_in_child=link.close)


def _answer(evaluator: Evaluator, points: list[list[float]], link: _process.Link) -> None:
    gathered: list[Outcome] = []
    due = time.monotonic() + _GATHER_SECONDS
    for count, outcome in enumerate(evaluator.outcomes(points), 1):
        gathered.append(outcome)
        if count == len(points) or isinstance(outcome, Failure) or time.monotonic() >= due:
            _process.flush()
            link.send(gathered)
            gathered, due = [], time.monotonic() + _GATHER_SECONDS


def _answer_in(folder: str, evaluator: Evaluator, points: list[list[float]], link: _process.Link) -> None:
    """Evaluate in a point's own folder, and leave it before manyfront hears that it may be removed."""
    home = os.getcwd()
    os.chdir(folder)
    outcomes = list(evaluator.outcomes(points))
    os.chdir(home)
    _process.flush()
    link.send(outcomes)
