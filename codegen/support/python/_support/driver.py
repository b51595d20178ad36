"""A client's calls, as steps that either kind of client can run."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Generic, TypeVar

from .errors import Error, Garbled, NotSent
from .exchange import Exchange
from .fields import BOOL, Integer, seconds
from .layouts import check_command
from .link import Link
from .messages import Command, Reply
from .named_port import NamedPort
from .port import Port
from .protocol import Protocol, R
from .session import Session
from .steps import Steps

A = TypeVar("A", bound=Reply)

RETRIES = Integer("0 to 255", (0, 255))
NO_BROADCAST = "cannot be broadcast; give one display's address"


class Driver(Generic[R]):
    def __init__(
        self,
        protocol: Protocol[R],
        port: Port,
        address: int,
        echo: bool,
        timeout: float | None,
        retries: int,
        *,
        may_block: bool,
    ) -> None:
        if protocol.addresses:
            address = protocol.addresses.check("address", address)
        if timeout is None:
            timeout = protocol.timeout_us / 1e6
        self.port, self.protocol = port, protocol
        self.link = Link(port, protocol.line, may_block=may_block)
        self.exchange = Exchange(
            protocol,
            self.link,
            address,
            echo=BOOL.check("echo", echo),
            timeout=seconds("timeout", timeout),
            retries=RETRIES.check("retries", retries),
        )
        self._own_port: NamedPort | None = None
        # The screen that last painted the display, while its picture is known to stand.
        self.painted_by: object = None
        # The glyph slots that the user's own commands have written.
        self.user_glyphs: set[int] = set()
        # It counts writes of glyphs, so a screen can tell whether its own still stand.
        self.glyph_writes = 0

    def open(self, port: NamedPort) -> Steps[None]:
        self._own_port = port
        try:
            yield port.open
            yield port.open_delay
        except BaseException:
            port.close()
            raise

    def close(self) -> Steps[None]:
        """Finishes what a failed call left undone, if it can."""
        try:
            with suppress(Error, OSError):
                steps = Session(self.exchange).finish()
                yield from self.link.exclusively(steps, may_reopen=False)
        finally:
            self.release()

    def release(self) -> None:
        if self._own_port:
            self._own_port.close()

    def send_all(self, commands: Sequence[Command]) -> Steps[R | None]:
        """Gives the last command's answer."""
        return self.link.exclusively(self._send_checked(commands))

    def ask(self, command: Command, kind: type[A]) -> Steps[A]:
        if self.exchange.is_broadcast:
            raise _not_sent(command, NO_BROADCAST)
        answer = yield from self.send_all([command])
        if not isinstance(answer, kind):
            raise Garbled(
                f"no answer to `{command.NAME}` came back", command=command.NAME
            )
        return answer

    def poll(self) -> Steps[R | None]:
        inbox = self.exchange.inbox
        try:
            yield from self.link.exclusively(self._take_reports())
        except OSError:
            if not inbox.has_report():
                raise
        return inbox.next_report()

    def paint(self, commands: Iterable[Command]) -> Steps[R | None]:
        """Sends a screen's commands. Each is asked for only when its turn comes."""
        return Session(self.exchange).send_all(commands)

    def _take_reports(self) -> Steps[None]:
        self.link.drain(self.exchange.inbox.take_unasked)
        yield from ()

    def _send_checked(self, commands: Sequence[Command]) -> Steps[R | None]:
        for command in commands:
            self._check(command)
        for command in commands:
            if command._POLICY.disturbs:
                self.painted_by = None
            if slots := command._defined_slots():
                self.user_glyphs.update(slots)
                self.glyph_writes += 1
        return (yield from Session(self.exchange).send_all(commands))

    def _check(self, command: Command) -> None:
        protocol = self.protocol
        check_command("command", command, protocol.commands)
        if command._POLICY.is_session_command:
            raise _not_sent(
                command, "is sent around other commands without being asked for"
            )
        if self.exchange.is_broadcast and not command._POLICY.broadcast:
            raise _not_sent(command, NO_BROADCAST)
        if protocol.addresses and (address := command._new_address()) is not None:
            protocol.addresses.check("address", address)


def _not_sent(command: Command, reason: str) -> NotSent:
    return NotSent(f"`{command.NAME}` {reason}", command=command.NAME)
