# The compiler writes this module from the font. Each string holds records of one length.

from typing import TypeAlias

Icon: TypeAlias = str

# A character, and then each of its eight rows as a character from `0` up.
GLYPHS: str
# A character, and the one whose shape it has.
LOOK_ALIKES: str
# A base, a combining mark, and what they make.
COMPOSED: str
# A character, and then four of ASCII, padded with NUL.
PLAIN: str
ICONS: dict[str, str]
