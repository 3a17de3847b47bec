import json
import os

import pytest
from helpers import ROOT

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


def test_a_claimed_folder_is_always_new(tmp_path):
    assert [claim_folder(tmp_path, "../a b").name for _ in range(2)] == ["a-b", "a-b-2"]


def test_format_1_with_a_plant_and_dates_still_opens():
    front = paretoshop.load(FIXTURE.with_name("result-v1-plant.json"))
    assert front.shop.plant_features == ["setups", "downtime", "alternative routes"]
    assert (front.shop.unit, front.shop.start) == ("min", "2027-03-01 00:00:00")
    assert {operation.route for operation in front[0].schedule.operations} <= {"A", "B"}
