"""The driver is written as generators of waits, so blocking and async clients share it."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

T = TypeVar("T")

# Seconds to pause, or a call to the system that may block, such as connecting.
Wait: TypeAlias = float | Callable[[], None]
# What interrupts a wait is thrown into the generator, which may wait again to clean up.
Steps: TypeAlias = Generator[Wait, None, T]


def now() -> float:
    return time.monotonic()


def wait_until(moment: float) -> Steps[None]:
    if (left := moment - now()) > 0:
        yield left


def run(steps: Steps[T]) -> T:
    """Runs `steps` to their end, blocking at each wait."""
    try:
        wait = next(steps)
        while True:
            try:
                if callable(wait):
                    wait()
                elif wait:
                    time.sleep(wait)
            except BaseException as error:  # noqa: BLE001
                wait = steps.throw(error)
            else:
                wait = next(steps)
    except StopIteration as end:
        result: T = end.value
        return result
    finally:
        steps.close()
