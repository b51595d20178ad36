"""One frame out, and its echo, its answer and its pause."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Generic

from .errors import BadEcho, Error, Garbled, NoAnswer, NoEcho, Refused, WrongAddress
from .inbox import Inbox
from .link import Link
from .messages import Command, Role
from .protocol import Protocol, R
from .steps import Steps, wait_until

# The time that Modbus gives servers to act on a broadcast.
TURNAROUND = 0.1
# Modbus frames are 3.5 characters apart, and never less than this.
LEAST_SILENCE = 0.00175
# Noise on the line could be the cause of these, so another try may work.
TRANSIENT = (NoAnswer, Garbled, WrongAddress, NoEcho, BadEcho)


class Exchange(Generic[R]):
    """All that passes between a client and its display, a command at a time."""

    def __init__(
        self,
        protocol: Protocol[R],
        link: Link,
        address: int,
        *,
        echo: bool,
        timeout: float,
        retries: int,
    ) -> None:
        self.protocol, self.link, self.address = protocol, link, address
        self.echo, self.timeout, self.retries = echo, timeout, retries
        self.inbox = Inbox(protocol)
        # A display that was just given a new address may still answer from this one.
        self.former_address: int | None = None

    @property
    def is_broadcast(self) -> bool:
        return self.address == self.protocol.broadcast

    def is_answered(self, command: Command) -> bool:
        return bool(command._POLICY.replies) and not self.is_broadcast

    def would_overflow(self, size: int) -> bool:
        waiting, buffer = self.link.shared.unacknowledged, self.protocol.buffer
        return buffer is not None and waiting > 0 and waiting + size > buffer

    def request(self, command: Command) -> Steps[R | None]:
        """Sends `command`, again if that is safe and needed, and gives its answer."""
        answer = yield from self._send_with_retries(command)
        new_address = command._new_address()
        if new_address is not None and not self.is_broadcast:
            self.former_address, self.address = self.address, new_address
        return answer

    def _send_with_retries(self, command: Command) -> Steps[R | None]:
        answered = self.is_answered(command)
        may_retry = command._POLICY.retry and answered
        retries, tried = self.retries if may_retry else 0, 0
        while True:
            try:
                answer = yield from self.attempt(
                    command, self.timeout, answered=answered
                )
            except TRANSIENT:
                if tried == retries:
                    raise
                tried += 1
                continue
            except Refused:
                yield from self._discard_late_answers(command, tried)
                raise
            yield from self._discard_late_answers(command, tried)
            return answer

    def _discard_late_answers(self, command: Command, count: int) -> Steps[None]:
        """Every try may get an answer, and none must pass for the next command's."""
        for _ in range(count):
            # The outcome is known. A port that has failed says so at its next use.
            with suppress(Refused, OSError, *TRANSIENT):
                frame = command._frame(self.address)
                deadline = self._answer_deadline(self.timeout)
                yield from self._read_answer(command, frame, deadline)

    def attempt(
        self, command: Command, timeout: float, *, answered: bool
    ) -> Steps[R | None]:
        link, frame = self.link, command._frame(self.address)
        delay = command._POLICY.delay(link.baud)
        yield from self._wait_for_late_answer()
        yield from self._wait_for_room(len(frame))
        is_drained, deadline = True, 0.0
        if answered or self.echo:
            self.inbox.take_unasked(b"")
            is_drained = link.drain(self.inbox.take_unasked)
        needs_turnaround = self.protocol.silence and self.is_broadcast
        try:
            yield from link.write(
                frame, max(delay, TURNAROUND if needs_turnaround else 0)
            )
            if self.echo:
                yield from self._read_echo(frame, timeout)
            if not is_drained:
                # A stale answer may still be waiting, so none can be trusted.
                raise _garbled(command.NAME)
            if not answered:
                return None
            deadline = self._answer_deadline(timeout + delay)
            return (yield from self._read_answer(command, frame, deadline))
        except BaseException as error:
            if answered and not isinstance(error, Exception):
                # The next frame must not collide with the answer, or take it for its own.
                deadline = deadline or self._answer_deadline(timeout + delay)
                link.shared.late_answer = partial(
                    self._read_answer, command, frame, deadline
                )
            raise

    def _wait_for_late_answer(self) -> Steps[None]:
        shared = self.link.shared
        if shared.late_answer:
            with suppress(Refused, *TRANSIENT):
                yield from shared.late_answer()
            shared.late_answer = None

    def _wait_for_room(self, size: int) -> Steps[None]:
        link = self.link
        yield from link.wait_until_ready()
        if self.would_overflow(size):
            emptying = link.duration(self.protocol.buffer or 0)
            yield from wait_until(link.idle_from() + emptying)
            link.shared.unacknowledged = 0
        if self.protocol.silence:
            silence = max(link.duration(3.5), LEAST_SILENCE)
            yield from wait_until(link.idle_from() + silence)

    def _read_echo(self, frame: bytes, timeout: float) -> Steps[None]:
        heard, was_silent = b"", True

        def take(data: bytes | None) -> bytes | None:
            nonlocal heard, was_silent
            heard, was_silent = b"" if data is None else heard + data, False
            return heard if frame in heard else None

        if (yield from self.link.listen(self.link.idle_from() + timeout, take)):
            before, _, after = heard.partition(frame)
            self.inbox.take_unasked(before)
            self.inbox.held += after
            return
        advice = "turn echo off unless the adapter repeats what is sent"
        if was_silent:
            raise NoEcho(f"no echo came back; {advice}")
        raise BadEcho(
            "the echo was not what was sent; "
            f"check that nothing else is sending on the bus, and {advice}"
        )

    def _answer_deadline(self, timeout: float) -> float:
        travel = self.link.duration(2 * self.protocol.replies.max_len)
        return self.link.idle_from() + timeout + travel

    def _read_answer(self, command: Command, frame: bytes, deadline: float) -> Steps[R]:
        ours = (None, self.address, self.former_address, command._new_address())
        other_address = None

        def take(data: bytes | None, *, more_may_come: bool = True) -> R | None:
            nonlocal other_address
            self.inbox.add(data)
            for found in self.inbox.take_replies(
                command._POLICY, frame, more_may_come=more_may_come
            ):
                reply = found.message
                sender = reply._sender() if found.address is None else found.address
                if sender in ours:
                    return reply
                other_address = sender
            return None

        reply = (
            take(b"")
            or (yield from self.link.listen(deadline, take))
            or take(b"", more_may_come=False)
        )
        if reply is None:
            raise self._unanswered(command.NAME, other_address)
        self.link.note_answer()
        if reply._ROLE is Role.ERROR:
            raise _refused(command.NAME, *reply._cause())
        return reply

    def _unanswered(self, name: str, other_address: int | None) -> Error:
        if other_address is not None:
            return WrongAddress(
                f"address {self.address} was asked, but {other_address} answered; "
                "check the address, and that nothing else is sending on the bus",
                asked=self.address,
                answered=other_address,
            )
        if self.inbox.heard_noise:
            return _garbled(name)
        address = self.address if self.protocol.addresses else None
        advice = (
            "; check"
            if address is None
            else f" from address {address}; check the address,"
        )
        return NoAnswer(
            f"no answer to `{name}`{advice} the baud rate, the power and the wiring",
            command=name,
            address=address,
        )


def _garbled(name: str) -> Garbled:
    return Garbled(
        f"bytes came back, but no answer to `{name}`; check the baud rate and format, "
        "try swapping A and B, and turn echo on if the adapter repeats what is sent",
        command=name,
    )


def _refused(name: str, code: int | None, meaning: str) -> Refused:
    numbered = "" if code is None else f" with exception {code}"
    text = f"the display refused `{name}`{numbered}: {meaning}"
    return Refused(text, command=name, code=code, meaning=meaning)
