"""Runs LCDproc's server with its MtxOrb driver, and records what it sends to the display."""

import os
import select
import socket
import subprocess
import tempfile
import time
import tty
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

DEADLINE = 20
PREFIX = 0xFE
MOVE, DEFINE, BRIGHTNESS = b"\xfeG", b"\xfeN", b"\xfe\x99"
ARGUMENT_COUNTS = {0x42: 1, 0x47: 2, 0x4E: 9, 0x50: 1, 0x56: 1, 0x57: 1, 0x99: 1}

SETTINGS = """[server]
DriverPath={drivers}/
Driver=MtxOrb
Bind=127.0.0.1
Port={port}
User=nobody
ReportToSyslog=no
ServerScreen=blank
Heartbeat=off
FrameInterval=10000
[MtxOrb]
Device={device}
Size=20x4
Type=lkd
Speed=19200
"""


class Server:
    def __init__(self, client: socket.socket, display: int) -> None:
        self.client = client
        self.replies = client.makefile()
        self.display = display
        self.unread = bytearray()

    def request(self, lines: list[str]) -> None:
        """Sends the lines in one piece, so that no refresh shows only some of them."""
        self.client.sendall("".join(f"{line}\n" for line in lines).encode())
        for line in lines:
            reply = self.replies.readline()
            while reply.startswith(("listen", "ignore")):
                reply = self.replies.readline()
            if not reply.startswith(("success", "connect")):
                raise SystemExit(f"LCDd answered {line!r} with {reply!r}")

    def refreshes(self) -> list[bytes]:
        """The commands up to the end of a refresh that began after the last request."""
        while select.select([self.display], [], [], 0)[0]:
            self.unread += os.read(self.display, 4096)
        commands = []
        while self.unread:
            commands.append(self.command())
        # Each refresh opens by setting the brightness.
        for _ in range(2):
            while (command := self.command())[:2] != BRIGHTNESS:
                commands.append(command)
            commands.append(command)
        return commands

    def command(self) -> bytes:
        first = self.take(1)
        if first[0] != PREFIX:
            return first
        code = self.take(1)
        return first + code + self.take(ARGUMENT_COUNTS.get(code[0], 0))

    def take(self, count: int) -> bytes:
        while len(self.unread) < count:
            if not select.select([self.display], [], [], DEADLINE)[0]:
                raise SystemExit("LCDd has stopped refreshing the display")
            self.unread += os.read(self.display, 4096)
        taken = bytes(self.unread[:count])
        del self.unread[:count]
        return taken


def connect(port: int) -> socket.socket:
    deadline = time.monotonic() + DEADLINE
    while True:
        try:
            return socket.create_connection(("127.0.0.1", port), DEADLINE)
        except ConnectionRefusedError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.05)


@contextmanager
def serve() -> Iterator[Server]:
    drivers = [*Path("/usr/lib").glob("*/lcdproc"), *Path("/usr/lib").glob("lcdproc")]
    if not drivers:
        raise SystemExit("lcdproc is not installed")
    display, device = os.openpty()
    tty.setraw(device)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.NamedTemporaryFile("w") as settings:
        settings.write(
            SETTINGS.format(drivers=drivers[0], port=port, device=os.ttyname(device))
        )
        settings.flush()
        command = ["/usr/sbin/LCDd", "-f", "-c", settings.name]
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as lcdd:
            try:
                with connect(port) as client:
                    yield Server(client, display)
            finally:
                lcdd.kill()
                os.close(display)
                os.close(device)
