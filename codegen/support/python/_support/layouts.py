"""Finds the layout that some bytes begin with."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from .errors import BadChecksum, BadValue, DecodeError, FieldError, Incomplete, Unknown
from .messages import Command, Message, Reply, Role
from .reader import Data, Reader, incomplete, unknown, view

M_co = TypeVar("M_co", bound=Message, covariant=True)


@dataclass(frozen=True, slots=True)
class Decoded(Generic[M_co]):
    """A message, the address in its frame if there is one, and the bytes it took."""

    message: M_co
    address: int | None
    length: int


@dataclass(frozen=True)
class Layout(Generic[M_co]):
    """A `loose` one is bare text or a bare number, which much noise looks like."""

    message: type[M_co]
    read: Callable[[Reader], M_co]
    loose: bool = False

    def judge(
        self, data: bytes, text_may_continue: bool
    ) -> Decoded[M_co] | DecodeError:
        reader = Reader(data, text_may_continue)
        try:
            return Decoded(self.read(reader), reader.frame_address, reader.at)
        except DecodeError as error:
            return error.with_traceback(None)
        except FieldError as error:
            name, field = self.message.NAME, error.field
            return BadValue(
                f"{name}: {error}", message=name, field=field, length=reader.at
            )


def _rank(error: DecodeError) -> tuple[int, int]:
    """How much a failure says."""
    if isinstance(error, Unknown):
        return 0, error.length
    return 1 + (BadChecksum, BadValue, Incomplete).index(type(error)), 0


class Candidates(Generic[M_co]):
    """The layouts that may come next, in the order that they are tried."""

    def __init__(self, layouts: list[Layout[M_co]]) -> None:
        self._layouts = layouts
        self._by_first_byte: dict[bytes, list[Layout[M_co]]] = {}

    def judge(
        self, data: bytes, *, text_may_continue: bool = False, anchored: bool = False
    ) -> Decoded[M_co] | DecodeError:
        """The first that fits, or the failure that says most. `anchored` skips loose ones."""
        if not data:
            return incomplete(0)
        best: DecodeError = unknown(1)
        for layout in self._starting_with(data[:1]):
            if anchored and layout.loose:
                continue
            outcome = layout.judge(data, text_may_continue)
            if isinstance(outcome, Decoded):
                return outcome
            if _rank(outcome) > _rank(best):
                best = outcome
        return best

    def _starting_with(self, first: bytes) -> list[Layout[M_co]]:
        if first not in self._by_first_byte:
            self._by_first_byte[first] = [
                layout
                for layout in self._layouts
                if not isinstance(layout.judge(first, True), Unknown)
            ]
        return self._by_first_byte[first]


class Layouts(Generic[M_co]):
    """All that one side sends. `commands` is the class of the model's commands."""

    def __init__(
        self, side: type[M_co], commands: type[Command], *layouts: Layout[M_co]
    ) -> None:
        self.max_len = max(side.MAX_LEN, 1)
        self._commands, self._layouts = commands, layouts
        self._by_answers: dict[tuple[str, ...] | None, Candidates[M_co]] = {}

    def decode(self, data: Data, request: Command | None = None) -> Decoded[M_co]:
        outcome = self.after(request).judge(bytes(view(data)[: self.max_len]))
        if isinstance(outcome, DecodeError):
            raise outcome
        return outcome

    def after(self, request: Command | None) -> Candidates[M_co]:
        if request is None:
            return self.answering(None)
        check_command("request", request, self._commands)
        return self.answering(request._POLICY.replies)

    def answering(self, answers: tuple[str, ...] | None) -> Candidates[M_co]:
        """Errors, reports and `answers`. With `None`, all that need no request."""

        def may_come(message: type[Message]) -> bool:
            if not issubclass(message, Reply):
                return True
            if answers is None:
                return not message._NEEDS_REQUEST
            return message._ROLE is not Role.ANSWER or message.NAME in answers

        if answers not in self._by_answers:
            chosen = [layout for layout in self._layouts if may_come(layout.message)]
            self._by_answers[answers] = Candidates(chosen)
        return self._by_answers[answers]


def check_command(name: str, value: object, commands: type[Command]) -> None:
    if not isinstance(value, commands) or type(value) is commands:
        found = value if isinstance(value, type) else type(value)
        given = "the class" if found is value else "an instance of"
        raise TypeError(
            f"`{name}` must be one of the commands of {commands.__module__}, "
            f"not {given} {found.__module__}.{found.__name__}"
        )
