"""Each function here makes a checksum, which is a function from bytes to a number."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce

Checksum = Callable[[bytes], int]

# The reflected polynomial of Modbus and of several other 16-bit CRCs.
SPARSE_POLY = 0xA001
# For less data than this, a table is faster.
LEAST_BITS_TO_DIVIDE = 128


def byte_sum(size: int, *, negate: bool = False) -> Checksum:
    mask, sign = (1 << 8 * size) - 1, -1 if negate else 1
    return lambda data: sign * sum(data) & mask


def byte_xor() -> Checksum:
    return lambda data: reduce(operator.xor, data, 0)


def crc(width: int, *, poly: int, init: int, reflect: bool, xor_out: int) -> Checksum:
    """A CRC in the parameters that catalogues use."""
    if not reflect:
        return _forward(width, poly, init, xor_out)
    poly, init = (int(f"{each:0{width}b}"[::-1], 2) for each in (poly, init))
    table = list(range(256))
    for _ in range(8):
        table = [entry >> 1 ^ poly * (entry & 1) for entry in table]
    by_table = _reflected(table, init, xor_out)
    is_sparse = width == 16 and poly == SPARSE_POLY
    return _divided(by_table, init, xor_out) if is_sparse else by_table


def _forward(width: int, poly: int, init: int, xor_out: int) -> Checksum:
    mask, shift = (1 << width) - 1, width - 8
    table = [byte << shift for byte in range(256)]
    for _ in range(8):
        table = [(entry << 1 & mask) ^ poly * (entry >> width - 1) for entry in table]

    def compute(data: bytes) -> int:
        state = init
        for byte in data:
            state = table[state >> shift ^ byte] ^ (state << 8 & mask)
        return state ^ xor_out

    return compute


def _reflected(table: list[int], init: int, xor_out: int) -> Checksum:
    def compute(data: bytes) -> int:
        state = init
        for byte in data:
            state = table[state & 0xFF ^ byte] ^ state >> 8
        return state ^ xor_out

    return compute


def _divided(by_table: Checksum, init: int, xor_out: int) -> Checksum:
    """Divides the data as one big int, which spares the loop over its bytes.

    Reflected, the polynomial is (1 + y)(1 + u), where u is y^14 + y^15. Dividing by
    1 + u is multiplying by (1 + u)(1 + u^2)(1 + u^4)..., and over GF(2) each of those
    powers has only two terms. The remainder by 1 + y is the parity.
    """

    def compute(data: bytes) -> int:
        bits = 8 * len(data)
        if bits < LEAST_BITS_TO_DIVIDE:
            return by_table(data)
        quotient = dividend = int.from_bytes(data, "little") ^ init
        quotient ^= (quotient ^ quotient << 1) << 14
        quotient ^= (quotient ^ quotient << 2) << 28
        quotient ^= (quotient ^ quotient << 4) << 56
        quotient ^= (quotient ^ quotient << 8) << 112
        quotient ^= (quotient ^ quotient << 16) << 224
        power = 32
        while 14 * power < bits:
            quotient ^= (quotient ^ quotient << power) << 14 * power
            power *= 2
        last = quotient >> bits - 15 & 0x7FFF
        remainder = last ^ last >> 1
        if (dividend.bit_count() ^ remainder.bit_count()) & 1:
            # Adding 1 + u changes the parity and nothing else.
            remainder ^= 0xC001
        return remainder ^ xor_out

    return compute
