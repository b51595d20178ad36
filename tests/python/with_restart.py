"""Writes each line of its input to the SC2004Pro on the port that the argument names.

It prints how each call ended.
"""

import socket
import sys

import lcdwire
import serial


def attempt(lcd: lcdwire.Sc2004Pro, text: str) -> str:
    try:
        lcd.text(text)
    except OSError:
        return "failed"
    except lcdwire.Closed:
        return "closed"
    return "sent"


def main(name: str) -> None:
    port = serial.serial_for_url(name, 9600)
    lcd = lcdwire.Sc2004Pro(port, timeout=30)
    for line in sys.stdin:
        if line == "close\n":
            port.close()
        ending = attempt(lcd, line.strip())
        if ending == "sent" and (connection := getattr(port, "_socket", None)):
            assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
        print(ending, flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
