"""What every model's messages have in common."""

from __future__ import annotations

import enum
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar


@dataclass(frozen=True, kw_only=True)
class Policy:
    """How a client handles one command."""

    # The names of the replies that answer it.
    replies: tuple[str, ...] = ()
    # How many of its first bytes its answer repeats.
    echoed: int = 0
    # In a raw Modbus read, the bits that each item takes in the answer.
    item_bits: int = 0
    # The pause after it, in microseconds, for each baud rate.
    delay_us: Mapping[int, int] = field(default_factory=dict)
    retry: bool = False
    broadcast: bool = True
    # It may change the picture or move the cursor.
    disturbs: bool = True
    is_session_command: bool = False
    changes_baud: bool = False

    def delay(self, baud: int) -> float:
        """In seconds. A rate that the spec doesn't list gets the longest."""
        return self.delay_us.get(baud, max(self.delay_us.values(), default=0)) / 1e6


class Role(enum.Enum):
    ANSWER = enum.auto()
    ERROR = enum.auto()
    REPORT = enum.auto()


class Message:
    __slots__ = ()

    NAME: ClassVar[str]
    """Its name in the spec."""

    MAX_LEN: ClassVar[int]
    """The most bytes that any command, or any reply, of its model takes."""


class Command(Message):
    __slots__ = ()

    _POLICY: ClassVar[Policy] = Policy()

    def _frame(self, address: int) -> bytes:
        raise NotImplementedError

    def _new_address(self) -> int | None:
        return None

    def _defined_slots(self) -> tuple[int, ...]:
        """The glyph slots that it overwrites."""
        return ()


class Reply(Message):
    __slots__ = ()

    _ROLE: ClassVar[Role] = Role.ANSWER
    # It looks like another reply, so it is decoded only when the request is known.
    _NEEDS_REQUEST: ClassVar[bool] = False

    def _sender(self) -> int | None:
        return None

    def _cause(self) -> tuple[int | None, str]:
        """An error reply's code and its meaning."""
        return None, self.NAME
