"""The papers' searches, as they were published."""
