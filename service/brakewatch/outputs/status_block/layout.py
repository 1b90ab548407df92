"""Define the status block's addresses. PLC programs depend on them, so nothing here may move."""

HEADER_REGISTERS = 100
SLOT_REGISTERS = 20
MAX_SLOTS = 3000


def first_register(slot: int) -> int:
    """Return the address at which the registers of this slot begin."""
    return HEADER_REGISTERS + slot * SLOT_REGISTERS
