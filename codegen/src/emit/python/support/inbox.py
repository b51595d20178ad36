"""Received bytes that are not yet a reply, and reports that nobody has asked for."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Generic

from .errors import Incomplete, ReportsLost
from .layouts import Decoded
from .messages import Role
from .protocol import Protocol, R

MOST_REPORTS = 8


class Inbox(Generic[R]):
    def __init__(self, protocol: Protocol[R]) -> None:
        self._protocol = protocol
        self._reports: deque[R] = deque()
        self._reports_lost = False
        self.held = bytearray()
        # Some bytes were neither a report nor a reply that fits its request.
        self.heard_noise = False

    def sift(
        self, answers: tuple[str, ...], repeated: bytes, *, more_may_come: bool
    ) -> Iterator[Decoded[R]]:
        """Gives errors, and `answers` that start with `repeated`, and keeps reports.

        Noise goes a byte at a time, so that a stray byte cannot hide what follows it.
        """
        replies = self._protocol.replies
        candidates = replies.answering(answers)
        while self.held:
            held = bytes(self.held[: replies.max_len])
            found = candidates.judge(held, text_may_continue=more_may_come)
            if isinstance(found, Incomplete) and more_may_come:
                return
            # The address is left to the caller, who can say whose answer it was.
            fits = held[1:].startswith(repeated[1:])
            if not isinstance(found, Decoded) or (
                found.message._ROLE is Role.ANSWER and not fits
            ):
                self.heard_noise = True
                del self.held[:1]
                continue
            del self.held[: found.length]
            if found.message._ROLE is not Role.REPORT:
                yield found
            elif len(self._reports) < MOST_REPORTS:
                self._reports.append(found.message)
            else:
                self._reports_lost = True

    def take_unasked(self, data: bytes) -> None:
        """Takes in bytes that answer nothing, keeping only what may be a report."""
        self.held += data
        if self._protocol.has_reports:
            for _ in self.sift((), b"", more_may_come=True):
                pass
        else:
            self.held.clear()
        self.heard_noise = False

    def has_report(self) -> bool:
        return bool(self._reports)

    def next_report(self) -> R | None:
        if self._reports:
            return self._reports.popleft()
        if self._reports_lost:
            self._reports_lost = False
            raise ReportsLost("some reports were dropped; poll more often")
        return None
