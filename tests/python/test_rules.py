"""Typed methods, interrupts and `with`. The conversations cover the shared rules."""

from typing import Any

import lcdwire
from lcdwire import Sc4Dlitea, Sc1602Mbs, Sc2004Pro, sc1602mbs, sc2004pro
from scripted import ACK, VirtualTime, fixture

BACKLIGHT_ON = "01 05 00 00 FF 00 8C 3A"


class Rules(VirtualTime):
    def test_a_command_goes_in_a_session_and_an_answer_comes_back_typed(self) -> None:
        port = self.port(ACK, "EE 65 0A 05", ACK)
        self.assertEqual(Sc2004Pro(port).read_inputs(), 0xA5)
        self.assertEqual(port.sent, ["EF 65", "FE 0E", "EA"])

        lcd = Sc2004Pro(self.port(ACK, "EE 65 0A 05", ACK))
        inputs = sc2004pro.InputsReply(address=101, levels=0xA5)
        self.assertEqual(lcd.send(sc2004pro.ReadInputs()), inputs)

        other = fixture("matrix_orbital").MatrixOrbital(self.port("12 34"))
        self.assertEqual(other.read_serial_number(), 0x1234)

    def test_a_session_is_closed_after_an_interrupt(self) -> None:
        port = self.port(ACK, KeyboardInterrupt(), ACK)
        self.assertRaises(KeyboardInterrupt, Sc2004Pro(port).clear)
        self.assertEqual(port.sent, ["EF 65", "0D", "EA"])

    def test_a_session_that_could_not_be_closed_is_closed_later(self) -> None:
        port = self.port(ACK, OSError(), OSError(), ACK, ACK, "", ACK)
        self.assertRaises(OSError, Sc2004Pro(port).clear)
        Sc2004Pro(port).home()
        self.assertEqual(port.sent[3:], ["EA", "EF 65", "0B", "EA"])

        port = self.port(ACK, OSError(), OSError(), ACK)
        with self.assertRaises(OSError), Sc2004Pro(port) as lcd:
            lcd.clear()
        self.assertEqual(port.sent, ["EF 65", "0D", "EA", "EA"])

    def test_a_delay_is_kept_after_its_call_was_interrupted(self) -> None:
        port = self.port(KeyboardInterrupt())
        self.assertRaises(KeyboardInterrupt, Sc4Dlitea(port).set_points, 1)
        self.assertEqual(self.clock.now, 0)
        Sc4Dlitea(port).set_points(2)
        self.assertAlmostEqual(port.times[1], 30 / 9600 + 0.01)

    def test_a_method_that_returns_a_value_cannot_be_broadcast(self) -> None:
        everyone = Sc2004Pro(self.port(), sc2004pro.BROADCAST_ADDRESS)
        self.assertRaises(lcdwire.NotSent, everyone.read_inputs)

    def test_a_subclass_may_keep_its_own_port_and_screen(self) -> None:
        lcd: Any = type("Mine", (Sc2004Pro,), {})(self.port())
        lcd.port, lcd.screen = "mine", "too"
        self.assertEqual((lcd.port, lcd.screen), ("mine", "too"))

    def test_address_follows_a_change(self) -> None:
        lcd = Sc2004Pro(self.port(ACK, "", ACK))
        lcd.set_address(123)
        self.assertEqual(lcd.address, 123)

    def test_displays_of_different_models_share_a_port(self) -> None:
        port = self.port("EE 66", "", "EE 66", BACKLIGHT_ON)
        with Sc2004Pro(port, 102) as lcd, Sc1602Mbs(port) as panel:
            lcd.clear()
            panel.backlight_on()
        self.assertEqual(port.sent, ["EF 66", "0D", "EA", BACKLIGHT_ON])

    def test_what_is_refused_sends_nothing(self) -> None:
        port = self.port()
        lcd = Sc2004Pro(port)
        with self.assertRaisesRegex(
            lcdwire.FieldError, "^`row` must be 0 to 3, not 4$"
        ):
            lcd.set_cursor(4, 0)
        self.assertRaises(lcdwire.NotSent, lcd.send, sc2004pro.Deselect())
        for wrong in sc1602mbs.Clear(), sc2004pro.Clear, sc2004pro.AckReply(101), b"\r":
            with self.assertRaisesRegex(TypeError, "commands of lcdwire.sc2004pro"):
                lcd.send_all([sc2004pro.Home(), wrong])  # type: ignore[list-item]
        self.assertEqual(port.sent, [])
