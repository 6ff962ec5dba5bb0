"""Starts and stops the processes around the supervisor, each with a connection to it."""

import contextlib
import functools
import os
import signal
import socket
import subprocess
import sys
import traceback
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NoReturn

_LINK_VARIABLE = "MANYFRONT_PYTHON_LINK"
# Taken on import, before the script can change the folder or start processes of its own.
_FIRST_FOLDER = os.getcwd()
_LINK_HANDLE = os.environ.pop(_LINK_VARIABLE, None)

Link = Connection


class Child:
    """A process that leads a process group, and the connection to it."""

    def __init__(self, pid: int, link: Link, wait: Callable[[], int]) -> None:
        self.pid = pid
        self.link = link
        self.wait = functools.cache(wait)


def spawn(
    arguments: list[str], *, stdin: int | None = None, output: int | None = None, env: dict[str, str] | None = None
) -> Child:
    """Start Python afresh. It finds its connection with `inherited_link`."""
    ours, theirs = socket.socketpair()
    with theirs:
        theirs.set_inheritable(True)
        process = subprocess.Popen(
            [sys.executable, *arguments],
            cwd=_FIRST_FOLDER,
            env={**os.environ, **(env or {}), _LINK_VARIABLE: str(theirs.fileno())},
            stdin=stdin,
            stdout=output,
            stderr=output,
            close_fds=False,
        )
    return Child(process.pid, _link(ours), process.wait)


def fork(run: Callable[[Link], NoReturn], *, output: int | None) -> Child:
    """Run a function in a copy of this process."""
    ours, theirs = map(_link, socket.socketpair())
    flush()
    pid = os.fork()
    if pid == 0:
        try:
            ours.close()
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
            if output is not None:
                os.dup2(output, 1)
                os.dup2(output, 2)
            run(theirs)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)
    theirs.close()
    return Child(pid, ours, lambda: os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))


def _link(end: socket.socket) -> Link:
    end.setblocking(True)  # whatever default timeout the model has set
    return Connection(end.detach())


def inherited_link() -> Link | None:
    """Return the connection to the supervisor, if `spawn` started this process."""
    if _LINK_HANDLE is None:
        return None
    end = socket.socket(fileno=int(_LINK_HANDLE))
    end.set_inheritable(False)
    return _link(end)


def can_fork() -> bool:
    """Report whether a copy of this process is sound: it would lack any other thread."""
    if sys.platform != "linux":
        return False
    # OpenBLAS, which NumPy loads, ends its threads for a fork. Only those that outlast one count.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        pid = os.fork()
    if pid == 0:
        os._exit(0)
    os.waitpid(pid, 0)
    try:
        return len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


def lead_group() -> None:
    if sys.platform != "win32":
        os.setpgid(0, 0)


def kill(pid: int, *, politely: bool = False) -> None:
    """End a child, with whatever it started."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
        return
    number = signal.SIGTERM if politely else signal.SIGKILL
    try:
        os.killpg(pid, number)
    except OSError:  # It has no group yet, or has gone.
        with contextlib.suppress(OSError):
            os.kill(pid, number)


def flush() -> None:
    streams: list[Any] = [sys.stdout, sys.stderr]
    for stream in streams:
        with contextlib.suppress(OSError, ValueError, AttributeError):
            stream.flush()
