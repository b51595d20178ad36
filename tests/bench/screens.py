"""Counts the bytes that lcdwire and LCDd send for the same screens, and checks each on the emulator.

Usage: screens.py LCDWIRE PAINT [SEQUENCE...]. sequence.rs describes the files of screens.
"""

import json
import subprocess
import sys
from pathlib import Path

import lcdd

MATRIX_ORBITAL, SC2004PRO = "spec/examples/matrix_orbital.yaml", "spec/sc2004pro.yaml"
SEQUENCES = Path("tests/data/screens")
SELECT, DESELECT = b"\xef\x64", b"\xea"
ROWS, COLUMNS = 4, 20
MARQUEE_GAP = "   "

# A row's text, and the lit pixels of the bar that follows it, if it has one.
Row = tuple[str, int | None]
# The commands of the start-up, then those of each screen.
Updates = list[list[bytes]]


def parse_row(line: str) -> Row:
    text, *widget = line.split("\t")
    match widget:
        case []:
            return text, None
        case ["bar", _, pixels]:
            return text, int(pixels)
        case ["marquee", width, step, message]:
            loop = message + MARQUEE_GAP
            return text + (loop * 2)[int(step) % len(loop) :][: int(width)], None
    raise SystemExit(f"no such widget: {line}")


def by_lcdwire(paint: str, spec: str, path: Path) -> Updates:
    lines = subprocess.check_output([paint, spec, path], text=True).splitlines()
    return [[bytes.fromhex(frame) for frame in line.split(",")] for line in lines]


def widgets(screen: list[Row]) -> dict[tuple[str, int], str]:
    """LCDd's widgets by kind and row, each with its arguments."""
    found = {}
    for y, (text, pixels) in enumerate(screen, 1):
        found["string", y] = f"1 {y} {{{text}}}"
        if pixels is not None:
            found["hbar", y] = f"{len(text) + 1} {y} {pixels}"
    return found


def by_lcdd(screens: list[list[Row]]) -> Updates:
    with lcdd.serve() as server:
        server.request(["hello"])
        server.request(
            ["screen_add s", "screen_set s -priority foreground -heartbeat off"]
        )
        updates = [server.refreshes()]
        # A bar makes LCDd define glyphs, so it has only the widgets that the screen needs.
        old: dict[tuple[str, int], str] = {}
        for new in map(widgets, screens):
            lines = [
                f"widget_del s {kind}{y}" for kind, y in old if (kind, y) not in new
            ]
            for (kind, y), arguments in new.items():
                if (kind, y) not in old:
                    lines.append(f"widget_add s {kind}{y} {kind}")
                lines.append(f"widget_set s {kind}{y} {arguments}")
            server.request(lines)
            updates.append(server.refreshes())
            old = new
        return updates


def painting(updates: Updates) -> Updates:
    """Leaves out what LCDd repeats at each refresh: settings, idle moves and unchanged glyphs."""
    glyphs: dict[int, bytes] = {}
    kept = [updates[0]]
    for number, commands in enumerate(updates[1:], 1):
        sent, refresh, painted_in = [], 0, set()
        for command, following in zip(commands, [*commands[1:], b""], strict=True):
            if command[:2] == lcdd.BRIGHTNESS:
                refresh += 1
            elif len(command) == 1 or (
                command[:2] == lcdd.MOVE and len(following) == 1
            ):
                painted_in.add(refresh)
                sent.append(command)
            elif command[:2] == lcdd.DEFINE and glyphs.get(command[2]) != command:
                glyphs[command[2]] = command
                sent.append(command)
        if len(painted_in) > 1:
            raise SystemExit(
                f"LCDd painted screen {number} in parts, which costs it bytes"
            )
        kept.append(sent)
    return kept


def count(updates: Updates, without: tuple[bytes, ...] = ()) -> int:
    return sum(len(it) for update in updates[1:] for it in update if it not in without)


def bar_cell(lit: int) -> list[int]:
    return [0x1F & ~(0x1F >> lit)] * 8


def wanted_cells(row: Row) -> list[str | list[int]]:
    text, pixels = row
    cells = [*text, *(bar_cell(min(left, 5)) for left in range(pixels or 0, 0, -5))]
    return cells + [" "] * (COLUMNS - len(cells))


def check(
    lcdwire: str, spec: str, name: str, updates: Updates, screens: list[list[Row]]
) -> None:
    command = [lcdwire, "emulate", spec, "--input", "-", "--format", "binary", "--json"]
    sent, blank = b"", [parse_row("")] * ROWS
    for number, (update, screen) in enumerate(
        zip(updates, [blank, *screens], strict=True)
    ):
        sent += b"".join(update)
        state = json.loads(
            subprocess.check_output(command, input=sent).splitlines()[-1]
        )
        pixels = {chr(int(slot)): rows for slot, rows in state["glyphs"].items()}
        pixels["█"] = bar_cell(5)
        shown = [[pixels.get(cell, cell) for cell in row] for row in state["rows"]]
        if shown != [wanted_cells(row) for row in screen]:
            raise SystemExit(f"{name}, screen {number}: wanted {screen}, not {state}")


def compare(lcdwire: str, paint: str, name: str) -> str:
    path = SEQUENCES / f"{name}.txt"
    texts = path.read_text().split("\f")
    screens = [[parse_row(line) for line in text.splitlines()] for text in texts]
    recorded = by_lcdd(screens)
    theirs = painting(recorded)
    ours, pro = (by_lcdwire(paint, spec, path) for spec in (MATRIX_ORBITAL, SC2004PRO))
    check(lcdwire, MATRIX_ORBITAL, f"LCDd's {name}", theirs, screens)
    check(lcdwire, MATRIX_ORBITAL, f"lcdwire's {name}", ours, screens)
    check(lcdwire, SC2004PRO, f"the SC2004Pro's {name}", pro, screens)
    refreshes = sum(
        it[:2] == lcdd.BRIGHTNESS for update in recorded[1:] for it in update
    )
    repeated = (count(recorded) - count(theirs)) / refreshes
    fewer = 1 - count(ours) / count(theirs)
    return (
        f"{name:10} {count(ours):7} {count(theirs):6} {fewer:6.0%} {repeated:15.0f}"
        f" {count(pro, without=(SELECT, DESELECT)):10}"
    )


def main() -> None:
    lcdwire, paint, *names = sys.argv[1:]
    known = sorted(path.stem for path in SEQUENCES.glob("*.txt"))
    if unknown := [name for name in names if name not in known]:
        raise SystemExit(
            f"no such sequence: {unknown[0]}. There are {', '.join(known)}"
        )
    print("Sequence   lcdwire   LCDd  Fewer  LCDd's repeats  SC2004Pro")
    for name in names or known:
        print(compare(lcdwire, paint, name), flush=True)


if __name__ == "__main__":
    main()
