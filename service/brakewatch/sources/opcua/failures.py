"""Explain why a link failed, in words that say who must do what."""

import os

from asyncua import ua

_PLC_MUST_TRUST_US = (
    "The PLC must trust brakewatch's certificate: write it to a file with"
    " `brakewatch trust export brakewatch.der`, and add that to the PLC's trusted clients."
)
_CHECK_SIGN_IN = (
    "Check this source's username and password or user_certificate, and the PLC's users."
)
_FREE_SESSIONS = "Close another client, or raise the PLC's limit."
_REMEDIES = {
    "BadCertificateTimeInvalid": "Set the PLC's clock: by it, our certificate is not valid.",
    "BadSecurityChecksFailed": _PLC_MUST_TRUST_US,
    "BadCertificate": _PLC_MUST_TRUST_US,
    "BadUserAccessDenied": _CHECK_SIGN_IN,
    "BadUserSignatureInvalid": _CHECK_SIGN_IN,
    "BadIdentityToken": _CHECK_SIGN_IN,
    "BadTooManySessions": _FREE_SESSIONS,
    "BadTooManySubscriptions": _FREE_SESSIONS,
    "BadMaxConnectionsReached": _FREE_SESSIONS,
    "BadTcpEndpointUrlInvalid": "Check the path in this source's url.",
}


class LinkError(Exception):
    """The link to the PLC has failed. The error's text is for the user."""


class RejectedError(LinkError):
    """One side refuses the other. That lasts until a person acts, so we retry less often."""


class DeliveryError(Exception):
    """Whoever takes our samples has failed. That must not pass as a fault of the link."""


def explain(error: Exception, url: str) -> LinkError:
    """Return a LinkError that tells the user what this error of the connection to `url` means."""
    if isinstance(error, LinkError):
        return error
    if isinstance(error, ua.UaStatusCodeError):
        name = ua.StatusCode(error.code).name
        for start, remedy in _REMEDIES.items():
            if name.startswith(start):
                return RejectedError(f"The PLC refused us with {name}. {remedy}")
        return LinkError(f"The PLC answered {name}.")
    if isinstance(error, TimeoutError):
        return LinkError(f"No answer from {url}. Check the cable, the address and the firewall.")
    if isinstance(error, ConnectionRefusedError):
        return LinkError(f"Nothing listens at {url}. Check that the PLC's OPC UA server is on.")
    if isinstance(error, ConnectionError):
        return LinkError(f"{url} closed the connection.")
    if isinstance(error, OSError):
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        return LinkError(f"Cannot reach {url}: {reason or 'no address answers'}.")
    # Only the type: the text of the library's errors may quote whole messages.
    return LinkError(f"{url} sent something that is not valid OPC UA ({type(error).__name__}).")


def handshake_dropped() -> RejectedError:
    """Return the error for a secure handshake that the PLC broke off.

    Many servers refuse a certificate by hanging up, or by saying nothing.
    """
    return RejectedError(f"The PLC broke off the secure handshake. {_PLC_MUST_TRUST_US}")
