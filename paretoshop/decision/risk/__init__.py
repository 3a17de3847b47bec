"""Will it hold? A schedule's order of work, replayed under random durations."""

from .outcomes import Replay, Replays, replay, replays

__all__ = ["Replay", "Replays", "replay", "replays"]
