"""What the supervisor and the gateway tell each other.

Either sends (stream number, serialised message or End). The gateway sends None when its input ends.
"""

import enum
from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Tells the gateway to listen."""

    address: str
    description: bytes
    until_input_ends: bool


@dataclass(frozen=True)
class Workers:
    """The processes that the gateway must end if the supervisor dies."""

    pids: list[int]


class End(enum.Enum):
    FINISHED = "the sender has no more to say"
    DROPPED = "nobody waits for the stream's results"
