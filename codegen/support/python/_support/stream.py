"""Cuts a stream into messages and stretches of bad bytes."""

from __future__ import annotations

import builtins
from dataclasses import dataclass
from typing import Generic

from .errors import BadChecksum, BadValue, DecodeError, Incomplete, Unknown
from .layouts import Decoded, Layouts, M_co
from .messages import Command
from .reader import Data, view


@dataclass(frozen=True, slots=True)
class Event(Generic[M_co]):
    """A stretch of a stream, `offset` bytes into it: a `message` or else an `error`."""

    offset: int
    bytes: builtins.bytes
    message: M_co | None
    address: int | None
    error: DecodeError | None


class Decoder(Generic[M_co]):
    """Decodes a stream. Get one from a model's `Command.decoder` or `Reply.decoder`.

    Every byte ends up in exactly one event, and how the stream was cut into chunks
    makes no difference. Bad bytes are reported and decoding goes on.
    """

    def __init__(self, layouts: Layouts[M_co]) -> None:
        self._layouts, self._candidates = layouts, layouts.after(None)
        self._held = bytearray()
        self._offset = 0

    def expect_reply_to(self, command: Command) -> None:
        """Says which command was sent last. Some replies are read only then."""
        self._candidates = self._layouts.after(command)

    def read(self, data: Data) -> list[Event[M_co]]:
        """Takes in a chunk, and gives the events that it completes."""
        self._held += view(data)
        return self._events(running=True)

    def pause(self) -> list[Event[M_co]]:
        """Gives out bare text that is held back because more of it might follow.

        Call it when the line goes quiet. A half-received message is kept.
        """
        return self._events()

    def finish(self) -> list[Event[M_co]]:
        """Gives out all that is held, reporting a half-received message as incomplete.

        Call it when the stream ends, or when silence ends a frame. The decoder can
        be used again afterwards.
        """
        return self._events(ended=True)

    def _events(
        self, *, running: bool = False, ended: bool = False
    ) -> list[Event[M_co]]:
        events: list[Event[M_co]] = []
        while self._held:
            # Room for one message to judge, and one that starts inside it.
            held = bytes(self._held[: 2 * self._layouts.max_len])
            found = self._candidates.judge(held, text_may_continue=running)
            if isinstance(found, Decoded):
                own = held[: found.length]
                events.append(
                    Event(self._offset, own, found.message, found.address, None)
                )
            elif length := self._bad_length(held, found, ended):
                own = held[:length]
                events.append(Event(self._offset, own, None, None, found))
            else:
                break
            self._offset += len(own)
            del self._held[: len(own)]
        return events

    def _bad_length(self, held: bytes, error: DecodeError, ended: bool) -> int | None:
        """Where bad bytes end, or `None` until more bytes settle it.

        They end early where a message starts inside them, so that no valid one is lost.
        """
        if isinstance(error, Incomplete) and not ended:
            return None
        for at in range(1, error.length):
            inner = self._candidates.judge(held[at:], anchored=True)
            if isinstance(inner, Incomplete) and not ended:
                return None
            if not isinstance(inner, Decoded):
                is_framed = isinstance(inner, (BadChecksum, BadValue))
                if is_framed and isinstance(error, Unknown):
                    return at
            elif not isinstance(error, BadValue):
                if inner.length > 1 or not isinstance(error, Incomplete):
                    return at
            # Control bytes among a whole message's arguments are arguments. Only a
            # message that runs past them, where nothing valid starts, shows otherwise.
            elif at + inner.length > error.length:
                following = self._candidates.judge(held[error.length :])
                if isinstance(following, Incomplete) and not ended:
                    return None
                if not isinstance(following, Decoded):
                    return at
        return error.length
