import json
import os
from pathlib import Path

import pytest
from helpers import PRINT_SHOP, ROOT
from programs import cli, python

import paretoshop
from paretoshop.io.folders import claim_folder, write_files

FIXTURE = ROOT / "tests" / "fixtures" / "result-v1.json"


def test_a_saved_front_reopens_whole(print_front, tmp_path):
    paretoshop.save(print_front, tmp_path / "new")
    assert paretoshop.load(tmp_path / "new") == print_front


def test_format_1_still_opens():
    front = paretoshop.load(FIXTURE)
    assert [job.name for job in front.shop.jobs] == ["Order 1", "Order 2"]
    assert front.points == [
        (paretoshop.score(s.schedule)["makespan"], paretoshop.score(s.schedule)["max_lateness"]) for s in front
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda stored: stored.update(format_version=99), "format version 99"),
        (lambda stored: stored.pop("shop"), "not a whole"),
        (lambda stored: stored.update(run=[]), "run is no dict"),
        (lambda stored: stored.update(lower_bounds={"makespan": "low"}), "not a whole"),
        (lambda stored: stored["run"].update(rules={"spt": [1]}), "wrong length"),
        (lambda stored: stored["solutions"][0]["operations"].pop(), "solution 0 is not feasible"),
        (lambda stored: stored["solutions"][0]["values"].update(makespan=1), "solution 0 states makespan 1"),
    ],
)
def test_a_damaged_result_is_refused(tmp_path, change, message):
    stored = json.loads(FIXTURE.read_text())
    change(stored)
    (tmp_path / "result.json").write_text(json.dumps(stored))
    with pytest.raises(paretoshop.InputError, match=message):
        paretoshop.load(tmp_path)


def test_a_full_disk_leaves_the_earlier_result(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": "old", "b": "old"})
    calls = []

    def fail_on_the_second_file(_):
        calls.append(1)
        if len(calls) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail_on_the_second_file)
    with pytest.raises(paretoshop.InputError, match="No space left"):
        write_files(tmp_path, {"a": "new", "b": "new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old", "b": "old"}


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


def test_a_file_that_cannot_be_replaced_leaves_all_as_they_were(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": "old", "open": "old"})
    replace = Path.replace

    def as_on_windows(source, target):
        if target.name == "open":
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(paretoshop.InputError, match="open: Permission denied"):
        write_files(tmp_path, dict.fromkeys(["a", "added", "open", "z"], "new"))
    assert contents(tmp_path) == {"a": "old", "open": "old"}


def test_a_result_that_cannot_be_written_goes_beside_its_folder(tmp_path):
    (tmp_path / "plan" / "result.json").mkdir(parents=True)
    done = cli("solve", PRINT_SHOP, "--iterations", 100, "--out", tmp_path / "plan")
    assert (done.returncode, "plan-2 instead" in done.stderr) == (2, True)
    assert contents(tmp_path / "plan") == {"result.json": False}
    assert paretoshop.load(tmp_path / "plan-2").objectives == ("makespan",)


def test_the_next_write_undoes_what_a_kill_left(tmp_path):
    write_files(tmp_path, {"a": "old", "b": "old"})
    code = f"""
import os, pathlib
from paretoshop.io.folders import write_files
replace = pathlib.Path.replace
pathlib.Path.replace = lambda source, target: os._exit(9) if target.name == "b" else replace(source, target)
write_files(pathlib.Path({str(tmp_path)!r}), dict.fromkeys("ab", "new"))
"""
    assert python("-c", code, fresh=True).returncode == 9
    assert len(contents(tmp_path)) == 3
    write_files(tmp_path, {"c": "new"})
    assert contents(tmp_path) == {"a": "old", "b": "old", "c": "new"}


def test_a_write_leaves_another_that_is_under_way_alone(tmp_path, monkeypatch):
    def write_meanwhile(_):
        monkeypatch.undo()
        write_files(tmp_path, {"b": "inner"})

    monkeypatch.setattr(os, "fsync", write_meanwhile)
    write_files(tmp_path, {"a": "outer"})
    assert contents(tmp_path) == {"a": "outer", "b": "inner"}


def test_a_claimed_folder_is_always_new(tmp_path):
    assert [claim_folder(tmp_path, "../a b").name for _ in range(2)] == ["a-b", "a-b-2"]


def test_format_1_with_a_plant_and_dates_still_opens():
    front = paretoshop.load(FIXTURE.with_name("result-v1-plant.json"))
    assert front.shop.plant_features == ["setups", "downtime", "alternative routes"]
    assert (front.shop.unit, front.shop.start) == ("min", "2027-03-01 00:00:00")
    assert {operation.route for operation in front[0].schedule.operations} <= {"A", "B"}


def test_format_2_with_routings_and_a_plan_still_opens():
    front = paretoshop.load(FIXTURE.parent / "workbench-v1" / "tables-replan")
    shop, door = front.shop, front.shop.jobs[0].routes[0].steps[0]
    assert (door.lag, door.way("Saw 2").setup, paretoshop.score(front[0].schedule)["total_cost"]) == (3, 1, 9)
    assert (shop.precedence[0].after, shop.jobs[2].latest_end, shop.plan.now) == ("Cabinet", 40, 2)
    assert dict(shop.jobs[0].info) == {"customer": "Made-up Homes"}
