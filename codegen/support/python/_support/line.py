"""A serial line's settings."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Line:
    """A serial line's settings. Each model's module has the factory's as `LINE`."""

    baud: int
    data_bits: int
    parity: Literal["N", "E", "O"]
    stop_bits: int
