"""One call of a client. When it ends, the bus is free for another display."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Generic

from .errors import BaudChanged, Error, Garbled, NoAnswer, Unconfirmed
from .exchange import TRANSIENT, Exchange
from .messages import Command
from .protocol import R

# How long to listen for an ack that may never come. It outlasts a USB adapter's latency.
BRIEF = 0.03


class Session(Generic[R]):
    def __init__(self, exchange: Exchange[R]) -> None:
        self._exchange, self._protocol = exchange, exchange.protocol
        self._shared = exchange.link.shared
        self._baud_changed = False

    def deliver(self, commands: Sequence[Command]) -> R | None:
        """Sends `commands`, in sessions if the model has them, and gives the last answer."""
        self._exchange.former_address = None
        try:
            answer = self._send(commands)
        except BaseException as error:
            # The first error says more than one from closing would.
            with suppress(Error, OSError):
                self._abandon_if_open()
                if isinstance(error, Exception):
                    self.settle()
            if self._baud_changed and isinstance(
                error, (NoAnswer, Garbled, Unconfirmed)
            ):
                raise BaudChanged(
                    "no answer came after the baud rate was changed; "
                    "the display may be using the new rate already, so try that"
                ) from error
            raise
        self.settle()
        return answer

    def settle(self) -> None:
        """Leaves no session open and no delay owed, so the next program finds it ready."""
        self._abandon_if_open()
        self._exchange.link.wait_until(self._shared.ready_at)

    def _send(self, commands: Sequence[Command]) -> R | None:
        if self._shared.in_session or self._exchange.is_broadcast:
            self._abandon()
        self._open()
        answer = None
        for command in commands:
            if self._needs_new_session(command):
                self._close()
                self._open()
            self._baud_changed |= command._CONDUCT.changes_baud
            answer = self._exchange.request(command)
        self._close()
        return answer

    def _needs_new_session(self, command: Command) -> bool:
        """Whether the receive buffer must be emptied, by an ack, before `command`."""
        if self._protocol.closing is None:
            return False
        address = self._exchange.address
        closing = self._protocol.closing(address)
        size = len(command._frame(address)) + len(closing._frame(address))
        return self._exchange.is_answered(closing) and self._exchange.would_overflow(
            size
        )

    def _open(self) -> None:
        if self._protocol.opening:
            self._shared.in_session = True
            self._exchange.request(self._protocol.opening(self._exchange.address))

    def _close(self) -> None:
        if self._protocol.closing:
            try:
                self._exchange.request(self._protocol.closing(self._exchange.address))
            except TRANSIENT as error:
                raise Unconfirmed(
                    "the display did not acknowledge the end of the session, so what "
                    "was sent may or may not have been carried out; check the power "
                    "and the wiring"
                ) from error
            self._shared.in_session = False

    def _abandon_if_open(self) -> None:
        if self._shared.in_session:
            self._abandon()

    def _abandon(self) -> None:
        """Closes a session that may or may not be open, so an ack may or may not come."""
        if self._protocol.closing:
            closing = self._protocol.closing(self._exchange.address)
            # Before a broadcast too, since a display that is still selected answers.
            answered = bool(closing._CONDUCT.replies)
            with suppress(*TRANSIENT):
                self._exchange.attempt(closing, BRIEF, answered=answered)
            self._shared.in_session = False
