"""What a system's word for the state of an order or a step means."""

from __future__ import annotations

from ..words import is_word

CANCELLED, DONE, RUNNING, PAUSED, WAITING = STATUSES = ("cancelled", "done", "running", "paused", "waiting")


def status_of(text: str) -> str | None:
    """None for an unknown word. Of several codes in a cell, as in REL CNF, the furthest on counts."""
    if not text:
        return WAITING
    for status in STATUSES:
        if is_word(text, status):
            return status
    codes = text.split() if text.isupper() and all(3 <= len(code) <= 4 for code in text.split()) else []
    return next((status for status in STATUSES if "NOT" not in codes and any(is_word(c, status) for c in codes)), None)
