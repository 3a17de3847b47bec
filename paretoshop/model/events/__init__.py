"""What happens to a shop, as edits of it: machines, people, overtime, orders, reports from the floor, and pins.

`with_events` lays events over a shop and leaves the shop itself alone, so an event is withdrawn by leaving it out.
"""

from .course import Course, course_of
from .draft import Draft, Event, with_events
from .machines import MachineAdded, MachinesDown, ShiftAdded
from .orders import OrderAdded, OrderCancelled, OrderChanged
from .overtime import OvertimeOffered
from .people import PeopleAway, PersonAdded, PersonTrained
from .products import order_like, order_of
from .steps import StepBrokenOff, StepDone, StepEvent, StepNotStarted, StepPinned, StepRunning, WentAsPlanned

__all__ = [
    "Course",
    "Draft",
    "Event",
    "MachineAdded",
    "MachinesDown",
    "OrderAdded",
    "OrderCancelled",
    "OrderChanged",
    "OvertimeOffered",
    "PeopleAway",
    "PersonAdded",
    "PersonTrained",
    "ShiftAdded",
    "StepBrokenOff",
    "StepDone",
    "StepEvent",
    "StepNotStarted",
    "StepPinned",
    "StepRunning",
    "WentAsPlanned",
    "course_of",
    "order_like",
    "order_of",
    "with_events",
]
