"""The dashboard and the figures."""
