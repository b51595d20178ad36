"""What goes wrong on real lines, and ports that differ from pyserial's."""

from typing import Any
from unittest import mock

import lcdwire
from lcdwire import Lcdrs2, Sc1602Mbs, Sc2004Pro
from scripted import ACK, BarePort, ScriptedPort, VirtualTime

SHOW_1009 = "01 06 00 14 10 09 04 08"


class Lines(VirtualTime):
    def show(self, answer: str, *, stale: str = "", echo: bool = False) -> None:
        port = self.port(answer)
        port.arrive(stale)
        Sc1602Mbs(port, echo=echo, retries=0).show_bcd(row=0, value=1009)

    def test_with_echo_on_an_echo_is_no_answer(self) -> None:
        with self.assertRaisesRegex(lcdwire.NoAnswer, "`show_bcd` from address 1;"):
            self.show(SHOW_1009, echo=True)
        with self.assertRaisesRegex(
            lcdwire.Refused, "exception 2: illegal data address"
        ):
            self.show(f"00 01 {SHOW_1009} 01 86 02 C3 A1", echo=True)
        self.show(f"00 01 {SHOW_1009} {SHOW_1009}", echo=True)
        self.show(f"01 06 ~ 00 14 10 09 04 08 01 ~ {SHOW_1009[2:]}", echo=True)
        self.assertRaises(lcdwire.NoEcho, self.show, "", echo=True)
        self.assertRaises(lcdwire.BadEcho, self.show, "01 06 00", echo=True)

    def test_stray_stale_and_split_bytes_do_no_harm(self) -> None:
        port = self.port("00 EE 65", "EE 65 0A ~ 05", "EE EE 65")
        port.arrive("EE 65 EE 65 0F 0F EE")
        self.assertEqual(Sc2004Pro(port).read_inputs(), 0xA5)
        self.assertRaises(lcdwire.NoAnswer, self.show, "", stale=SHOW_1009)
        self.show("01 06 00 ~ 14 10 09 04 08")

    def test_an_answer_to_another_request_is_no_success(self) -> None:
        lcd = Sc1602Mbs(self.port("01 05 00 00 00 00 CD CA"), retries=0)
        self.assertRaises(lcdwire.Garbled, lcd.backlight_on)

    def test_silence_a_stranger_and_an_echo_are_told_apart(self) -> None:
        port = self.port()
        with self.assertRaises(lcdwire.NoAnswer) as caught:
            Sc2004Pro(port).clear()
        silence = caught.exception
        self.assertEqual((silence.command, silence.address), ("select", 101))
        self.assertEqual(port.sent, ["EF 65", "EF 65", "EA"])
        with self.assertRaisesRegex(lcdwire.WrongAddress, "101 was asked, but 102"):
            Sc2004Pro(self.port("EE 66"), retries=0).clear()
        with self.assertRaisesRegex(lcdwire.Garbled, "turn echo on"):
            Sc2004Pro(self.port("EF 65"), retries=0).clear()

    def test_a_line_that_never_stops_ends_in_an_error(self) -> None:
        class Babbling(ScriptedPort):
            in_waiting = 4096

            def read(self, size: int) -> bytes:
                self.clock.sleep(size / 960)
                return b"U" * size

        for echo, error in (False, lcdwire.Garbled), (True, lcdwire.BadEcho):
            self.assertRaises(error, Sc2004Pro(Babbling(self.clock), echo=echo).clear)


class Ports(VirtualTime):
    def test_read_and_write_are_enough(self) -> None:
        port = BarePort(self.clock, ACK, "EE 65 ~ 0A 05", ACK)
        self.assertEqual(Sc2004Pro(port).read_inputs(), 0xA5)

    def test_a_timeout_is_borrowed_and_put_back(self) -> None:
        class Blocking(BarePort):
            timeout: float | None = None

            def read(self, size: int) -> bytes:
                assert self.timeout == 0, "this read could block for ever"
                if len(self.sent) > 3:
                    raise OSError("unplugged")
                return super().read(size)

        port = Blocking(self.clock, ACK, "", ACK)
        Sc2004Pro(port).clear()
        self.assertRaisesRegex(OSError, "unplugged", Sc2004Pro(port).clear)
        self.assertIsNone(port.timeout)

    def test_short_writes_are_finished_and_a_stalled_one_fails(self) -> None:
        port = mock.Mock(spec=["read", "write", "flush"])
        port.write.side_effect = [1, 1, 0]
        Lcdrs2(port).clear()
        calls = [
            mock.call.write(b"\xfe\x51"),
            mock.call.write(b"\x51"),
            mock.call.flush(),
        ]
        self.assertEqual(port.mock_calls, calls)
        self.assertRaises(lcdwire.Closed, Lcdrs2(port).clear)

    def test_a_call_inside_a_call_is_refused(self) -> None:
        port = mock.Mock(spec=["read", "write"])
        port.write.side_effect = lambda _: Lcdrs2(port).home()
        self.assertRaises(lcdwire.Busy, Lcdrs2(port).clear)
        self.assertEqual(port.write.call_count, 1)

    def test_bad_settings_are_refused(self) -> None:
        cases: list[tuple[str, Any, type[Exception]]] = [
            ("port", "/dev/ttyUSB0", TypeError),
            ("address", 99, lcdwire.FieldError),
            ("address", "101", TypeError),
            ("echo", "no", TypeError),
            ("timeout", -1, lcdwire.FieldError),
            ("timeout", float("nan"), lcdwire.FieldError),
            ("timeout", "1s", TypeError),
            ("retries", -1, lcdwire.FieldError),
        ]
        for name, value, error in cases:
            with self.assertRaisesRegex(error, f"^`{name}` must be"):
                Sc2004Pro(**{"port": self.port(), name: value})
