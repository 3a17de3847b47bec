"""A workbook for a planner to fill in, with a made-up week in it."""

from __future__ import annotations

import datetime as dt

from .book import Book

Sheet = tuple[str, dict[str, str], list[list[object]]]  # a line of help, each title with its own, and example rows


def _sheets(monday: dt.date) -> dict[str, Sheet]:
    def day(number: int) -> dt.date:
        return monday + dt.timedelta(number)

    return {
        "orders": (
            "A row an order. Replace the made-up rows, then run: paretoshop explore FILE",
            {
                "job": "The order's number or name.",
                "product": "It takes this product's routing.",
                "quantity": "Pieces.",
                "due": "Optional. A date means the end of that day.",
                "release": "Optional. It cannot start earlier.",
                "weight": "Optional. How much it counts if it is late: 2 is twice 1.",
                "customer": "Columns of your own travel with the order into the schedule.",
            },
            [
                ["Order 1", "Shaft", 40, day(1), None, 2, "Made-up Pumps"],
                ["Order 2", "Flange", 60, day(1), None, 1, "Made-up Valves"],
                ["Order 3", "Shaft", 25, day(3), day(1), 1, "Made-up Valves"],
                ["Order 4", "Flange", 80, day(2), None, 1, "Made-up Pumps"],
            ],
        ),
        "routings": (
            "A row for each step of a product. Repeat a step for a machine that takes another time.",
            {
                "product": "As in the orders.",
                "step": "Steps run in numeric order.",
                "machine": "A machine or a group. With commas, any of several.",
                "time per unit (min)": "For one piece.",
                "setup (min)": "Optional. Needed for every order, on top of a changeover.",
                "lag (min)": "Optional. Cooling or transport after the step; it takes no machine.",
                "description": "Optional. It is printed on the machine's sheet.",
                "spread": "Optional. How much the time varies, such as 20%, for the chance to be on time.",
                "needs": "Optional. People and tools from the sheet resources, such as Turner + Jig, or Helper * 2.",
                "setup needs": "Optional. What the setup needs, if not the same; none for nothing.",
                "max wait (min)": "Optional. The longest wait before the next step; 0 for none.",
                "lots": "Optional. It moves on in so many equal lots, before all of it is done.",
                "may pause": "Optional. Write no if it must run in one piece, between stops.",
                "load group": "Optional. In an oven, only steps of one group share a load.",
            },
            [
                ["Shaft", 10, "Saw", 1.5, 10, None, "Cut the bar"],
                ["Shaft", 20, "Turning", 9, 15, 60, "Turn"],
                ["Shaft", 30, "Mill", 4, None, None, "Mill the keyway"],
                ["Flange", 10, "Saw", 2, 10, None, "Cut the blank"],
                ["Flange", 20, "Turning", 6, 15, None, "Face and bore"],
                ["Flange", 30, "Mill", 3, None, None, "Drill the bolt holes"],
            ],
        ),
        "machines": (
            "Optional. A step that names a group may use any of its machines.",
            {
                "machine": "Its name.",
                "group": "Optional.",
                "count": "Optional. So many like machines, numbered from 1.",
                "speed": "Optional. At 2, work takes half the time.",
                "capacity": "Optional. It is an oven, for so many steps at once, or so much of their size.",
            },
            [["Saw"], ["Lathe", "Turning", 2], ["Old lathe", "Turning", 1, 0.5], ["Mill"]],
        ),
        "shifts": (
            "Optional. When the machines work. Without any row, they never stop.",
            {
                "day": "Such as Mon-Fri or Sat, or a date for an exception.",
                "start": "A time of day, or closed.",
                "end": "It may be past midnight.",
                "machine": "Empty for every machine that has no rows of its own.",
            },
            [["Mon-Fri", "06:00", "14:00"], ["Mon-Fri", "06:00", "22:00", "Mill"]],
        ),
        "holidays": (
            "Optional. Whole days on which nothing runs.",
            {
                "date": "The day, or the first of several.",
                "until": "Optional. The last day.",
                "machine": "Empty for all.",
            },
            [[day(11)]],
        ),
        "changeovers": (
            "Optional. The time to change a machine from one product to another. A missing pair takes none.",
            {
                "machine": "A machine or a group. Empty for every machine.",
                "from": "The product before. Empty for a machine's first job.",
                "to": "The product after.",
                "duration (min)": "It may run before the order arrives.",
            },
            [["Turning", "Shaft", "Flange", 30], ["Turning", "Flange", "Shaft", 45]],
        ),
        "downtime": (
            "Optional. Repairs and other stops.",
            {"machine": "Empty for all.", "start": "A date with a time.", "end": "When it works again."},
            [],
        ),
        "resources": (
            "Optional. People and tools. A row for each skill; shifts and holidays may name them.",
            {
                "resource": "A person, a pool of like people, or a tool.",
                "count": "Optional. So many like ones.",
                "group": "Optional. A skill, which a step may need in place of a name.",
                "kind": "person, which is the default, or tool.",
            },
            [],
        ),
        "absences": (
            "Optional. When people or tools are away.",
            {
                "resource": "As in the resources.",
                "start": "A date, with or without a time.",
                "end": "A date alone means the end of that day.",
                "count": "Optional. How many of a pool; all, if empty.",
            },
            [],
        ),
        "overtime": (
            "Optional. Time that may be bought. It is planned only when overtime_cost is a goal.",
            {
                "name": "Optional. Rows of one name are bought together.",
                "machine": "A machine, a group or a person. Empty for every machine.",
                "day": "Such as Sat, for every week; or a date.",
                "start": "A time of day.",
                "end": "It may be past midnight.",
                "cost": "Of this row on one day. Without a name, for each machine.",
            },
            [],
        ),
        "tariffs": (
            "Optional. The price of the energy in a column energy of the routings.",
            {
                "day": "Such as Mon-Fri. Empty if the start and the end have dates.",
                "start": "A time of day, or a date with a time.",
                "end": "Likewise. Time that no row covers has the highest price.",
                "price": "Of one unit of energy. It may be negative.",
            },
            [],
        ),
        "progress": (
            "Optional. What has happened. Once it has a row, a step that is not listed has not started.",
            {
                "job": "As in the orders.",
                "step": "A finished step means that the steps before it are finished too.",
                "machine": "Optional. Where it ran.",
                "start": "Optional. When it really started.",
                "end": "When it really ended. Empty while it runs.",
                "remaining (min)": "Optional. The work that is left. With no machine and no start, it was broken off.",
                "status": "done or running, if the times are not known.",
            },
            [],
        ),
        "pins": (
            "Optional. Steps that must run on one machine, start at one time, or both.",
            {
                "job": "As in the orders.",
                "step": "As in the routings.",
                "machine": "One machine, not a group.",
                "start": "A date with a time.",
            },
            [],
        ),
        "settings": (
            "The option --start overrides this.",
            {"setting": "Leave this column as it is.", "value": "A date with a time, or such as monday 06:00."},
            [["plan starts", dt.datetime.combine(monday, dt.time(6))]],
        ),
    }


def template_workbook() -> bytes:
    """Its dates are in the week of the next Monday."""
    book, today = Book(), dt.date.today()
    for name, (line, comments, rows) in _sheets(today + dt.timedelta(-today.weekday() % 7)).items():
        sheet = book.add(name, list(comments), rows, line)
        sheet.write_string(0, 0, line, book.style(italic=True, font_color="#566573"))
        for column, comment in enumerate(comments.values()):
            sheet.write_comment(2, column, comment)
    return book.close()
