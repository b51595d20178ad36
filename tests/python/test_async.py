"""Tasks and cancellation. The conversations cover what both kinds of client share."""

import asyncio
import itertools
from collections.abc import Coroutine
from typing import Any

import lcdwire
from lcdwire import AsyncSc1602Mbs, AsyncSc2004Pro, Sc2004Pro
from scripted import ACK, REAL_SLEEP, ScriptedPort, VirtualTime

BACKLIGHT_ON = "01 05 00 00 FF 00 8C 3A"


class SlowPro(ScriptedPort):
    """Acknowledges the start and the end of a session after 20 ms."""

    def write(self, data: bytes) -> int | None:
        self.answers.append(f"~ {ACK}" if data in (b"\xef\x65", b"\xea") else "")
        return super().write(data)


async def cancel_after(
    turns: int, call: Coroutine[Any, Any, Any], again: int = 0
) -> bool:
    """Whether the call was still running, and so was cancelled."""
    task = asyncio.create_task(call)
    for count in [turns, again] if again else [turns]:
        for _ in range(count):
            await REAL_SLEEP(0)
        task.cancel()
    await asyncio.wait([task])
    return task.cancelled() or bool(task.result())


class Tasks(VirtualTime):
    def test_a_call_that_is_cancelled_at_any_moment_closes_its_session(self) -> None:
        async def endings() -> set[str]:
            seen = set()
            for turns in itertools.count(1):
                port = SlowPro(self.clock)
                if not await cancel_after(turns, AsyncSc2004Pro(port).text("Hi")):
                    break
                seen.add(" ".join(port.sent))
            return seen

        whole = "EF 65 48 69 EA"
        self.assertEqual(asyncio.run(endings()), {"", "EF 65 EA", whole, f"{whole} EA"})

    def test_after_a_second_cancellation_the_next_call_closes_it(self) -> None:
        port = SlowPro(self.clock)
        lcd = AsyncSc2004Pro(port)
        asyncio.run(cancel_after(4, lcd.clear(), again=2))
        self.assertEqual(port.sent, ["EF 65"])
        asyncio.run(lcd.home())
        self.assertEqual(port.sent, ["EF 65", "EA", "EF 65", "0B", "EA"])

    def test_the_answer_to_a_cancelled_call_does_not_pass_for_the_next(self) -> None:
        port = self.port(f"~~ {BACKLIGHT_ON}")
        lcd = AsyncSc1602Mbs(port, retries=0)
        asyncio.run(cancel_after(6, lcd.backlight_on()))
        self.assertEqual(port.sent, [BACKLIGHT_ON])
        self.assertRaises(lcdwire.NoAnswer, asyncio.run, lcd.backlight_on())
        self.assertGreater(port.times[1] - port.times[0], 0.04)

    def test_a_cancelled_flush_is_followed_by_a_repaint(self) -> None:
        port = SlowPro(self.clock)
        screen = AsyncSc2004Pro(port).screen().print("Hi")
        asyncio.run(screen.flush())
        repaint = list(port.sent)
        self.assertTrue(asyncio.run(cancel_after(30, screen.print("!").flush())))
        port.sent.clear()
        asyncio.run(screen.clear().print("Hi").flush())
        self.assertEqual(port.sent, repaint)

    def test_tasks_take_turns_and_a_blocking_call_among_them_is_refused(self) -> None:
        port = SlowPro(self.clock)

        async def block() -> None:
            while not port.sent:
                await REAL_SLEEP(0)
            self.assertRaises(lcdwire.Busy, Sc2004Pro(port).clear)

        async def all_at_once() -> None:
            one, other = AsyncSc2004Pro(port), AsyncSc2004Pro(port)
            await asyncio.gather(one.clear(), other.home(), block())

        asyncio.run(all_at_once())
        self.assertEqual(port.sent, ["EF 65", "0D", "EA", "EF 65", "0B", "EA"])
