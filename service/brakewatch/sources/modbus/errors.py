"""Define the ways in which a read fails. Each message is a sentence for the user."""

from brakewatch.sources.modbus.plan import Span


class LinkDownError(Exception):
    """The connection or the serial port cannot be used."""


class DroppedError(LinkDownError):
    """The connection ended while a request was waiting for its reply."""


class ReadError(Exception):
    """One request failed; the next may succeed."""


class SilentError(ReadError):
    """The unit did not answer."""


class IllegalAddressError(ReadError):
    """The unit will not serve these addresses in one request."""


_EXCEPTIONS: dict[int, tuple[type[ReadError], str]] = {
    0x01: (IllegalAddressError, "illegal function"),
    0x02: (IllegalAddressError, "illegal data address"),
    0x03: (IllegalAddressError, "illegal data value"),
    0x04: (IllegalAddressError, "device failure"),  # what some PLCs say of an unmapped address
    0x05: (ReadError, "acknowledged, but not done"),
    0x06: (ReadError, "busy"),
    0x0A: (SilentError, "the gateway has no path to it"),
    0x0B: (SilentError, "it does not answer the gateway"),
}


def exception_error(request: Span, code: int) -> ReadError:
    """Return the error that stands for a Modbus exception code in reply to this request."""
    error, meaning = _EXCEPTIONS.get(code, (ReadError, "not a standard code"))
    subject = f"unit {request.unit}" if error is SilentError else request
    return error(f"{subject}: exception {code} ({meaning})")
