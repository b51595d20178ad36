"""Holds the blocking and asyncio clients of the `lcdwire` on the path to files of conversations.

It prints each file's count.
"""

import asyncio
import bisect
import errno
import inspect
import itertools
import json
import math
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lcdwire
from conformance import Case, Model, outcome, spelled
from scripted import Clock, client_classes

DETAILS = ("command", "address", "asked", "answered", "code", "meaning")


class ScriptedLine:
    """A port in virtual time, whose `flush` does not wait. Times are in seconds."""

    def __init__(self, clock: Clock, bits_per_byte: int, baud: int) -> None:
        self.clock, self.baudrate, self.byte_time = clock, baud, bits_per_byte / baud
        self.idle_at = 0.0
        self.incoming: list[tuple[float, bytes | OSError]] = []
        self.complaints: list[str] = []
        self.expected: list[Case] = []
        self.end_faults()

    def end_faults(self) -> None:
        self.noise_at, self.noise = math.inf, b""
        self.flood: Iterator[int] | None = None
        self.write_fails = False
        self.incoming = [
            each for each in self.incoming if not isinstance(each[1], BrokenPipeError)
        ]

    def begin(self, call: Case) -> None:
        self.expected = list(call["writes"])
        self.schedule(self.clock.now, call.get("waiting", []))

    def end(self, call: Case) -> None:
        self.complaints += [f"never wrote {write['bytes']}" for write in self.expected]
        self.check_pause(call["pause_us"], "the end")
        self.end_faults()

    def schedule(self, start: float, events: list[Case]) -> None:
        for event in events:
            at = start + event["after_us"] / 1e6
            data = bytes.fromhex(event.get("bytes", ""))
            match event.get("fault"):
                case None:
                    self.arrive(at, data)
                case "line_error":
                    self.arrive(at, OSError(errno.EILSEQ, "framing error"))
                case "read_fails":
                    self.arrive(at, BrokenPipeError())
                case "write_fails":
                    self.write_fails = True
                case "noise":
                    self.noise_at, self.noise = at, data
                case "flood":
                    self.flood = itertools.cycle(data)
                case other:
                    raise ValueError(f"no such fault: {other}")

    def arrive(self, at: float, what: bytes | OSError) -> None:
        bisect.insort(self.incoming, (at, what), key=lambda each: each[0])

    def check_pause(self, bounds: list[int], before: str) -> None:
        pause = max(round((self.clock.now - self.idle_at) * 1e6), 0)
        if not bounds[0] <= pause <= bounds[1]:
            self.complaints.append(f"paused {pause} µs before {before}, not {bounds}")

    def write(self, data: bytes) -> None:
        if self.write_fails:
            raise BrokenPipeError
        if not self.expected or spelled(data) != self.expected[0]["bytes"]:
            self.complaints.append(f"wrote {spelled(data)}")
            return
        write = self.expected.pop(0)
        self.check_pause(write["pause_us"], write["bytes"])
        for byte in data:
            self.idle_at = max(self.idle_at, self.clock.now) + self.byte_time
            if write.get("echo"):
                self.arrive(self.idle_at, bytes([byte]))
        self.schedule(self.idle_at, write.get("then", []))

    def read(self, size: int) -> bytes:
        if self.flood:
            return bytes(itertools.islice(self.flood, size))
        if self.noise_at <= self.clock.now:
            self.noise_at += self.byte_time
            return self.noise
        if not self.incoming or self.incoming[0][0] > self.clock.now:
            return b""
        at, what = self.incoming[0]
        if not isinstance(what, BrokenPipeError):
            del self.incoming[0]
        if isinstance(what, OSError):
            raise what
        if what[size:]:
            self.incoming.insert(0, (at, what[size:]))
        return what[:size]


def connect(client: Any, line: ScriptedLine, link: Case) -> Any:
    keys = link.keys() & {"address", "echo", "retries"}
    options: Case = {key: link[key] for key in keys}
    if link["timeout_us"] is not None:
        options["timeout"] = link["timeout_us"] / 1e6
    return client(line, **options)


async def result(model: Model, client: Any, call: Case) -> Case:
    def build(message: Case) -> Any:
        return model.build(message | {"side": "command"})

    try:
        if "send" in call:
            reply = client.send(build(call["send"]))
        elif "send_all" in call:
            reply = client.send_all(map(build, call["send_all"]))
        else:
            reply = client.poll()
        if inspect.isawaitable(reply):
            reply = await reply
    except BrokenPipeError:
        return {"error": "port"}
    except lcdwire.FieldError:
        return {"error": "value"}
    except lcdwire.Error as error:
        kind = re.sub("(?<=.)([A-Z])", r"_\1", type(error).__name__).lower()
        details = {key: vars(error)[key] for key in DETAILS if key in vars(error)}
        return {"error": kind} | details
    return {"reply": None if reply is None else outcome(reply, None, None)}


async def play(vectors: Case, model: Model, kind: Any, conversation: Case) -> list[str]:
    """Gives all that the client did wrong."""
    clock, link = Clock(), conversation["link"]
    line = ScriptedLine(clock, vectors["bits_per_byte"], link["baud"])
    with clock.installed():
        client = connect(kind, line, link)
        for call in conversation["calls"]:
            line.begin(call)
            found = await result(model, client, call)
            line.end(call)
            if found != call["result"]:
                line.complaints.append(f"gave {found}, not {call['result']}")
    return line.complaints


async def main(paths: list[str]) -> int:
    failures = 0
    for path in paths:
        vectors = json.loads(Path(path).read_bytes())
        model = Model({"model": vectors["model"], "encode": []})
        blocking, asynchronous = client_classes(vectors["model"])
        for conversation in vectors["conversations"]:
            for kind in blocking, asynchronous:
                for complaint in await play(vectors, model, kind, conversation):
                    failures += 1
                    where = f"{path}: {kind.__name__}: {conversation['rule']}"
                    print(f"{where}: {complaint}", file=sys.stderr)
        print(len(vectors["conversations"]))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(asyncio.run(main(sys.argv[1:])))
