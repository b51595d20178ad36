"""Runs the driver under asyncio. Only async clients import it, since asyncio loads slowly."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import suppress

from .link import POLL_INTERVAL, Shared
from .steps import Steps, T


async def run(steps: Steps[T]) -> T:
    """Runs `steps` to their end. Other tasks run at each wait."""
    try:
        wait = next(steps)
        while True:
            try:
                await (_in_thread(wait) if callable(wait) else asyncio.sleep(wait))
            except BaseException as error:  # noqa: BLE001
                wait = steps.throw(error)
            else:
                wait = next(steps)
    except StopIteration as end:
        result: T = end.value
        return result
    finally:
        steps.close()


async def run_in_turn(shared: Shared, steps: Steps[T]) -> T:
    """Runs `steps` once earlier tasks and other threads have left the port."""
    # A call may have no wait, and a loop of such calls must not starve other tasks.
    await asyncio.sleep(0)
    loop = asyncio.get_running_loop()
    if shared.task_lock is None or shared.task_lock[0] is not loop:
        shared.task_lock = loop, asyncio.Lock()
    async with shared.task_lock[1]:
        while not shared.lock.acquire(blocking=False):
            await asyncio.sleep(POLL_INTERVAL)
        try:
            return await run(steps)
        finally:
            shared.lock.release()


async def _in_thread(job: Callable[[], None]) -> None:
    """A thread cannot be stopped, so a cancelled task waits for it to leave the port."""
    done = asyncio.get_running_loop().run_in_executor(None, job)
    try:
        await asyncio.shield(done)
    except asyncio.CancelledError:
        while not done.done():
            with suppress(asyncio.CancelledError):
                await asyncio.wait([done])
        done.exception()
        raise
