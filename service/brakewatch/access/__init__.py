"""This package decides who may do what, by users, roles and certificates."""
