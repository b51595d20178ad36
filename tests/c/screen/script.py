"""script.py [--short-double] FILE: prints a file of screen sequences as the words that runner.c reads.

Text and bytes are hex after an `x`. Where a double has 32 bits, a number with more digits than that
holds is given as the field of text that it should make.
"""

import json
import math
import sys
from pathlib import Path

CHOICES = {"left": 0, "center": 1, "right": 2, "off": 0, "underline": 1, "blink": 2}
ICONS = Path(__file__).parents[3] / "codegen/support/font/icons.txt"


def icon(name):
    lines = (line.split() for line in ICONS.read_text(encoding="utf-8").splitlines())
    return next(ord(words[1]) for words in lines if words[:1] == [name])


def frame(text):
    return "x" + text.replace(" ", "")


def word(value):
    if isinstance(value, str):
        return frame(value.encode().replace(b"\0", b"\xc0\x80").hex())
    if isinstance(value, list):
        return frame(bytes(value).hex())
    return repr(int(value) if isinstance(value, bool) else value)


def without_long_number(value, decimals, width):
    scaled = abs(value) * 10**decimals + 0.5
    if decimals > 9 or not 8e6 <= scaled < 9e15:
        return ["number", value, decimals, width]
    digits = str(math.floor(scaled)).rjust(decimals + 1, "0")
    text = f"{digits[:-decimals]}.{digits[-decimals:]}" if decimals else digits
    return ["field", "-" * (value < 0) + text, width, "right"]


def step_words(step, has_short_double):
    call, writes = step["call"], step.get("writes", [])
    if call[0] == "number" and has_short_double:
        call = without_long_number(*call[1:])
    name, *arguments = call
    if name in ("field", "paragraph", "cursor"):
        arguments[-1] = CHOICES[arguments[-1]]
    elif name == "icon":
        arguments = [icon(arguments[0])]
    elif name == "draw":
        arguments[1] = ord(arguments[1])
    elif name == "send":
        # The command stands in the middle of its session, if it has one.
        arguments = [list(bytes.fromhex(writes[len(writes) // 2][0]))]
    refused = step.get("refused", {})
    outcome = [refused.get("field", "ok"), str(ord(refused.get("character", "\0")))]
    return [
        name,
        *map(word, arguments),
        *(frame(it) for pair in writes for it in pair),
        "=",
        *outcome,
    ]


def main():
    for sequence in json.loads(Path(sys.argv[-1]).read_bytes())["sequences"]:
        print("new", int(sequence["forgiving"]), sequence["store_glyphs"], "= ok 0")
        for step in sequence["steps"]:
            print(*step_words(step, "--short-double" in sys.argv))
    print("end")


if __name__ == "__main__":
    main()
