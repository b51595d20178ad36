"""The errors for characters that a strict screen cannot show."""

from ..errors import FieldError


def unshowable(character: str) -> FieldError:
    return _refusal(character, "which the display cannot show")


def no_slot(character: str, *, wears: bool) -> FieldError:
    advice = "; this model draws only with a budget, `store_glyphs`" if wears else ""
    return _refusal(character, f"and there is no free glyph slot to draw it in{advice}")


def _refusal(character: str, why: str) -> FieldError:
    text = f"`text` has {character!r} (U+{ord(character):04X}), {why}"
    return FieldError(text, field="text", character=character)
