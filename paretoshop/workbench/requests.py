"""The bodies of requests. None of their values is ever used as a path."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationError, model_validator

from .refusals import BadField

MOST_SECONDS, MOST_GOALS, MOST_EVENTS = 3600, 4, 500
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Name = Annotated[str, StringConstraints(max_length=2000)]  # of an order, a step or a machine, as the shop spells it
Time = Text  # a date, a length such as "3 h", or a number in the shop's unit
Seconds = Annotated[float, Field(gt=0, le=MOST_SECONDS)]
Goals = Annotated[list[Name], Field(min_length=1, max_length=MOST_GOALS)]
Events = Annotated[list[dict[str, Any]], Field(max_length=MOST_EVENTS)]
Id = Annotated[int, Field(ge=0, lt=2**63)]
Wishes = dict[str, Any]


class Body(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True, frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _without_empty_fields(cls, given: Any) -> Any:
        return {key: value for key, value in given.items() if value != ""} if isinstance(given, dict) else given


B = TypeVar("B", bound=Body)


def parsed(kind: type[B], given: Any) -> B:
    try:
        return kind.model_validate(given)
    except ValidationError as error:
        fault = error.errors()[0]
        field = str(next(iter(fault["loc"]), "request"))
        name, advice = f"the {field.replace('_', ' ')}", fault["msg"].replace("Input", "it", 1)
        if fault["type"] == "missing":
            raise BadField(field, f"{name} is missing; fill it in") from None
        raise BadField(field, f"{name} cannot be {fault['input']!r:.60}: {advice[:1].lower()}{advice[1:]}") from None


class Reading(Body):
    shop: Id | None = None


class Answer(Reading):
    option: Name = ""
    value: Name = ""
    afresh: bool = False


class NewShop(Body):
    upload: Text
    name: Text | None = None
    goals: Goals | None = None
    now: Time | None = None
    trial: Events = []
    seconds: Seconds = 10


class Rename(Body):
    name: Text


class Now(Body):
    now: Time


class OneOrder(Body):
    name: Name


class NewEvents(Body):
    events: Events
    plan: int | None = None


class Budget(Body):
    seconds: Seconds = 10


class NewProposal(Budget):
    trial: Events = []
    promise: bool = False
    now: Time | None = None
    freeze: Time | None = None
    goals: Goals | None = None
    name: Text | None = None
    edited_plan: Text | None = None


class Selection(Body):
    schedule: Text | None = None


class Improvement(Body):
    schedule: Text
    better: Goals
    worse: list[Name] = []


class NewWishes(Body):
    wishes: Wishes | None = None


class Search(Budget, NewWishes):
    box: dict[str, float] = {}
    improve: Improvement | None = None


class Ask(Body):
    revision: int
    question: dict[str, Any]


class Replacing(Body):
    replaces: int | None


class Holding(Body):
    """With a ``hold``, work starts as late as it can, less that margin."""

    hold: Annotated[float, Field(ge=0, le=1e12)] | None = None


class Adoption(Replacing, Holding):
    schedule: Text


class TwoPlans(Body):
    before: Id
    after: Id


class NextFile(Body):
    upload: Text
    now: Time | None = None


class TakeFile(NextFile):
    basis: Text
    answers: dict[int, Literal["keep", "drop"]] = {}
