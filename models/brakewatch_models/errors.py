"""Define the error for input that a user can correct."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """The input is wrong. Each of `problems` is a sentence that names the place and the fix."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def suggest(typed: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest of the known names, or else lists them."""
    by_folded = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(typed.casefold()[:100], by_folded, n=3, cutoff=0.6)
    if near:
        return f"Did you mean {' or '.join(by_folded[name] for name in near)}?"
    if not by_folded:
        return "There are none."
    names = list(by_folded.values())
    return f"Choose from {', '.join(names[:12])}{', ...' if len(names) > 12 else ''}."
