"""The CRC that is divided as one big int, beside pymodbus's, at every length."""

import random
import unittest

from lcdwire._support import crc
from pymodbus.framer import FramerRTU


class Divided(unittest.TestCase):
    def test_it_agrees_with_pymodbus(self) -> None:
        modbus = crc(16, poly=0x8005, init=0xFFFF, reflect=True, xor_out=0)
        usb = crc(16, poly=0x8005, init=0xFFFF, reflect=True, xor_out=0xFFFF)
        dice = random.Random(1)
        for size in [*range(500), 896, 897, 1792, 1793, 3584, 3585, 4096]:
            data = dice.randbytes(size)
            wanted = int.from_bytes(
                FramerRTU.compute_CRC(data).to_bytes(2, "big"), "little"
            )
            self.assertEqual((modbus(data), usb(data)), (wanted, wanted ^ 0xFFFF), size)
