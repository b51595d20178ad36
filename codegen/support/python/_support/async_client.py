"""What every model's asyncio client can do besides its own commands."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Generator, Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .client import C
from .driver import A, Driver
from .named_port import NamedPort
from .painting import Painting
from .port import Port
from .protocol import Protocol, R
from .steps import Steps, T

if TYPE_CHECKING:
    from typing_extensions import Self

    from .screen.screens import AsyncScreen


class AsyncClient(Generic[C, R]):
    """Each call is complete in itself, and tasks that share a port take turns.

    A call that is cancelled sends no part of a frame, and closes its session first.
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
            protocol, port, address, echo, timeout, retries, may_block=False
        )

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Finishes what a failed call left undone, as leaving `async with` does.

        It closes the port only if this client opened it.
        """
        try:
            await self._run(self._driver.close())
        finally:
            # It may have been cancelled before its turn came.
            self._driver.release()

    async def send(self, command: C) -> R | None:
        """Sends a command, and gives its answer if it gets one. A broadcast never does."""
        return await self._run(self._driver.send_all([command]))

    async def send_all(self, commands: Iterable[C]) -> None:
        """Sends commands in as few sessions as fit. If any cannot be sent, none is."""
        await self._run(self._driver.send_all(list(commands)))

    async def poll(self) -> R | None:
        """The oldest report that the display sent unasked. It does not wait for one."""
        return await self._run(self._driver.poll())

    async def _ask(self, command: C, kind: type[A]) -> A:
        return await self._run(self._driver.ask(command, kind))

    def _open(self, port: NamedPort) -> Opening[Self]:
        return Opening(self, lambda: self._run(self._driver.open(port)))

    def _screen(
        self, painting: Painting, strict: bool, store_glyphs: int
    ) -> AsyncScreen:
        from .screen.screens import AsyncScreen

        return AsyncScreen(self._driver, painting, strict, store_glyphs)

    async def _run(self, steps: Steps[T]) -> T:
        from .async_steps import run_in_turn

        return await run_in_turn(self._driver.link.shared, steps)


Opened = TypeVar("Opened", bound=AsyncClient[Any, Any])


class Opening(Generic[Opened]):
    """A client whose port opens on `await`, or on entering `async with`."""

    def __init__(self, client: Opened, start: Callable[[], Awaitable[None]]) -> None:
        self._client, self._start = client, start

    def __await__(self) -> Generator[Any, None, Opened]:
        return self.__aenter__().__await__()

    async def __aenter__(self) -> Opened:
        await self._start()
        return self._client

    async def __aexit__(self, *_: object) -> None:
        await self._client.close()
