"""What every model's client can do besides its own commands."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Generic, TypeVar

from .errors import Error, Garbled, NotSent, bad_field, wrong_type
from .exchange import Exchange
from .fields import BOOL, Integer
from .layouts import check_command
from .link import Link
from .messages import Command, Reply
from .port import Port
from .protocol import Protocol, R
from .session import Session

if TYPE_CHECKING:
    from typing_extensions import Self

C = TypeVar("C", bound=Command)
A = TypeVar("A", bound=Reply)

RETRIES = Integer("0 to 255", (0, 255))
NO_BROADCAST = "cannot be broadcast; give one display's address"


class Client(Generic[C, R]):
    """Each call is complete in itself.

    It opens a session if the model has them, waits for answers and delays, and closes
    the session again, after an error too.
    """

    def __init__(
        self,
        protocol: Protocol[R],
        port: Port,
        address: int,
        echo: bool,
        timeout: float | None,
        retries: int,
    ) -> None:
        if protocol.addresses:
            address = protocol.addresses.check("address", address)
        self._exchange = Exchange(
            protocol,
            Link(port, protocol.line),
            address,
            echo=BOOL.check("echo", echo),
            timeout=protocol.timeout_us / 1e6 if timeout is None else _seconds(timeout),
            retries=RETRIES.check("retries", retries),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Finishes what a failed call left undone, if it can. The port stays open."""
        with suppress(Error, OSError), self._exchange.link.held(may_reopen=False):
            Session(self._exchange).settle()

    def send(self, command: C) -> R | None:
        """Sends a command, and gives its answer if it gets one. A broadcast never does.

        After a command that changes the display's address, the client uses the new one.
        """
        return self._deliver([command])

    def send_all(self, commands: Iterable[C]) -> None:
        """Sends commands in as few sessions as the display's buffer allows.

        If any of them cannot be sent, none is.
        """
        self._deliver(list(commands))

    def poll(self) -> R | None:
        """The oldest report, such as a key press, that the display sent unasked.

        It does not wait. Up to eight are kept, including those that came while a
        command was being answered.
        """
        link, inbox = self._exchange.link, self._exchange.inbox
        with link.shared.lock:
            try:
                with link.held():
                    link.drain(inbox.take_unasked)
            except OSError:
                if not inbox.has_report():
                    raise
            return inbox.next_report()

    def _ask(self, command: C, kind: type[A]) -> A:
        if self._exchange.is_broadcast:
            raise _not_sent(command, NO_BROADCAST)
        answer = self._deliver([command])
        if not isinstance(answer, kind):
            raise Garbled(
                f"no answer to `{command.NAME}` came back", command=command.NAME
            )
        return answer

    def _deliver(self, commands: list[C]) -> R | None:
        with self._exchange.link.held():
            for command in commands:
                self._admit(command)
            return Session(self._exchange).deliver(commands)

    def _admit(self, command: C) -> None:
        protocol = self._exchange.protocol
        check_command("command", command, protocol.commands)
        if command._CONDUCT.bracket:
            raise _not_sent(
                command, "is sent around other commands without being asked for"
            )
        if self._exchange.is_broadcast and not command._CONDUCT.broadcast:
            raise _not_sent(command, NO_BROADCAST)
        if protocol.addresses and (address := command._new_address()) is not None:
            protocol.addresses.check("address", address)


def _not_sent(command: Command, reason: str) -> NotSent:
    return NotSent(f"`{command.NAME}` {reason}", command=command.NAME)


def _seconds(timeout: object) -> float:
    if isinstance(timeout, bool) or not isinstance(timeout, (int, float)):
        raise wrong_type("timeout", "a number of seconds", timeout)
    if not 0 <= timeout < math.inf:
        raise bad_field("timeout", f"must be finite and 0 or more, not {timeout}")
    return timeout
