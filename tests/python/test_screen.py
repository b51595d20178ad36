"""What only Python's screen has. The screen sequences cover its bytes."""

import subprocess
import sys
from collections.abc import Callable
from decimal import Decimal
from typing import Any
from unittest import mock

import lcdwire
from lcdwire import Glyph, Lcdrs2, Sc2004Pro, Screen, sc2004pro
from scripted import ACK, VirtualTime, fixture

DROP = "..#.. ..#.. .###. ##### ##### .###."
DROP_ROWS = (4, 4, 14, 31, 31, 14, 0, 0)


class Arguments(VirtualTime):
    def sent(self, write: Callable[[Screen], Screen]) -> list[str]:
        port = self.port()
        write(Lcdrs2(port).screen(strict=True)).flush()
        return port.sent

    def test_sizes_default_to_the_rest_of_the_screen(self) -> None:
        self.assertEqual(
            self.sent(lambda it: it.at(1, 6).bar(0.55).at(0, 15).vertical_bar(0.3)),
            self.sent(
                lambda it: it.at(1, 6).bar(0.55, 10).at(0, 15).vertical_bar(0.3, 2)
            ),
        )
        with self.assertRaisesRegex(lcdwire.FieldError, "end of its row"):
            self.sent(lambda it: it.bar(1).bar(1))

    def test_numbers_of_any_type_show_as_their_text_does(self) -> None:
        decimal: Any = Decimal("21.46")
        for write, text in [
            (lambda it: it.number(decimal, 1), "21.5"),
            (lambda it: it.number(2**53 + 1), "9007199254740993"),
            (lambda it: it.fixed_point(-5, 2), "-0.05"),
        ]:
            self.assertEqual(self.sent(write), self.sent(self.printing(f"{text:>16}")))

    def printing(self, text: str) -> Callable[[Screen], Screen]:
        return lambda it: it.print(text)

    def test_a_forgiving_screen_refuses_what_is_a_mistake_in_the_program(self) -> None:
        screen: Any = Lcdrs2(self.port()).screen()
        cases: list[tuple[Any, list[Any], type[Exception], str]] = [
            (screen.print, [21.5], TypeError, "text"),
            (screen.at, [0.5, 0], TypeError, "row"),
            (screen.at, [0, -1], lcdwire.FieldError, "column"),
            (screen.bar, ["85"], TypeError, "level"),
            (screen.bar, [1, -1], lcdwire.FieldError, "width"),
            (screen.number, [None], TypeError, "value"),
            (screen.number, [1, 10], lcdwire.FieldError, "decimals"),
            (screen.field, ["", 1, "middle"], lcdwire.FieldError, "align"),
            (screen.icon, ["hart"], lcdwire.FieldError, "name"),
            (screen.backlight, ["off"], TypeError, "on"),
            (screen.cursor, [True], TypeError, "style"),
            (screen.draw, [[32]], lcdwire.FieldError, "rows"),
            (screen.draw, ["##"], lcdwire.FieldError, "art"),
            (screen.draw, [DROP, ""], lcdwire.FieldError, "stand_in"),
        ]
        for call, arguments, error, name in cases:
            self.assertRaisesRegex(error, f"^`{name}", call, *arguments)

    def test_glyphs_come_from_art_or_rows(self) -> None:
        self.assertEqual(Glyph(DROP).rows, DROP_ROWS)
        bitmaps: list[Any] = [DROP, Glyph(DROP), DROP_ROWS[:6]]
        stored = sc2004pro.DefineGlyphs(iter(bitmaps))
        self.assertEqual(stored.rows, DROP_ROWS * 3 + (0,) * 40)
        with self.assertRaisesRegex(lcdwire.FieldError, "up to 8 bitmaps"):
            sc2004pro.DefineGlyphs([DROP] * 9)

    def test_commands_keep_the_names_that_a_client_has_since_taken(self) -> None:
        port, module = self.port(), fixture("error")
        lcd = module.Error_(port)
        for command in lcd.open, lcd.screen, lcd.port, lcd.close_:
            command()
        self.assertEqual(port.sent, ["10", "11", "12", "13"])
        self.assertIs(lcd.port_, port)
        self.assertRaisesRegex(lcdwire.Error, "no screen: .* no `display`", lcd.screen_)

    def test_a_codec_loads_no_screen_and_no_asyncio(self) -> None:
        script = "import sys, lcdwire.sc2004pro; print(*sys.modules)"
        loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
        self.assertIn("lcdwire.sc2004pro", loaded)
        self.assertNotRegex(loaded, r"asyncio|_support\.screen|\bserial\b|\bsocket\b")


class Outages(VirtualTime):
    def test_an_absent_display_spends_no_budget(self) -> None:
        screen = Sc2004Pro(self.port()).screen(store_glyphs=2).print("é" * 20 + "\n")
        self.assertRaises(lcdwire.NoAnswer, screen.flush)
        self.assertEqual(screen.writes_left, 2)

    def test_stored_glyphs_save_the_next_run_a_write(self) -> None:
        port = mock.Mock(spec=["read", "write"])
        unread = bytearray()
        port.write.side_effect = lambda data: unread.extend(
            bytes.fromhex(ACK) if data[0] in b"\xef\xea" else b""
        )
        port.read.side_effect = lambda _: bytes([unread.pop(0)]) if unread else b""
        first = Sc2004Pro(port).screen(store_glyphs=1).print("é")
        first.flush()
        second = Sc2004Pro(port).screen(store_glyphs=1)
        second.assume_stored(first.stored_glyphs).print("é").flush()
        self.assertEqual((first.writes_left, second.writes_left), (0, 1))

    def test_a_failure_of_the_first_frame_is_raised(self) -> None:
        frames = Sc2004Pro(self.port()).screen().frames(1)
        next(frames)
        self.assertRaises(lcdwire.NoAnswer, next, frames)

    def repaints(self, fails_at: range, repaint: float | None) -> list[int]:
        """The frames, a second apart, at which an LCDRS2 is cleared."""
        port = mock.Mock(spec=["read", "write", "open", "close"])
        steps: list[int] = []
        screen = Lcdrs2(port).screen()

        def write(data: bytes) -> None:
            if step in fails_at:
                raise OSError("unplugged")
            steps.extend([step] if data == b"\xfe\x51" else [])

        port.write.side_effect = write
        for step in screen.frames(1, repaint=repaint):
            screen.at(0, 0).print(str(step))
            if step == 12:
                break
        return steps

    def test_a_later_one_is_logged_once_and_followed_by_two_repaints(self) -> None:
        with self.assertLogs("lcdwire") as logs:
            first, back, after_power_up = self.repaints(range(2, 5), None)
        self.assertEqual((first, back), (0, 5))
        self.assertIn(after_power_up, (8, 9))
        self.assertRegex("|".join(logs.output), r"^[^|]*unplugged[^|]*\|[^|]*is back$")

    def test_frames_repaint_now_and_then(self) -> None:
        self.assertEqual(self.repaints(range(0), 4.5), [0, 5, 10])
