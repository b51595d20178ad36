"""Ports that follow a script in virtual time, and record what is done to them."""

import asyncio
import importlib
import unittest
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest import mock

ACK = "EE 65"
REAL_SLEEP = asyncio.sleep


def fixture(model: str) -> Any:
    """A model that is generated for the tests, and is not in the shipped package."""
    return importlib.import_module(f"lcdwire.{model}")


def client_classes(model: str) -> list[Any]:
    """The blocking one and the asyncio one."""
    return [each for each in vars(fixture(model)).values() if hasattr(each, "send_all")]


class Clock:
    def __init__(self) -> None:
        self.now = 0.0

    def monotonic(self) -> float:
        return self.now

    def sleep(self, seconds: float) -> None:
        self.now += seconds

    async def sleep_async(self, seconds: float) -> None:
        await REAL_SLEEP(0)
        self.now += seconds

    @contextmanager
    def installed(self) -> Iterator[None]:
        with (
            mock.patch("lcdwire._support.steps.time", self),
            mock.patch("asyncio.sleep", self.sleep_async),
        ):
            yield


class BarePort:
    """Gives each frame the next of `answers`, in which `~` is a pause of 20 ms."""

    def __init__(self, clock: Clock, *answers: str | BaseException) -> None:
        self.clock, self.answers = clock, deque(answers)
        self.sent: list[str] = []
        self.times: list[float] = []
        self.incoming: deque[tuple[float, int]] = deque()

    def arrive(self, text: str) -> None:
        for pauses, part in enumerate(text.split("~")):
            due = self.clock.now + pauses * 0.02
            self.incoming.extend((due, byte) for byte in bytes.fromhex(part))

    def write(self, data: bytes) -> int | None:
        self.sent.append(data.hex(" ").upper())
        self.times.append(self.clock.now)
        answer = self.answers.popleft() if self.answers else ""
        if isinstance(answer, BaseException):
            raise answer
        self.arrive(answer)
        return len(data)

    def read(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size and self.has_arrived():
            data.append(self.incoming.popleft()[1])
        return bytes(data)

    def has_arrived(self) -> bool:
        return bool(self.incoming) and self.incoming[0][0] <= self.clock.now


class ScriptedPort(BarePort):
    """As pyserial's, with no time-out, so that a read of nothing would never end."""

    baudrate = 9600

    @property
    def in_waiting(self) -> int:
        return int(self.has_arrived())

    def read(self, size: int) -> bytes:
        data = super().read(size)
        assert len(data) == size, "this read would block for ever"
        return data


class VirtualTime(unittest.TestCase):
    def setUp(self) -> None:
        self.clock = Clock()
        stack = ExitStack()
        stack.enter_context(self.clock.installed())
        self.addCleanup(stack.close)

    def port(self, *answers: str | BaseException) -> ScriptedPort:
        self.clock.now = 0.0
        return ScriptedPort(self.clock, *answers)
