"""The screens of blocking and of asyncio clients."""

from __future__ import annotations

from collections.abc import AsyncIterator, Iterator
from itertools import count

from ..steps import run
from .frames import Frames
from .widgets import Widgets


class Screen(Widgets):
    """What a display should show. Write to it, and then flush it."""

    def flush(self) -> None:
        """Sends what has changed, or everything if what the display shows is in doubt."""
        self._driver.link.shared.run_in_turn(self._flusher.flush())

    def frames(self, interval: float, *, repaint: float | None = 10) -> Iterator[int]:
        """Counts from 0 for ever, and flushes after each turn of the loop.

        Once a flush has succeeded, an outage is logged, and the loop goes on.

        Args:
            interval: Seconds from one frame to the next.
            repaint: Seconds between full repaints, which undo a power cut that no
                flush noticed. `None` means never.
        """
        frames = Frames(self._flusher, self._driver.protocol.silence, interval, repaint)
        for step in count():
            yield step
            self._driver.link.shared.run_in_turn(frames.flush())
            run(frames.wait())


class AsyncScreen(Widgets):
    """What a display should show. Other tasks may write to it during a flush."""

    async def flush(self) -> None:
        """Sends what has changed, or everything if what the display shows is in doubt."""
        from ..async_steps import run_in_turn

        await run_in_turn(self._driver.link.shared, self._flusher.flush())

    async def frames(
        self, interval: float, *, repaint: float | None = 10
    ) -> AsyncIterator[int]:
        """As `Screen.frames`, for `async for`."""
        from .. import async_steps

        frames = Frames(self._flusher, self._driver.protocol.silence, interval, repaint)
        for step in count():
            yield step
            await async_steps.run_in_turn(self._driver.link.shared, frames.flush())
            await async_steps.run(frames.wait())
