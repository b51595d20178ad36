"""Ports that differ from pyserial's. The conversations cover faults on the line."""

import termios
from typing import Any
from unittest import mock

import lcdwire
from lcdwire import Lcdrs2, Sc2004Pro
from scripted import ACK, BarePort, VirtualTime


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

    def test_a_port_is_reopened_after_a_failure_and_only_then(self) -> None:
        port = mock.Mock(spec=["read", "write", "flush", "open", "close"])
        port.write.return_value = None
        port.flush.side_effect = [termios.error(5, "Input/output error"), None, None]
        with self.assertRaisesRegex(OSError, "Input/output"), Lcdrs2(port) as lcd:
            lcd.clear()
        port.close.assert_not_called()
        lcd.clear()
        lcd.clear()
        self.assertEqual((port.close.call_count, port.open.call_count), (1, 1))

    def test_a_failed_port_that_the_user_closed_stays_closed(self) -> None:
        port = mock.Mock(spec=["read", "write", "open", "close", "is_open"])
        port.write.side_effect = OSError
        self.assertRaises(OSError, Lcdrs2(port).clear)
        port.is_open = False
        self.assertRaises(lcdwire.Closed, Lcdrs2(port).clear)
        port.open.assert_not_called()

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
