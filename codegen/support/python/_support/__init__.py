"""What the models' modules are built from. It is not a stable interface."""

from functools import cached_property
from typing import TYPE_CHECKING

from .async_client import AsyncClient, Opening
from .checksums import byte_sum, byte_xor, crc
from .client import Client
from .codecs import bcd, binary, decimal, masked
from .errors import bad_field
from .fields import BOOL, Choice, Flags, Integer, List, assign
from .glyph import Bitmap, glyph_set
from .layouts import Decoded, Layout, Layouts
from .line import Line
from .messages import Command, Policy, Reply, Role
from .named_port import NamedPort, PortName
from .painting import Grid, Painting, Recipe, TextCommand, no_screen
from .port import Port
from .protocol import Protocol
from .reader import Data, Reader, Word
from .stream import Decoder
from .text import Charset, Pad, Text

if TYPE_CHECKING:
    from .screen.screens import AsyncScreen as AsyncScreen
    from .screen.screens import Screen as Screen

__all__ = [
    "BOOL",
    "AsyncClient",
    "Bitmap",
    "Charset",
    "Choice",
    "Client",
    "Command",
    "Data",
    "Decoded",
    "Decoder",
    "Flags",
    "Grid",
    "Integer",
    "Layout",
    "Layouts",
    "Line",
    "List",
    "NamedPort",
    "Opening",
    "Pad",
    "Painting",
    "Policy",
    "Port",
    "PortName",
    "Protocol",
    "Reader",
    "Recipe",
    "Reply",
    "Role",
    "Text",
    "TextCommand",
    "Word",
    "assign",
    "bad_field",
    "bcd",
    "binary",
    "byte_sum",
    "byte_xor",
    "cached_property",
    "crc",
    "decimal",
    "glyph_set",
    "masked",
    "no_screen",
]
