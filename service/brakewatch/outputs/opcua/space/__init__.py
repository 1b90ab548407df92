"""This package is the address space. A brake has no nodes in memory, only those of its type."""
