"""The arrays that one search works on. All times are real ones, in ticks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import by_reference
from ..scoring import Array, whole_record
from .calendars import Calendars
from .levels import Levels

NONE = -1  # no node, team or machine
OPEN = -1  # as a choice: the decoder takes the option that ends first

# A step is `tied` to the one before it if that one has a `max_wait`, which is kept here. `lots` and `lag` are those of
# the step before, too. It waits for `parts` jobs, from `first_part` on. A plan had it at a `place` on its `home`.
STEP = whole_record(
    "earliest lag max_wait lots may_pause pin size load_group first_option options first_part parts "
    "home place is_next is_frozen"
)
# One row of a step. `machine` is the machine's node, and `kind` what its changeovers see. It is run by one of `teams`
# teams, and set up by one of `setters` teams, which are the same if `is_self_set`. `alone` is the team of nobody.
OPTION = whole_record("machine duration setup kind first_team teams first_setter setters is_self_set alone cost energy")
# One way to meet some needs on one machine. It works by `calendar`, holds some `uses`, and counts as `people`.
TEAM = whole_record("calendar first_use end_use has_tool people")
USE = whole_record("resource amount is_tool")
# A job is complete `lag` after its last step, and not before `earliest_end`. The second half of the routes
# are those of the first half, backwards.
ROUTE = whole_record("first_step steps lag earliest_end")
# Of a job: its routes, and the first of its nodes that is not placed and that its route does not use. `listed` is its
# last node in the list. It has `begun` at a time in the past, or else at NEVER. An assembly needs it by `needed_by`.
COURSE = whole_record("first_route routes route next stop listed not_before early_weight begun needed_by")
# What a solution says of a node, beside its place in the list. It starts at `hold` or later, and its setup before
# `setup_by` if that is above 0. Teams are wishes: another is taken if that ends earlier.
WISH = whole_record("choice team setter hold setup_by")
# An operation where it is placed. `prev` and `next` close a ring with its machine's node. In an oven only a load's
# `leader` is in that ring; the others follow it by `mate`, and `room` is what they leave. `kept_setup` and `kept_start`
# are the setup of the next operation from before this one came between.
NODE = whole_record(
    "start end prev next kind setup setup_start job step option team setter ready not_before position "
    "leader mate room kept_setup kept_start"
)
# No work goes before the node `first_gap`, which is the last frozen one. `capacity` is 0 unless it is an oven.
MACHINE = whole_record("calendar table capacity load first_gap")
# A place that was found for an operation: behind the node `after`, or in the load of `leader`.
FIT = whole_record("start end option team setter after leader setup setup_start next_setup next_start")
# `placed` and `listed` count nodes, of which the first `fixed` stay first. Nothing ever placed ends after `last_end`.
# `misfit` is a node whose stretch of tied steps fits nowhere.
STATUS = whole_record("placed listed fixed fills_gaps keeps_teams counts_people now last_end misfit setups cost energy")
# The sums of the work that has started, and how many operations of the plan wait.
PAST = np.dtype([(name, np.int64) for name in ("setups", "cost", "energy", "planned")] + [("energy_cost", np.float64)])
BOOKING = whole_record("resource start end amount")


@by_reference
class Tables(NamedTuple):
    """The shop, which no search changes."""

    steps: Array
    options: Array
    teams: Array
    uses: Array
    routes: Array
    parts: Array
    firsts: Array  # the nodes that stay at the head of the list
    setups: Array  # tables by kind before by kind after
    bookings: Array  # absences of some of a pool, and the work that is running
    past: Array
    past_loads: Array
    longest_setup: int  # of all changeovers
    person: int  # the amount that is one person
    price_scale: float  # ticks of energy cost for a tick of energy at a price of 1


@by_reference
class Timeline(NamedTuple):
    """The state of one search. ``nodes`` holds the operations, job by job, and then one node for each machine."""

    tables: Tables
    calendars: Calendars
    levels: Levels
    nodes: Array
    wishes: Array
    machines: Array
    jobs: Array
    courses: Array
    families: Array
    order: Array  # the list
    placed: Array  # the nodes in the order in which they were placed
    scratch: Array  # one entry a node
    by_start: Array  # scratch as well
    fits: Array  # the one on trial, the best team's, and the best option's
    status: Array
