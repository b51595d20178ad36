"""Ports that are opened by name: pseudo-terminals, and gateways played by hand."""

import asyncio
import os
import socket
import sys
import termios
import unittest
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from unittest import mock

import lcdwire
from lcdwire import AsyncLcdrs2, Lcdrs2, PortError, Sc1602Mbs


class SerialPorts(unittest.TestCase):
    def setUp(self) -> None:
        self.far, self.near = os.openpty()
        self.addCleanup(os.close, self.far)
        self.addCleanup(os.close, self.near)
        self.name = os.ttyname(self.near)

    def test_the_line_is_set_as_the_model_or_the_caller_says(self) -> None:
        cases: list[tuple[dict[str, Any], int, int]] = [
            ({}, termios.B9600, 0),
            ({"baud": 19200, "format": "8n2"}, termios.B19200, termios.CSTOPB),
        ]
        for options, speed, stop_bits in cases:
            with Sc1602Mbs.open(self.name, **options):
                _, _, flags, _, _, found, _ = termios.tcgetattr(self.near)
            self.assertEqual((found, flags & termios.CSTOPB), (speed, stop_bits))

    def test_only_the_client_that_opened_a_port_closes_it(self) -> None:
        with Lcdrs2.open(self.name) as lcd:
            self.assertRaisesRegex(PortError, "is busy", Lcdrs2.open, self.name)
            Lcdrs2(lcd.port).close()
            lcd.clear()
        self.assertEqual(os.read(self.far, 9), b"\xfe\x51")
        self.assertRaises(lcdwire.Closed, lcd.clear)
        Lcdrs2.open(self.name).close()

    def test_an_open_that_is_cancelled_leaves_the_port_free(self) -> None:
        async def open_twice() -> None:
            with self.assertRaises(asyncio.TimeoutError):
                await asyncio.wait_for(AsyncLcdrs2.open(self.name, open_delay=60), 0.1)
            lcd = await AsyncLcdrs2.open(self.name)
            await lcd.clear()
            await lcd.close()

        asyncio.run(open_twice())
        self.assertEqual(os.read(self.far, 9), b"\xfe\x51")

    def test_rts_is_switched_around_each_frame(self) -> None:
        levels = []
        with (
            mock.patch(
                "serial.Serial._update_rts_state", lambda it: levels.append(it.rts)
            ),
            Lcdrs2.open(self.name, rs485_rts=True) as lcd,
            mock.patch("serial.Serial.write", lambda _, data: levels.append(data)),
        ):
            lcd.clear()
        self.assertEqual(levels[-4:], [False, True, b"\xfe\x51", False])

    def test_what_cannot_be_opened_says_why(self) -> None:
        cases: list[tuple[Any, dict[str, Any], type[Exception], str]] = [
            (f"{self.name}-absent", {}, PortError, "there is no port"),
            (__file__, {}, PortError, "cannot use .* as a serial port"),
            (self.name, {"dtr": False}, PortError, "cannot set DTR"),
            (self.name, {"baud": 0}, lcdwire.FieldError, "`baud`"),
            (self.name, {"format": "9N1"}, lcdwire.FieldError, "`format`"),
            (self.name, {"rts": True, "rs485_rts": True}, lcdwire.FieldError, "`rts`"),
            (3, {}, TypeError, "`name`"),
            ("tcp://gateway", {}, PortError, "write tcp://HOST:PORT"),
            ("udp://gateway", {}, PortError, "a gateway is written"),
            ("modbus-tcp://gateway", {}, PortError, "does not speak Modbus"),
            ("tcp://gateway", {"rts": True}, PortError, "no modem lines"),
        ]
        for name, options, error, words in cases:
            self.assertRaisesRegex(error, words, Lcdrs2.open, name, **options)
        with mock.patch.dict(sys.modules, serial=None):
            words = "pip install pyserial"
            self.assertRaisesRegex(ImportError, words, Lcdrs2.open, self.name)


class Gateways(unittest.TestCase):
    def setUp(self) -> None:
        self.server = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(self.server.close)
        self.server.settimeout(60)
        self.address = f"127.0.0.1:{self.server.getsockname()[1]}"

    def switch_backlight(self, answer: Callable[[bytes], bytes]) -> None:
        name = f"modbus-tcp://{self.address}"
        with (
            Sc1602Mbs.open(name, timeout=60) as lcd,
            self.server.accept()[0] as far,
            ThreadPoolExecutor() as threads,
        ):
            call = threads.submit(lcd.backlight_on)
            request = far.recv(12, socket.MSG_WAITALL)
            far.sendall(answer(request))
            self.assertEqual(request.hex(" "), "00 01 00 00 00 06 01 05 00 00 ff 00")
            call.result()

    def test_a_reply_with_another_transaction_number_is_dropped(self) -> None:
        refusal = bytes.fromhex("00 01 00 00 00 03 01 85 0B")
        with self.assertRaisesRegex(lcdwire.Refused, "exception 11"):
            self.switch_backlight(lambda request: b"\0\2" + request[2:] + refusal)

    def test_a_gateway_that_sends_no_header_is_named(self) -> None:
        with self.assertRaisesRegex(PortError, "no Modbus TCP header"):
            self.switch_backlight(lambda request: request[6:])

    def test_an_unchanged_screen_is_repainted_on_a_new_connection(self) -> None:
        with Lcdrs2.open(f"tcp://{self.address}") as lcd:
            screen = lcd.screen().print("Hi")
            screen.flush()
            with self.server.accept()[0] as far:
                far.recv(1)
            screen.flush()
        with self.server.accept()[0] as far, far.makefile("rb") as received:
            self.assertTrue(received.read().endswith(b"\xfe\x51Hi"))
