"""Runs a coordinator for the caller: shows its progress and notices, and passes on interrupts."""

import codecs
import contextlib
import importlib
import json
import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from manyfront import _command
from manyfront._binary import find_binary
from manyfront._shipping import CALL_VARIABLE, ECHO_FILE, is_installed

_POLL_SECONDS = 0.1
_EXIT_INTERRUPTED = 130


@dataclass(frozen=True)
class Ending:
    status: int
    # What the program said apart from its log.
    said: str
    accepted: bool
    interrupted: bool


def say(text: str) -> None:
    print(f"manyfront: {text}", file=sys.stderr, flush=True)


def coordinate(arguments: Sequence[str], call: Path, *, progress: bool, accepted: Callable[[], None]) -> Ending:
    """Run `run` or `resume` to its end. `accepted` is called once the run has taken the study."""
    env = _command.environment() | {CALL_VARIABLE: str(call), "MANYFRONT_ATTACHED": "true"}
    if not is_installed(__file__):
        roots = [env.get("PYTHONPATH"), str(Path(__file__).parent.parent)]
        env["PYTHONPATH"] = os.pathsep.join(filter(None, roots))
    with (
        contextlib.closing(_Display(call / ECHO_FILE, progress, accepted)) as display,
        _counting_interrupts() as interrupts,
        # Leaving this closes its input, at which it stops.
        subprocess.Popen(
            [find_binary(), *arguments, "--log-format=json"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env=env,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        ) as process,
    ):
        assert process.stdin and process.stderr
        lines: queue.SimpleQueue[str] = queue.SimpleQueue()
        threading.Thread(target=_pump, args=(process.stderr, lines), daemon=True).start()
        with contextlib.closing(process.stdin):
            # The result will need it, and this process has nothing else to do yet.
            with contextlib.suppress(ImportError):
                importlib.import_module("pandas")
            _follow(process, lines, display, interrupts)
            status = process.wait()
    return Ending(
        status, "".join(display.said).strip(), display.accepted, bool(interrupts) or status == _EXIT_INTERRUPTED
    )


def _pump(stream: Iterable[str], lines: queue.SimpleQueue[str]) -> None:
    with contextlib.suppress(ValueError):  # The caller has closed it.
        for line in stream:
            lines.put(line)
    lines.put("")


def _follow(
    process: "subprocess.Popen[str]", lines: queue.SimpleQueue[str], display: "_Display", interrupts: list[int]
) -> None:
    passed_on = 0
    while True:
        try:
            # Two signals at once would be taken for one.
            if passed_on < len(interrupts):
                passed_on += 1
                process.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGINT))
            display.show_printed()
            if not (line := lines.get(timeout=_POLL_SECONDS)):
                return
            display.show_line(line)
        except queue.Empty:
            pass
        except KeyboardInterrupt:  # from a handler of the caller's own
            interrupts.append(signal.SIGINT)


@contextlib.contextmanager
def _counting_interrupts() -> Iterator[list[int]]:
    interrupts: list[int] = []
    in_main_thread = threading.current_thread() is threading.main_thread()
    ours = in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, lambda number, _frame: interrupts.append(number))
    try:
        yield interrupts
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


class _Display:
    def __init__(self, printed: Path, progress: bool, on_accept: Callable[[], None]) -> None:
        self.said: list[str] = []
        self.accepted = False
        self._on_accept = on_accept
        self._printed = printed.open("rb")
        self._decode = codecs.getincrementaldecoder("utf-8")(errors="replace").decode
        self._unfinished = ""
        self._progress = progress
        self._bar: Any = None

    def show_printed(self) -> None:
        text, newline, self._unfinished = (self._unfinished + self._decode(self._printed.read())).rpartition("\n")
        if newline:
            self._write(text)

    def show_line(self, line: str) -> None:
        if not line.startswith('{"level":'):
            self.said.append(line)
            return
        entry = json.loads(line)
        message = entry["msg"]
        if message in ("running", "the run has already finished"):
            self.accepted = True
            self._on_accept()
        if "exit_status" in entry:
            self.said.append(message)
        elif message == "progress":
            self._advance(entry["done"], entry.get("budget"), entry["failed"])
        elif message != "running":
            fields = [f"{key}={value}" for key, value in entry.items() if key not in ("level", "time", "msg")]
            self._write("  ".join([f"manyfront: {message}", *fields]))

    def _advance(self, done: int, budget: int | None, failed: int) -> None:
        if not self._progress:
            return
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(total=budget, initial=done, unit=" evaluations", miniters=1, dynamic_ncols=True)
        self._bar.total = budget
        self._bar.set_postfix_str(f"{failed} failed" if failed else "", refresh=False)
        self._bar.update(done - self._bar.n)

    def _write(self, text: str) -> None:
        if self._bar is None:
            print(text, file=sys.stderr, flush=True)
        else:
            self._bar.write(text, file=sys.stderr)

    def close(self) -> None:
        self.show_printed()
        if self._unfinished:
            self._write(self._unfinished)
        self._printed.close()
        if self._bar is not None:
            self._bar.close()
