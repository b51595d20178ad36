"""What the YAML makes a client do, in virtual time."""

import lcdwire
from lcdwire import Sc4Dlitea, Sc1602Mbs, Sc2004Pro, sc1602mbs, sc2004pro
from scripted import ACK, VirtualTime, fixture

BACKLIGHT_ON = "01 05 00 00 FF 00 8C 3A"
KEY = "80 01 04 DC 95"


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

    def test_a_session_is_closed_after_an_error_and_an_interrupt(self) -> None:
        port = self.port(ACK)
        self.assertRaises(lcdwire.NoAnswer, Sc2004Pro(port).read_inputs)
        self.assertEqual(port.sent, ["EF 65", "FE 0E", "FE 0E", "EA"])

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

    def test_a_broadcast_starts_with_stop_and_expects_nothing(self) -> None:
        port = self.port()
        everyone = Sc2004Pro(port, sc2004pro.BROADCAST_ADDRESS)
        everyone.backlight_off()
        self.assertRaises(lcdwire.NotSent, everyone.read_inputs)
        both = [sc2004pro.Clear(), sc2004pro.ReadInputs()]
        self.assertRaises(lcdwire.NotSent, everyone.send_all, both)
        self.assertEqual(port.sent, ["EA", "EF 64", "FE 07", "EA"])

    def test_no_more_than_the_buffer_holds_is_sent_between_acks(self) -> None:
        texts = [sc2004pro.Text("A" * size) for size in (49, 50, 1)]
        port = self.port(ACK, "", "", ACK, ACK, "", ACK)
        Sc2004Pro(port).send_all(iter(texts))
        sizes = [len(frame.split()) for frame in port.sent]
        self.assertEqual(sizes, [2, 49, 50, 1, 2, 1, 1])

        port = self.port()
        Sc2004Pro(port, sc2004pro.BROADCAST_ADDRESS).send_all(texts)
        self.assertAlmostEqual(port.times[3], (52 + 100) * 10 / 9600)

    def test_delays_count_from_the_last_byte_at_the_ports_rate(self) -> None:
        for baud, delay in (9600, 0.01), (19200, 0.005), (38400, 0.003), (1200, 0.01):
            port = self.port()
            port.baudrate = baud
            led = Sc4Dlitea(port)
            led.text("HELP")
            led.set_points(5)
            self.assertEqual(port.sent, ["FF 62 48 45 4C 50", "FF 63 05"])
            self.assertAlmostEqual(port.times[1], 60 / baud + delay)
            self.assertAlmostEqual(self.clock.now, 90 / baud + 2 * delay)

    def test_a_delay_is_kept_after_its_call_was_interrupted(self) -> None:
        port = self.port(KeyboardInterrupt())
        self.assertRaises(KeyboardInterrupt, Sc4Dlitea(port).set_points, 1)
        self.assertEqual(self.clock.now, 0)
        Sc4Dlitea(port).set_points(2)
        self.assertAlmostEqual(port.times[1], 30 / 9600 + 0.01)

    def test_modbus_has_silence_before_a_frame_and_after_a_broadcast(self) -> None:
        for baud, silence in (9600, 35 / 9600), (38400, 0.00175):
            port = self.port(BACKLIGHT_ON)
            port.baudrate = baud
            Sc1602Mbs(port).backlight_on()
            self.assertAlmostEqual(port.times[0], silence)

        Sc1602Mbs(self.port(), sc1602mbs.BROADCAST_ADDRESS).backlight_on()
        self.assertAlmostEqual(self.clock.now, (35 + 80) / 9600 + 0.1)

    def test_only_what_is_safe_to_repeat_is_retried(self) -> None:
        port = self.port("", "", BACKLIGHT_ON)
        Sc1602Mbs(port, retries=2).backlight_on()
        self.assertEqual(port.sent, [BACKLIGHT_ON] * 3)

        port = self.port()
        lcd = fixture("error").Error_(port, retries=2)
        for command in lcd.toggle, lcd.store, lcd.light:
            self.assertRaises(lcdwire.NoAnswer, command)
        self.assertEqual(port.sent, ["01", "02", "03", "03", "03"])

    def test_a_new_address_may_ack_as_either_and_is_followed(self) -> None:
        for closing in ACK, "EE 7B":
            port = self.port(ACK, "", closing, "EE 7B", "", "EE 7B", ACK)
            lcd = Sc2004Pro(port, retries=0)
            lcd.set_address(123)
            lcd.clear()
            self.assertEqual(lcd.address, 123)
            self.assertEqual(
                port.sent, ["EF 65", "FE 30 7B", "EA", "EF 7B", "0D", "EA"]
            )
            self.assertRaises(lcdwire.WrongAddress, lcd.clear)

    def test_a_lost_closing_ack_is_its_own_error(self) -> None:
        self.assertRaises(lcdwire.Unconfirmed, Sc2004Pro(self.port(ACK)).clear)
        self.assertRaises(lcdwire.BaudChanged, Sc2004Pro(self.port(ACK)).set_baud, 4800)

    def test_a_late_answer_does_not_pass_for_the_next_one(self) -> None:
        port = self.port("~~~ EE 65", "~~ EE 65", "~ EE 65 0A 05", ACK)
        self.assertEqual(Sc2004Pro(port, timeout=0.04).read_inputs(), 0xA5)
        self.assertEqual(port.sent, ["EF 65", "EF 65", "FE 0E", "EA"])

        lcd = Sc2004Pro(self.port("~~~ EE 65", "~~ EE 65"), timeout=0.04)
        self.assertRaises(lcdwire.Unconfirmed, lcd.clear)

    def test_displays_of_different_models_share_a_port(self) -> None:
        port = self.port("EE 66", "", "EE 66", BACKLIGHT_ON)
        with Sc2004Pro(port, 102) as lcd, Sc1602Mbs(port) as panel:
            lcd.clear()
            panel.backlight_on()
        self.assertEqual(port.sent, ["EF 66", "0D", "EA", BACKLIGHT_ON])

    def test_reports_are_kept_whenever_they_come(self) -> None:
        model, port = fixture("crystalfontz"), self.port(f"DC 95 {KEY} 46 00 F1 1D")
        lcd, key = model.Crystalfontz(port), model.KeyReply(code=4)
        port.arrive("80 01 04")
        lcd.clear()
        self.assertEqual([lcd.poll(), lcd.poll(), lcd.poll()], [key, key, None])

        port.arrive(KEY * 9)
        self.assertEqual([lcd.poll() for _ in range(8)], [key] * 8)
        self.assertRaises(lcdwire.ReportsLost, lcd.poll)
        self.assertIsNone(lcd.poll())

    def test_an_error_reply_gives_its_code_and_meaning(self) -> None:
        for answer, cause in ("15 09", (1, "too_hot")), ("16", (None, "nak")):
            with self.assertRaises(lcdwire.Refused) as caught:
                fixture("error").Error_(self.port(answer)).light()
            self.assertEqual((caught.exception.code, caught.exception.meaning), cause)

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
