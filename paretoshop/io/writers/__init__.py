"""What paretoshop writes for people and other programs: CSV, workbooks, Markdown and LaTeX."""

from .csv_text import format_table
from .markup import Strong, format_latex, format_markdown
from .schedule_book import schedule_workbook
from .schedule_csv import format_schedule
from .shop_tables import (
    format_operations,
    format_plant_tables,
    operations_table,
    plant_tables,
    plant_tables_used,
    write_clean_tables,
)
from .template import template_workbook

__all__ = [
    "Strong",
    "format_latex",
    "format_markdown",
    "format_operations",
    "format_plant_tables",
    "format_schedule",
    "format_table",
    "operations_table",
    "plant_tables",
    "plant_tables_used",
    "schedule_workbook",
    "template_workbook",
    "write_clean_tables",
]
