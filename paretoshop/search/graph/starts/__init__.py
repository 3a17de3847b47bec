"""Starting schedules from dispatching rules."""
