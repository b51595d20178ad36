"""Checks of a screen's arguments. A forgiving screen makes them too."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Collection
from typing import Any

from ..errors import bad_field, wrong_type
from ..fields import Integer

COUNT = Integer("0 or more", (0, sys.maxsize))
DECIMALS = Integer("0 to 9", (0, 9))


def string(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a str", value)
    return value


def integer(name: str, value: Any) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong_type(name, "an int", value)
    return operator.index(value)


def real(name: str, value: Any) -> float:
    """An `int` stays one, and so keeps all its digits."""
    if isinstance(value, (bool, str)) or not hasattr(value, "__float__"):
        raise wrong_type(name, "a number", value)
    try:
        return value if isinstance(value, int) else float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if string(name, value) not in choices:
        listed = ", ".join(map(repr, choices))
        raise bad_field(name, f"must be one of {listed}, not {value!r}")
