"""Runs the manyfront program."""

import os
import signal
import subprocess
import sys

from manyfront._binary import find_binary, search_path


def main() -> None:
    try:
        command = [find_binary(), *sys.argv[1:]]
    except FileNotFoundError as error:
        sys.exit(str(error))
    os.environ["PATH"] = search_path()
    if sys.platform == "win32":
        # Windows has no exec. Ctrl-C reaches the program too, which needs time to stop.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
