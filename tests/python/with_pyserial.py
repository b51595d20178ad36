"""Drives emulated SC2004Pros at 101 and 102, on the port that the argument names."""

import sys
from concurrent.futures import ThreadPoolExecutor

import lcdwire
import serial
from lcdwire import Sc2004Pro
from lcdwire.sc2004pro import SetCursor, Text


def fill(lcd: Sc2004Pro) -> None:
    for column in range(20):
        lcd.send_all([SetCursor(2, column), Text(str(lcd.address % 10))])


def main(name: str) -> None:
    with serial.serial_for_url(name, 9600) as port:
        settings = port.get_settings()
        left, right = (Sc2004Pro(port, address, timeout=30) for address in (101, 102))
        with ThreadPoolExecutor() as threads:
            list(threads.map(fill, (left, right)))
        with Sc2004Pro(port, timeout=30) as lcd:
            lcd.set_cursor(row=1, column=5)
            lcd.text("Hello →")
            print(f"inputs {lcd.read_inputs():#x}")
        try:
            Sc2004Pro(port, 103, timeout=0.05).clear()
        except lcdwire.NoAnswer as error:
            print(f"nobody at {error.address}")
        right.send_all([SetCursor(0, 0), Text("done")])
        assert port.is_open
        assert port.get_settings() == settings
    try:
        left.clear()
    except lcdwire.Closed:
        print("closed")


if __name__ == "__main__":
    main(sys.argv[1])
