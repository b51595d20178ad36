"""What the models' modules are built from. It is not a stable interface."""

from .checksums import byte_sum, byte_xor, crc
from .client import Client
from .codecs import bcd, binary, decimal, masked
from .errors import bad_field
from .fields import BOOL, Choice, Flags, Integer, List, assign
from .layouts import Decoded, Layout, Layouts
from .link import Line
from .messages import Command, Conduct, Reply, Role
from .port import Port
from .protocol import Protocol
from .reader import Data, Reader, Word
from .stream import Decoder
from .text import Charset, Pad, Text

__all__ = [
    "BOOL",
    "Charset",
    "Choice",
    "Client",
    "Command",
    "Conduct",
    "Data",
    "Decoded",
    "Decoder",
    "Flags",
    "Integer",
    "Layout",
    "Layouts",
    "Line",
    "List",
    "Pad",
    "Port",
    "Protocol",
    "Reader",
    "Reply",
    "Role",
    "Text",
    "Word",
    "assign",
    "bad_field",
    "bcd",
    "binary",
    "byte_sum",
    "byte_xor",
    "crc",
    "decimal",
    "masked",
]
