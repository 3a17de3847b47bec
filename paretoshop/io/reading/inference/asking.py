"""Take the best reading if it stands clear of the others; else ask, with what each of the best would give."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from ....model.explaining.wording import listed
from ..answers import Answers
from ..columns.titles import answer_key
from ..pipeline import attempt
from ..record import Choice, Question, Reading
from ..sources import Source
from ..trials import Trials
from .readings import Candidate, Pick, candidates

CLEAR = 2.0  # the lead in points that needs no question
ENOUGH = {"key": 3.0, "machine": 3.5, "time": 2.0, "quantity": 3.0}  # the points that need none
FEWEST_ROWS = 4  # fewer are no evidence
MOST_CHOICES = 3
_ASKED = {
    "sheets": "where the jobs and their steps are",
    "machine": "which column has the machines",
    "time": "which column has the times, and what they are for",
}

Option = list[Pick]  # one answer to a question, which may take two columns: a time for one piece, and the quantity


def infer(source: Source, base: Reading, lacking: Reading, trials: Trials) -> Reading:
    """``lacking`` is the reading by titles alone. It is returned as it is if the cells give no shop either."""
    inference = _Inference(source, base, trials)
    found = list(filter(_time_options, candidates(source.grids, base.answers)))
    working = (candidate for candidate in found[: 2 * MOST_CHOICES] if inference.gives(candidate))
    if (best := next(working, None)) is None:
        return lacking
    rivals = [other for other in working if best.total - other.total < CLEAR]
    questions = inference.questions(best, rivals)
    reading = attempt(source, base, inference.answers(best))
    if questions:
        others = [q for q in reading.questions if q.blocks and q not in reading.untried and not rivals]
        reading.shop, reading.untried, reading.faults = None, [], [] if rivals else list(base.faults)
        reading.questions = [*questions, *others, *base.questions]
    else:
        inference.say_what_was_taken(best, reading)
    return reading


class _Inference:
    def __init__(self, source: Source, base: Reading, trials: Trials) -> None:
        self.source, self.given, self.trials, self.seen = source, base.answers, trials, base.seen

    def answers(self, candidate: Candidate, instead: Sequence[Pick] = ()) -> Answers:
        """The candidate with its best columns, or with some others."""
        return Choice.of_all(self._flags(candidate, _picks(candidate, instead))).answers.over(self.given)

    def gives(self, candidate: Candidate, instead: Sequence[Pick] = ()) -> str:
        outcome = self.trials.outcome(self.answers(candidate, instead))
        return outcome.text if outcome else ""

    def _flags(self, candidate: Candidate | None, picks: Iterable[Pick]) -> list[Choice]:
        is_one_sheet = self.source.is_file and len(self.source.grids) == 1
        sheets = filter(None, (candidate.work, candidate.orders)) if candidate and not is_one_sheet else ()
        flags = [
            Choice("sheet", f"{sheet.role}={sheet.grid.name}")
            for sheet in sheets
            if sheet.role not in self.given.sheets
        ]
        return flags + [
            Choice("column", f"{pick.meaning}={self._title(pick)}")
            for pick in picks
            if pick.needs_a_flag or not pick.is_known
        ]

    def _title(self, pick: Pick) -> str:
        """As short as names it alone."""
        assert pick.profile
        key, name = answer_key(pick.profile.title), pick.sheet.grid.name
        is_alone = key and sum(answer_key(other.title) == key for other in pick.sheet.profiles) == 1
        title = pick.profile.title if is_alone else f"#{pick.profile.column.index + 1}"
        others = [titles for sheet, titles in self.seen.items() if sheet != name]
        is_shared = any(not is_alone or key in map(answer_key, titles) for titles in others)
        return f"{name}!{title}" if is_shared else title

    def questions(self, best: Candidate, rivals: list[Candidate]) -> list[Question]:
        """The sheets and keys first, as all else depends on them. Then all doubtful columns at once."""
        is_thin, key = len(best.work.table.rows) < FEWEST_ROWS, best.keys[0]
        if rivals or (not key.is_known and (is_thin or key.points < ENOUGH["key"])):
            choices = (Choice.of_all(self._flags(each, each.keys), self.gives(each)) for each in [best, *rivals])
            return [self._question(self.source.place, "sheets", choices)]
        questions = []
        for slot, options in (("machine", [[pick] for pick in best.slots["machine"]]), ("time", _time_options(best))):
            close = [option for option in options if _points(options[0]) - _points(option) < CLEAR]
            unknown = [pick for pick in options[0] if not pick.is_known]
            is_weak = any(is_thin or pick.points < ENOUGH.get(pick.meaning, ENOUGH["time"]) for pick in unknown)
            is_weak = is_weak and not (
                slot == "time" and len(options) == 1 and unknown == options[0][1:] and not is_thin
            )
            if close[1:] or is_weak:
                tried = ((option, self.gives(best, option)) for option in options[: 2 * MOST_CHOICES])
                choices = (
                    Choice.of_all(self._flags(None, option), _label(option, text)) for option, text in tried if text
                )
                questions.append(self._question(best.work.table.place, slot, choices))
        return questions

    def _question(self, place: str, slot: str, choices: Iterable[Choice]) -> Question:
        offered = tuple(islice(choices, MOST_CHOICES + (slot == "time")))
        return Question(f"{place}: the titles do not say {_ASKED[slot]}", offered, blocks=True)

    def say_what_was_taken(self, best: Candidate, reading: Reading) -> None:
        picks = _picks(best, ())
        sheets = [
            f"{sheet.grid.name!r} is the {sheet.role}"
            for sheet in (best.work, best.orders)
            if sheet and len(self.seen) > 1
        ]
        columns = [
            f"{pick.profile.title!r} is the {pick.meaning}" for pick in picks if pick.profile and not pick.is_known
        ]
        if flags := self._flags(best, picks):
            text = f"{self.source.place}: going by the cells, {listed([*sheets, *dict.fromkeys(columns)], 12)}"
            reading.questions.insert(0, Question(text, (Choice.of_all(flags, "as now"),)))


def _time_options(candidate: Candidate) -> list[Option]:
    """Best first. A time whose title does not say may be the whole order's, or for one piece of a quantity."""
    options: list[Option] = []
    for time in candidate.slots["time"]:
        assert time.profile
        quantities = [pick for pick in candidate.slots["quantity"] if pick.profile is not time.profile]
        parts = time.profile.column.parts
        if time.meaning != "duration" or parts.pieces or parts.is_rate:
            meaning = time.meaning if time.is_known else "rate" if parts.is_rate else "unit_time"
            options += [[time._replace(meaning=meaning), quantity] for quantity in quantities]
        elif time.is_known:
            is_open = candidate.work.role == "routings" and not time.profile.column.is_answered
            open_ones = [pick for pick in quantities if is_open and not pick.is_known]
            options += [[time._replace(meaning="unit_time"), quantity] for quantity in open_ones]
            options.append([time._replace(needs_a_flag=bool(open_ones))])
        else:
            pieces = [[time._replace(meaning="unit_time"), quantity] for quantity in quantities]
            options += [*pieces, [time]] if candidate.work.role == "routings" else [[time], *pieces]
    return sorted(options, key=lambda option: -_points(option))


def _points(option: Option) -> float:
    """Where a time may be the whole order's too, the quantity counts for little, so that the two stay rivals."""
    time = option[0]
    needs_quantity = time.profile and (time.is_known or time.profile.column.parts.pieces)
    return time.points + sum(pick.points if needs_quantity else pick.points / 100 for pick in option[1:])


def _picks(candidate: Candidate, instead: Sequence[Pick]) -> list[Pick]:
    """No column is taken twice."""

    def first_free(options: list[Option], taken: list[Pick]) -> Option:
        return next((o for o in options if all(p.profile is not t.profile for p in o for t in taken)), [])

    picks = [*candidate.keys, *instead]
    if not any(pick.meaning == "machine" for pick in instead):
        picks += first_free([[pick] for pick in candidate.slots["machine"]], picks)
    if all(pick.meaning == "machine" for pick in instead):
        picks += first_free(_time_options(candidate), picks)
    return picks + first_free([candidate.slots["step"]], picks)


def _label(option: Option, gives: str) -> str:
    what = {"unit_time": "for one piece: ", "duration": "for the whole order: "}
    return what.get(option[0].meaning, "") + gives
