"""Shops, each with its file, its events, its numbered plans and its proposals."""
