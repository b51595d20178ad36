"""Counts the bytes that lcdwire and LCDd send for the same screens, and checks each on the emulator.

Usage: screens.py LCDWIRE PAINT. paint.rs describes the files of screens.
"""

import json
import subprocess
import sys
from pathlib import Path

import lcdd

SPEC = "spec/examples/matrix_orbital.yaml"
ROWS, COLUMNS = 4, 20
MARQUEE_GAP = "   "

# A row's text, and the lit pixels of the bar that follows it.
Row = tuple[str, int]


def parse_row(line: str) -> Row:
    text, *widget = line.split("\t")
    match widget:
        case []:
            return text, 0
        case ["bar", _, pixels]:
            return text, int(pixels)
        case ["marquee", width, step, message]:
            loop = message + MARQUEE_GAP
            return text + (loop * 2)[int(step) % len(loop) :][: int(width)], 0
    raise SystemExit(f"no such widget: {line}")


def by_lcdwire(paint: str, path: Path) -> list[bytes]:
    lines = subprocess.check_output([paint, SPEC, path], text=True).splitlines()
    return [bytes.fromhex(line) for line in lines]


def by_lcdd(screens: list[list[Row]]) -> list[list[bytes]]:
    """The commands of the start-up, then those of each screen."""
    with lcdd.serve() as server:
        server.request(["hello"])
        server.request(
            ["screen_add s", "screen_set s -priority foreground -heartbeat off"]
        )
        kinds = ("string", "hbar")
        server.request(
            [f"widget_add s {it}{y} {it}" for it in kinds for y in range(1, ROWS + 1)]
        )
        updates = [server.refreshes()]
        for screen in screens:
            lines = []
            for y, (text, pixels) in enumerate(screen, 1):
                lines.append(f"widget_set s string{y} 1 {y} {{{text}}}")
                if len(text) < COLUMNS:
                    lines.append(f"widget_set s hbar{y} {len(text) + 1} {y} {pixels}")
            server.request(lines)
            updates.append(server.refreshes())
        return updates


def painting(updates: list[list[bytes]]) -> list[bytes]:
    """Leaves out what LCDd repeats at each refresh: settings, idle moves and unchanged glyphs."""
    glyphs: dict[int, bytes] = {}
    kept = [b"".join(updates[0])]
    for commands in updates[1:]:
        sent = b""
        for command, following in zip(commands, [*commands[1:], b""], strict=True):
            if len(command) == 1 or (command[:2] == lcdd.MOVE and len(following) == 1):
                sent += command
            elif command[:2] == lcdd.DEFINE and glyphs.get(command[2]) != command:
                glyphs[command[2]] = command
                sent += command
        kept.append(sent)
    return kept


def bar_cell(lit: int) -> list[int]:
    return [0x1F & ~(0x1F >> lit)] * 8


def wanted_cells(row: Row) -> list[str | list[int]]:
    text, pixels = row
    cells = [*text, *(bar_cell(min(left, 5)) for left in range(pixels, 0, -5))]
    return cells + [" "] * (COLUMNS - len(cells))


def check(
    lcdwire: str, name: str, updates: list[bytes], screens: list[list[Row]]
) -> None:
    command = [lcdwire, "emulate", SPEC, "--input", "-", "--format", "binary", "--json"]
    sent, blank = b"", [("", 0)] * ROWS
    for number, (update, screen) in enumerate(
        zip(updates, [blank, *screens], strict=True)
    ):
        sent += update
        state = json.loads(
            subprocess.check_output(command, input=sent).splitlines()[-1]
        )
        pixels = {chr(int(slot)): rows for slot, rows in state["glyphs"].items()}
        pixels["█"] = bar_cell(5)
        shown = [[pixels.get(cell, cell) for cell in row] for row in state["rows"]]
        if shown != [wanted_cells(row) for row in screen]:
            raise SystemExit(f"{name}, screen {number}: wanted {screen}, not {state}")


def main() -> None:
    lcdwire, paint, *names = sys.argv[1:]
    print("Sequence   lcdwire   LCDd  Fewer  LCDd's other bytes a refresh")
    for name in names or ("dashboard", "menu", "pages", "bars"):
        path = Path(f"tests/data/screens/{name}.txt")
        texts = path.read_text().split("\f")
        screens = [[parse_row(line) for line in text.splitlines()] for text in texts]
        recorded = by_lcdd(screens)
        ours, theirs = by_lcdwire(paint, path), painting(recorded)
        check(lcdwire, f"lcdwire's {name}", ours, screens)
        check(lcdwire, f"LCDd's {name}", theirs, screens)
        our_count, their_count = (
            sum(map(len, updates[1:])) for updates in (ours, theirs)
        )
        commands = [command for update in recorded[1:] for command in update]
        refreshes = sum(command[:2] == lcdd.BRIGHTNESS for command in commands)
        other = (sum(map(len, commands)) - their_count) / refreshes
        fewer = 1 - our_count / their_count
        print(f"{name:10} {our_count:7} {their_count:6} {fewer:6.0%} {other:5.0f}")


if __name__ == "__main__":
    main()
