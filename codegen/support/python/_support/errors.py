"""Every exception of lcdwire's own."""


class Error(Exception):
    """The base of lcdwire's exceptions. A port's own pass through unchanged."""

    def __init__(self, text: str, /, **details: object) -> None:
        super().__init__(text)
        self.__dict__.update(details)


class FieldError(Error, ValueError):
    """A field does not take this value. `field` is its name in the spec."""

    field: str
    character: str | None = None
    """The one that a screen cannot show, if that is the cause."""


class DecodeError(Error, ValueError):
    """Bytes are not a message. It took `length` of them to tell."""

    length: int


class Incomplete(DecodeError):
    """They may be the start of one. After any other error, more bytes will not help."""


class Unknown(DecodeError):
    """No message starts this way."""


class BadChecksum(DecodeError):
    """The checksum is wrong."""


class BadValue(DecodeError):
    """The message called `message` is whole, but its `field` is not allowed."""

    message: str
    field: str


class NotSent(Error):
    """`command` cannot be sent this way, and nothing was sent."""

    command: str


class Closed(Error):
    """The port is closed, or took no more bytes."""


class Busy(Error):
    """This thread is already in a call on the same port, as in a signal handler."""


class NoAnswer(Error):
    """Nothing came back in time for `command`, which was sent to `address`."""

    command: str
    address: int | None


class Garbled(Error):
    """Bytes came back, but they held no answer to `command`."""

    command: str


class WrongAddress(Error):
    """The display at `asked` was silent, and the one at `answered` was not."""

    asked: int
    answered: int


class Refused(Error):
    """The display answered `command` with an error reply, such as a Modbus exception.

    `meaning` is the spec's label for `code`, or else the reply's name.
    """

    command: str
    code: int | None
    meaning: str


class Unconfirmed(Error):
    """A session's closing ack was lost. Its commands may have been carried out."""


class NoEcho(Error):
    """The client is set to expect an echo, and none came."""


class BadEcho(Error):
    """The echo was not what was sent."""


class BaudChanged(Error):
    """The baud rate was changed, and no answer came at the old one."""


class ReportsLost(Error):
    """Reports came faster than they were polled, and the newest were dropped."""


def bad_field(field: str, problem: str) -> FieldError:
    return FieldError(f"`{field}` {problem}", field=field)


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"`{name}` must be {wanted}, not {type(value).__name__}")
