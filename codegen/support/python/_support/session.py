"""One call of a client. When it ends, the bus is free for another display."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Generic

from .errors import BaudChanged, Error, Garbled, NoAnswer, Unconfirmed
from .exchange import TRANSIENT, Exchange
from .messages import Command
from .protocol import R
from .steps import Steps

# How long to listen for an ack that may never come. It outlasts a USB adapter's latency.
BRIEF = 0.03


class Session(Generic[R]):
    def __init__(self, exchange: Exchange[R]) -> None:
        self._exchange, self._protocol = exchange, exchange.protocol
        self._shared = exchange.link.shared
        self._baud_changed = False

    def send_all(self, commands: Iterable[Command]) -> Steps[R | None]:
        """Sends `commands`, in sessions if the model has them, and gives the last answer."""
        self._exchange.former_address = None
        try:
            answer = yield from self._send(commands)
        except GeneratorExit:
            raise
        except BaseException as error:
            # The first error says more than one from closing would.
            with suppress(Error, OSError):
                yield from self._close_if_open()
                if isinstance(error, Exception):
                    yield from self.finish()
            if self._baud_changed and isinstance(
                error, (NoAnswer, Garbled, Unconfirmed)
            ):
                raise BaudChanged(
                    "no answer came after the baud rate was changed; "
                    "the display may be using the new rate already, so try that"
                ) from error
            raise
        yield from self.finish()
        return answer

    def finish(self) -> Steps[None]:
        """Leaves no session open and no delay owed, so the next program finds it ready."""
        yield from self._close_if_open()
        yield from self._exchange.link.wait_until_ready()

    def _send(self, commands: Iterable[Command]) -> Steps[R | None]:
        if self._shared.in_session or self._exchange.is_broadcast:
            yield from self._close_unchecked()
        yield from self._open()
        answer = None
        for command in commands:
            if self._needs_new_session(command):
                yield from self._close()
                yield from self._open()
            self._baud_changed |= command._POLICY.changes_baud
            answer = yield from self._exchange.request(command)
        yield from self._close()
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

    def _open(self) -> Steps[None]:
        if self._protocol.opening:
            self._shared.in_session = True
            yield from self._exchange.request(
                self._protocol.opening(self._exchange.address)
            )

    def _close(self) -> Steps[None]:
        if self._protocol.closing:
            try:
                yield from self._exchange.request(
                    self._protocol.closing(self._exchange.address)
                )
            except TRANSIENT as error:
                raise Unconfirmed(
                    "the display did not acknowledge the end of the session, so what "
                    "was sent may or may not have been carried out; check the power "
                    "and the wiring"
                ) from error
            self._shared.in_session = False

    def _close_if_open(self) -> Steps[None]:
        if self._shared.in_session:
            yield from self._close_unchecked()

    def _close_unchecked(self) -> Steps[None]:
        """Closes a session that may or may not be open, so an ack may or may not come."""
        if self._protocol.closing:
            closing = self._protocol.closing(self._exchange.address)
            # Before a broadcast too, since a display that is still selected answers.
            answered = bool(closing._POLICY.replies)
            with suppress(*TRANSIENT):
                yield from self._exchange.attempt(closing, BRIEF, answered=answered)
            self._shared.in_session = False
