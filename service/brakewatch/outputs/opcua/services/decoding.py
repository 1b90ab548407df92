"""Decode what a client sent, so that a few bytes can never cost much time or memory."""

from typing import Any

from asyncua import ua
from asyncua.common.utils import Buffer
from asyncua.ua import StatusCodes, ua_binary

from brakewatch.outputs.opcua.encoding import StatusCodeError


class Body(Buffer):  # type: ignore[misc]
    """A body is the buffer from which one request is decoded.

    asyncua's own buffer takes a negative length as a step back, and so can loop for hours.
    """

    def take(self, kind: Any) -> Any:
        """Decode the next value as this type. Raises StatusCodeError if it is garbled."""
        try:
            return ua_binary.from_binary(kind, self)
        except Exception:  # the decoder has no error type of its own
            raise StatusCodeError(StatusCodes.BadDecodingError) from None

    def read(self, size: int) -> Any:
        """Return the next `size` bytes. Raises ValueError if the size is negative."""
        if size < 0:
            raise ValueError("negative length")
        return super().read(size)

    def copy(self, size: int = -1) -> "Body":
        """Return a Body over the next `size` bytes, so that nested structures are checked too."""
        return Body(self._data, self._cur_pos, len(super().copy(size)))


def _unpack_variant_array(variant_type: ua.VariantType, data: Any) -> Any:
    # Five bytes can declare two billion nulls, and a matrix's Int32 dimensions a million empty
    # rows. No request that is served here holds either.
    if isinstance(data, Body) and variant_type in (ua.VariantType.Null, ua.VariantType.Int32):
        raise ValueError("an array that no request needs")
    return _unchecked_variant_array(variant_type, data)


# asyncua has no hook for this. Buffers other than ours decode as before.
_unchecked_variant_array = ua_binary.unpack_uatype_array
ua_binary.unpack_uatype_array = _unpack_variant_array
