"""The programs that paretoshop is measured against."""
