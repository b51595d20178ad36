"""Runs vector files against the `lcdwire` on the path, and prints each one's count.

A model's listed file must come before its others, since requests are taken from it.
"""

import dataclasses
import enum
import importlib
import json
import sys
import typing
from functools import cache
from pathlib import Path
from typing import Any

import lcdwire

Case = dict[str, Any]

ERRORS = {
    lcdwire.Incomplete: "incomplete",
    lcdwire.Unknown: "unknown",
    lcdwire.BadChecksum: "checksum",
    lcdwire.BadValue: "value",
}


def spelled(data: bytes) -> str:
    return data.hex(" ").upper()


def plain(value: object) -> object:
    if isinstance(value, enum.Enum):
        return value.value
    return list(value) if isinstance(value, tuple) else value


def outcome(message: Any, address: int | None, error: Any) -> Case:
    if isinstance(error, lcdwire.BadValue):
        return {"error": "value", "name": error.message, "field": error.field}
    if error is not None:
        return {"error": ERRORS[type(error)]}
    values = dataclasses.asdict(message).items()
    fields = {name.rstrip("_"): plain(value) for name, value in values}
    found = {"name": message.NAME, "fields": fields}
    return found if address is None else found | {"address": address}


@cache
def attributes(message: type) -> dict[str, tuple[str, Any]]:
    """Each field's attribute and type, by its name in the spec."""
    hints = typing.get_type_hints(message)
    names = [field.name for field in dataclasses.fields(message)]
    return {name.rstrip("_"): (name, hints[name]) for name in names}


class Model:
    """A method for each list of cases, which gives what it found and what is wanted."""

    def __init__(self, vectors: Case) -> None:
        module = importlib.import_module(f"lcdwire.{vectors['model']}")
        self.sides = {"command": module.Command, "reply": module.Reply}
        self.classes = {
            (side, each.NAME): each
            for each in vars(module).values()
            for side, base in self.sides.items()
            if getattr(each, "__base__", None) is base
        }
        commands = (case for case in vectors["encode"] if case["side"] == "command")
        self.requests = {case["name"]: case for case in commands}

    def build(self, case: Case) -> Any:
        message, arguments = self.classes[case["side"], case["name"]], {}
        for field, value in case["fields"].items():
            name, hint = attributes(message)[field]
            is_choice = isinstance(hint, enum.EnumMeta) and isinstance(value, str)
            arguments[name] = hint(value) if is_choice else value
        return message(**arguments)

    def frame(self, case: Case) -> str:
        address = [case["address"]] if "address" in case else []
        return spelled(self.build(case).encode(*address))

    def request(self, case: Case) -> list[Any]:
        return [self.build(self.requests[case["request"]])] if "request" in case else []

    def encode(self, case: Case) -> tuple[object, object]:
        return self.frame(case), case["bytes"]

    def refuse(self, case: Case) -> tuple[object, object]:
        try:
            return {"bytes": self.frame(case)}, case["field"]
        except lcdwire.FieldError as error:
            return error.field, case["field"]

    def decode(self, case: Case) -> tuple[object, object]:
        side, data = self.sides[case["side"]], bytes.fromhex(case["bytes"])
        try:
            decoded = side.decode(data, *self.request(case))
            found = outcome(decoded.message, decoded.address, None)
            found["length"] = decoded.length
        except lcdwire.DecodeError as error:
            found = outcome(None, None, error)
            if not isinstance(error, lcdwire.Incomplete):
                found["length"] = error.length
        return found, case["result"]

    def stream(self, case: Case) -> tuple[object, object]:
        decoder, events = self.sides[case["side"]].decoder(), []
        for request in self.request(case):
            decoder.expect_reply_to(request)
        for chunk in case["chunks"]:
            events += decoder.read(bytes.fromhex(chunk))
        found = [
            outcome(event.message, event.address, event.error)
            | {"bytes": spelled(event.bytes)}
            for event in events + decoder.finish()
        ]
        return found, case["events"]


def main(paths: list[str]) -> int:
    models: dict[str, Model] = {}
    failures = 0
    for path in paths:
        vectors, count = json.loads(Path(path).read_bytes()), 0
        if vectors["model"] not in models:
            models[vectors["model"]] = Model(vectors)
        for kind in ("encode", "refuse", "decode", "stream"):
            for case in vectors[kind]:
                # As JSON, so that 1 does not pass for true.
                found, wanted = (
                    json.dumps(each, sort_keys=True)
                    for each in getattr(models[vectors["model"]], kind)(case)
                )
                count += 1
                if found != wanted:
                    failures += 1
                    print(f"{path}: {kind} {case}\n  gave {found}", file=sys.stderr)
        print(count)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
