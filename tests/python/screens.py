"""Holds the screens of the `lcdwire` on the path to files of screen sequences.

It prints each file's count. Every third sequence runs on the asyncio client.
"""

import asyncio
import inspect
import json
import math
import sys
from collections import deque
from pathlib import Path
from typing import Any

import lcdwire
from conformance import Case, Model, spelled
from scripted import Clock, client_classes


class AnsweringPort:
    """Gives each frame the answer that Rust's frame in its place got."""

    def __init__(self) -> None:
        self.answers: deque[str] = deque()
        self.frames: list[str] = []
        self.unread = b""

    def write(self, data: bytes) -> None:
        self.frames.append(spelled(data))
        self.unread += bytes.fromhex(self.answers.popleft() if self.answers else "")

    @property
    def in_waiting(self) -> int:
        return len(self.unread)

    def read(self, size: int) -> bytes:
        data, self.unread = self.unread[:size], self.unread[size:]
        return data


def call(model: Model, client: Any, screen: Any, name: str, *arguments: Any) -> object:
    if name == "send":
        return client.send(model.build(arguments[0] | {"side": "command"}))
    if name == "marquee":
        return screen.marquee(*arguments[:2], step=arguments[2])
    # JSON has no NaN.
    return getattr(screen, name)(*(math.nan if it is None else it for it in arguments))


async def play(model: Model, kind: Any, sequence: Case) -> str | None:
    """Gives the first thing that the screen did wrong."""
    port = AnsweringPort()
    client = kind(port)
    make = getattr(client, "screen_", None) or client.screen
    screen = make(
        strict=not sequence["forgiving"], store_glyphs=sequence["store_glyphs"]
    )
    for number, step in enumerate(sequence["steps"]):
        writes, refused = step.get("writes", []), None
        port.frames, port.answers = [], deque(answer for _, answer in writes)
        try:
            if inspect.isawaitable(done := call(model, client, screen, *step["call"])):
                await done
        except lcdwire.FieldError as error:
            refused = {"field": error.field}
            refused |= {"character": error.character} if error.character else {}
        except lcdwire.Error as error:
            return f"step {number} wrote {port.frames}, and failed: {error}"
        if refused != step.get("refused"):
            return f"step {number} refused {refused}, not as in {step}"
        if port.frames != [frame for frame, _ in writes]:
            return f"step {number} wrote {port.frames}, not as in {step}"
    return None


async def main(paths: list[str]) -> int:
    failures = 0
    for path in paths:
        vectors = json.loads(Path(path).read_bytes())
        model = Model({"model": vectors["model"], "encode": []})
        blocking, asynchronous = client_classes(vectors["model"])
        for number, sequence in enumerate(vectors["sequences"]):
            kind = asynchronous if number % 3 == 2 else blocking
            with Clock().installed():
                complaint = await play(model, kind, sequence)
            if complaint:
                failures += 1
                print(f"{path}: {sequence['about']}: {complaint}", file=sys.stderr)
        print(len(vectors["sequences"]))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(asyncio.run(main(sys.argv[1:])))
