"""Model a brake: its catalogue data, physics, state, rules and life, with no I/O and no clock."""
