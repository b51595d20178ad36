"""Messages as Python values, in the ways that the vectors cannot show."""

import copy
import dataclasses
import itertools
import pickle
import subprocess
import sys
import unittest
from typing import Any

import lcdwire
from lcdwire import lcdrs2, sc1602mbs, sc2004pro
from scripted import fixture


class Values(unittest.TestCase):
    def test_a_message_is_an_immutable_value(self) -> None:
        values = [1, 2]
        message = sc1602mbs.WriteRegisters(0, values)
        values.append(3)
        self.assertEqual(repr(message), "WriteRegisters(start=0, values=(1, 2))")
        self.assertEqual({message}, {sc1602mbs.WriteRegisters(0, b"\1\2")})
        self.assertNotEqual(sc2004pro.Clear(), sc2004pro.Home())
        self.assertRaises(AttributeError, setattr, message, "start", -1)
        self.assertRaises(lcdwire.FieldError, dataclasses.replace, message, start=-1)
        self.assertEqual(pickle.loads(pickle.dumps(message)), copy.deepcopy(message))

    def test_wrong_types_are_refused_by_name(self) -> None:
        cases: list[tuple[Any, dict[str, object], str, list[object]]] = [
            (sc2004pro.SetCursor, {"column": 0}, "row", [True, 1.0, "1", None]),
            (sc2004pro.SetOutput, {"pin": 0}, "on", [1, "on"]),
            (sc2004pro.Text, {}, "text", [b"A", 65, ["A"]]),
            (fixture("constructs").Control, {"lit": True}, "style", ["line", 1]),
            (sc1602mbs.Clear().encode, {}, "address", [True, 1.0]),
            (sc1602mbs.Command.decode, {}, "data", ["01 06", 8, [1]]),
            (sc1602mbs.Reply.decode, {"data": b""}, "request", [sc2004pro.Clear()]),
            (
                sc1602mbs.WriteRegisters,
                {"start": 0},
                "values",
                [[1, True], [1.0], ["1"], "12", 1, {1}, {1: 2}],
            ),
        ]
        for call, others, name, values in cases:
            for value in values:
                with self.assertRaisesRegex(TypeError, f"^`{name}.* must be"):
                    call(**others, **{name: value})

    def test_a_bad_value_says_where_and_why(self) -> None:
        cases: list[tuple[Any, str]] = [
            ([0, 65536], r"`values\[1\]` must be 0 to 65535, not 65536"),
            ([10**5000], "so far from 0"),
            ([], "but has 0"),
            (itertools.count(), "but has more"),
        ]
        for values, words in cases:
            with self.assertRaisesRegex(lcdwire.FieldError, words) as caught:
                sc1602mbs.WriteRegisters(0, values)
            self.assertEqual(
                pickle.loads(pickle.dumps(caught.exception)).field, "values"
            )
        with self.assertRaisesRegex(ValueError, r"'ö' \(U\+00F6\), which the display"):
            sc2004pro.Text("schön")

    def test_anything_with_an_index_is_a_number(self) -> None:
        class Three:
            def __index__(self) -> int:
                return 3

        three: Any = Three()
        self.assertEqual(sc2004pro.ClearRow(three), sc2004pro.ClearRow(3))

    def test_flags_are_kept_as_flags(self) -> None:
        model = fixture("constructs")
        flags = model.PackedFlags.RED | model.PackedFlags.BLUE
        self.assertEqual(model.Packed(9, flags, 8).encode(), b"\x06\x75\x91")
        self.assertIs(model.Packed(9, 5, 8).flags, flags)

    def test_only_names_that_collide_are_changed(self) -> None:
        model = fixture("error")
        fields = [field.name for field in dataclasses.fields(model.Int)]
        self.assertEqual(fields[:4], ["mro_", "int_", "name", "reader"])
        self.assertEqual((model.Error.NAME, model.OkReply_.NAME), ("error", "ok"))
        self.assertIs(fixture("error").Error_, lcdwire.Error_)  # type: ignore[attr-defined]
        self.assertTrue(issubclass(lcdwire.Error, Exception))

    def test_prose_stays_text(self) -> None:
        self.assertIn(
            "*/ /* \"\"\" ''' ]] ]=] --[[ \\ \\u{0}", fixture("torture").Type.__doc__
        )

    def test_one_model_loads_no_other(self) -> None:
        script = (
            "import sys; from lcdwire import Sc2004Pro;"
            "print(*(name for name in sys.modules if 'lcdwire.' in name and '._' not in name))"
        )
        loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
        self.assertEqual(loaded, "lcdwire.sc2004pro\n")
        self.assertIn("Sc1602Mbs", dir(lcdwire))
        self.assertFalse(hasattr(lcdwire, "Sc9999"))


class Streams(unittest.TestCase):
    def test_a_pause_gives_out_text_and_keeps_half_a_message(self) -> None:
        decoder = lcdrs2.Command.decoder()
        self.assertEqual(decoder.read(bytearray(b"Hi")), [])
        self.assertEqual(
            [each.message for each in decoder.pause()], [lcdrs2.Text("Hi")]
        )
        self.assertEqual(decoder.read(memoryview(b"\xfe")) + decoder.pause(), [])
        cleared = lcdwire.Event(2, b"\xfe\x51", lcdrs2.Clear(), None, None)
        self.assertEqual(decoder.read(b"\x51\xfe"), [cleared])
        (cut,) = decoder.finish()
        self.assertIsInstance(cut.error, lcdwire.Incomplete)
        self.assertEqual([each.offset for each in decoder.read(b"\xfe\x51")], [5])
