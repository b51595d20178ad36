"""Times a Modbus function 16 frame of 16 registers, in lcdwire and in pymodbus.

From the repository's top:

    PYTHONPATH=generated/python target/venv/bin/python -B tests/python/benchmark.py

Each side builds its requests from lists and encodes them, CRC included. The lists are
random, so that no table gains from seeing one frame again and again. The rounds
alternate, so that both sides meet the same load, and each side's fastest counts.
"""

import platform
import random
import sys
import timeit

import pymodbus
from lcdwire.sc1602mbs import WriteRegisters
from pymodbus.framer import FramerRTU
from pymodbus.pdu import DecodePDU
from pymodbus.pdu.register_message import WriteMultipleRegistersRequest as Request

ROUNDS, FRAMES = 300, 500
DICE = random.Random(1)
LISTS = [[DICE.randrange(65536) for _ in range(16)] for _ in range(FRAMES)]
FRAMER = FramerRTU(DecodePDU(is_server=False))


def ours() -> list[bytes]:
    return [WriteRegisters(start=0, values=each).encode(address=1) for each in LISTS]


def theirs() -> list[bytes]:
    return [
        FRAMER.buildFrame(Request(address=0, registers=each, dev_id=1))
        for each in LISTS
    ]


def main() -> None:
    if ours() != theirs():
        sys.exit("the frames differ")
    rounds = [
        [timeit.timeit(side, number=1) / FRAMES * 1e6 for side in (ours, theirs)]
        for _ in range(ROUNDS)
    ]
    own, peer = map(min, zip(*rounds, strict=True))
    print(f"Python {platform.python_version()}: all {FRAMES} frames are equal")
    print(f"lcdwire: {own:.2f} us a frame")
    print(f"pymodbus {pymodbus.__version__}: {peer:.2f} us a frame")
    print(f"ratio: {peer / own:.2f}x")


if __name__ == "__main__":
    main()
