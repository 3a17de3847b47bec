"""Shops with people and with overtime, through the routes."""

import pytest
from calling import MONDAY, TABLES, Planner, Refused, small_shop

NEEDS = {"Saw": "Sawyer", "Lathe": "Turner", "Mill 1": "Turner", "Mill 2": "Turner"}
EVENINGS = {"kind": "overtime", "machines": ["Lathe"], "days": [0, 1, 2], "start": "14:00", "end": "18:00", "rate": 50}


@pytest.fixture
def staffed(client, tmp_path):
    header, *rows = TABLES["routings"].splitlines()
    routings = "\n".join([f"{header},needs", *(f"{row},{NEEDS[row.split(',')[2]]}" for row in rows)])
    files = small_shop(tmp_path, routings=routings, resources="resource,group\nAnn,Turner\nBo,Sawyer\n")
    return Planner.with_first_plan(client, client.upload(*files), MONDAY)


def delay(orders):
    return sum(order["priority"] * max(0, -order["slack"]) for order in orders)


def test_someone_is_away_and_another_is_trained(staffed):
    assert staffed.get()["suggestions"][0]["label"] == "One more Turner"
    today = staffed.enter("away", people=["Ann"], end="2027-03-03T06:00")
    assert today["misfits"][0].startswith("Ann is away while ")
    assert staffed.adopt(staffed.propose())["fits"] and staffed.steps("A")["2"]["start"]["input"] >= "2027-03-03"
    with pytest.raises(Refused, match="would give Ann no new work"):
        staffed.enter("train", person="Ann", machine="Lathe")
    before = delay(staffed.orders().values())
    trial = {"kind": "train", "person": "Bo", "machine": "Lathe"}, {"kind": "order", "product": "Shaft", "quantity": 2}
    assert staffed.adopt(staffed.propose(*trial), row=0)["fits"]
    assert delay(order for order in staffed.orders().values() if order["due"]) < before
    assert "Bo" in {staffed.steps(name)["2"]["people"] for name in "ABCDEF"}
    assert staffed.adopt(staffed.propose({"kind": "person", "like": "Ann"}, now="2027-03-01T09:00"))["fits"]


def test_overtime_is_a_curve_and_stays_bought(planner):
    planner.enter("down", machines=["Lathe"], end="2027-03-01T14:00")
    before, proposal = delay(planner.orders().values()), planner.propose(EVENINGS)
    assert [goal["name"] for goal in proposal["goals"]] == ["weighted_tardiness", "overtime_cost"]
    planner.client.post(f"proposals/{proposal['id']}/search")
    proposal = planner.client.result(proposal["id"])
    dearest, free = planner.schedule(proposal, 0), planner.schedule(proposal, -1)
    assert free["overtime"] == ["No overtime."] and delay(dearest["orders"]) < before
    today = planner.adopt(proposal, 0)
    assert today["fits"] and today["overtime"] == dearest["overtime"][1:] != []
    assert planner.post("now", now="2027-03-01T15:00")["fits"]
    assert planner.adopt(planner.propose())["fits"] and delay(planner.orders().values()) <= delay(dearest["orders"])
    [offer] = (event for event in planner.get()["events"] if event["kind"] == "overtime")
    assert not planner.post(f"events/{offer['id']}/withdraw")["fits"]
    assert planner.adopt(planner.propose())["overtime"] == []
