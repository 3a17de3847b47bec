"""`select` gives what the same tools give in Python."""

import json

import pytest
from typer.testing import CliRunner

import paretoshop
from paretoshop import InputError, NoSolutionError
from paretoshop.cli import app

OBJECTIVES = ["makespan", "total_tardiness", "total_workload"]


@pytest.fixture(scope="module")
def result(print_shop, tmp_path_factory):
    front, folder = paretoshop.explore(print_shop, OBJECTIVES, iterations=60_000), tmp_path_factory.mktemp("r") / "a"
    paretoshop.save(front, folder, brief=True)
    return front, folder


def select(*arguments):
    return CliRunner().invoke(app, ["select", *map(str, arguments)], catch_exceptions=False).stdout


def test_a_crowded_front_shows_its_shortlist_in_place_of_near_copies(result):
    front, folder = result
    text = select(folder)
    assert len(front) > 10 and "A shortlist of 5:" in text and "(chosen)" in text and "The best:" not in text
    assert "The best:" in select(folder, "--top", 2)


def test_every_tool_as_json_and_as_text(result):
    front, folder = result
    levels = dict(zip(OBJECTIVES, front.points[3], strict=True))
    flags = [f"--aspire={name}={level}" for name, level in levels.items()]
    flags += ["--shortlist", 3, "--rates", "--firmness", "--spread", 0.1, "--runs", 50, "--seed", 4]
    found, text = json.loads(select(folder, *flags, "--json")), select(folder, *flags)
    assert (found["index"], found["basis"], found["firmness"]["winner"]) == (3, "aspiration", 3)
    assert [each["values"] for each in found["shortlist"]] == paretoshop.shortlist(front, 3, keep=[3]).to_records()
    assert found["replay"]["by_row"]["3"]["on_time"] == paretoshop.replay(front[3], 0.1, 50, 4).on_time
    assert found["rates"]["sentences"] == paretoshop.rates(front, 3).sentences()
    assert "It meets every aspiration level." in text
    assert all(line in text for key in ("rates", "firmness", "replay") for line in found[key]["sentences"])


def test_better_here_searches_a_result_and_looks_through_points(result):
    front, folder = result
    flags = "--index", len(front) - 1, "--better", "makespan", "--may-suffer", "total_tardiness,total_workload"
    found = json.loads(select(folder, *flags, "--iterations", 5000, "--json"))
    answers = paretoshop.load(found["answers_folder"])
    assert answers.to_records() == [each["values"] for each in found["answers"]]
    assert max(answers["makespan"]) < front.points[-1][0]
    assert "Row 0: Gains" in select(folder / "front.csv", *flags)
    with pytest.raises(NoSolutionError, match="no schedule found is better in makespan and keeps"):
        select(folder / "front.csv", "--better", "makespan")


def test_the_held_back_schedule_is_the_one_that_is_exported(result, tmp_path):
    front, folder = result
    found = json.loads(select(folder, "--margin", 10, "--export", tmp_path / "late.csv", "--json"))
    later = paretoshop.hold_back(front[found["index"]], 10)
    assert set(paretoshop.read_schedule(tmp_path / "late.csv", front.shop).operations) == set(later.operations)
    assert found["hold_back"]["release_dates"] == paretoshop.release_dates(later)
    assert "Held back:" in select(folder, "--up-to-due")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--index", 1], "add --export FILE, --rates"),
        (["--index", 999, "--rates"], "the rows are 0 to"),
        (["--may-suffer", "makespan"], "add --better NAME"),
        (["--aspire", "makespan"], "write it like makespan=950"),
        (["--aspire", "makespan=soon"], "aspiration is 'soon'"),
        (["--aspire", "makespan=1", "--metric", "l1"], "keep one"),
        (["--replay"], "no schedules to replay"),
    ],
)
def test_misuse(result, flags, message):
    with pytest.raises(InputError, match=message):
        select(result[1] / "front.csv", *flags)
