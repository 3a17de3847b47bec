"""The routes of runs, as a program written for release 3d31115 calls them."""

import json

import pytest
from calling import MONDAY, ORDERS, Refused, scheduled_in, small_shop

import paretoshop


def settled(client, key, is_whole=False):
    with client.request("GET", "/api/events") as lines:
        runs = (run for line in lines if line.strip() for run in json.loads(line[6:])["runs"] if run["key"] == key)
        return next(run for run in runs if not run["searches"] and not (is_whole and run["is_brief"]))


@pytest.fixture
def run(client, tmp_path):
    client.post(f"uploads/{(upload := client.upload(*small_shop(tmp_path)))}/answer", option="start", value=MONDAY)
    reading = client.post(f"uploads/{upload}/reading")
    assert {"key", "name", "summary", "remarks", "tables", "questions", "faults", "answers", "start"} < set(reading)
    return settled(client, client.post(f"uploads/{upload}/plan", goals=list(reading["goals"])[:2])["key"])["key"]


def test_plan_ask_what_if_choose_and_replan(client, run, tmp_path):
    result = client.post(f"runs/{run}/result")
    assert result["points"] == list(map(list, paretoshop.load(client.home / run).points))
    scenario = client.post(f"runs/{run}/scenario", edit=result["suggestions"][-1]["edit"])["key"]
    assert "instead of" in settled(client, scenario)["headline"]
    assert client.post(f"runs/{scenario}/result")["overlays"] == [["tables", result["points"]]]
    with pytest.raises(Refused, match="400 the search has found other schedules since"):
        client.post(f"runs/{run}/choose", row=0, revision=0)
    client.post(f"runs/{run}/choose", row=0, revision=1)
    upload = client.upload(*small_shop(tmp_path, ORDERS | {"G": ORDERS["A"]}))
    replan = settled(client, client.post(f"runs/{run}/replan", upload=upload, now="2027-03-02T08:00")["key"])
    planned = paretoshop.load(client.home / replan["key"]).shop.plan.operations
    assert {op[:2]: op[2:5] for op in planned} == scheduled_in(client.download(f"runs/{run}/workbook"))
    assert client.download("template").startswith(b"PK")


def test_a_file_that_cannot_be_replaced_is_said_and_the_revision_follows_the_result(client, run):
    settled(client, run, is_whole=True)
    for name in ("schedule.xlsx", "dashboard.html"):
        (client.home / run / name).unlink()
        (client.home / run / name / "held").mkdir(parents=True)
    client.post(f"runs/{run}/search", preferences={"makespan": {"weight": 1, "veto": 1}})
    settled(client, run)
    client.post(f"runs/{run}/search")
    record = settled(client, run, is_whole=True)
    assert record["revision"] == client.post(f"runs/{run}/result")["revision"] == 3
    assert all(name in " ".join([*record["notes"], record["error"]]) for name in ("schedule.xlsx", "dashboard.html"))
    assert paretoshop.load(client.home / run).run["preferences"]["makespan"]["veto"] == 1
