"""What every model's blocking client can do besides its own commands."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Generic, TypeVar

from .driver import A, Driver
from .messages import Command
from .named_port import NamedPort
from .painting import Painting
from .port import Port
from .protocol import Protocol, R
from .steps import Steps, T

if TYPE_CHECKING:
    from typing_extensions import Self

    from .screen.screens import Screen

C = TypeVar("C", bound=Command)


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
        self._driver = Driver(
            protocol, port, address, echo, timeout, retries, may_block=True
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._run(self._driver.close())

    def close(self) -> None:
        """Finishes what a failed call left undone, as leaving `with` does.

        It closes the port only if this client opened it.
        """
        self._run(self._driver.close())

    def send(self, command: C) -> R | None:
        """Sends a command, and gives its answer if it gets one. A broadcast never does.

        After a command that changes the display's address, the client uses the new one.
        """
        return self._run(self._driver.send_all([command]))

    def send_all(self, commands: Iterable[C]) -> None:
        """Sends commands in as few sessions as the display's buffer allows.

        If any of them cannot be sent, none is.
        """
        self._run(self._driver.send_all(list(commands)))

    def poll(self) -> R | None:
        """The oldest report, such as a key press, that the display sent unasked.

        It does not wait. Up to eight are kept, including those that came while a
        command was being answered.
        """
        return self._run(self._driver.poll())

    def _ask(self, command: C, kind: type[A]) -> A:
        return self._run(self._driver.ask(command, kind))

    def _open(self, port: NamedPort) -> Self:
        self._run(self._driver.open(port))
        return self

    def _screen(self, painting: Painting, strict: bool, store_glyphs: int) -> Screen:
        from .screen.screens import Screen

        return Screen(self._driver, painting, strict, store_glyphs)

    def _run(self, steps: Steps[T]) -> T:
        return self._driver.link.shared.run_in_turn(steps)
