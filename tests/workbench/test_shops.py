"""A shop with one plan in force, through the routes that the page calls."""

import datetime as dt
import io
import json
import re
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from calling import MONDAY, Planner, Refused, busy_shop, scheduled_in, small_shop

import paretoshop

SATURDAY = {"kind": "shift", "machines": ["Lathe"], "start": "2027-03-06T06:00", "end": "2027-03-06T14:00"}
RUSH = {"kind": "order", "name": "Rush", "product": "Shaft", "quantity": 12, "due": "2027-03-02", "priority": 3}
DAY = 1440


@pytest.fixture
def busy(client, tmp_path):
    client.post(f"uploads/{(key := client.upload(*busy_shop(tmp_path)))}/answer", option="start", value=MONDAY)
    return key


def in_force(planner):
    return scheduled_in(planner.client.download(f"shops/{planner.id}/plans/{planner.get()['plan']['number']}/workbook"))


def downloaded(planner, proposal, row):
    path = f"proposals/{proposal['id']}/schedules/{proposal['schedules'][row]['id']}/workbook"
    return scheduled_in(planner.client.download(path))


def refusal(call, *arguments, **fields):
    with pytest.raises(Refused) as caught:
        call(*arguments, **fields)
    return caught.value


def test_the_first_plan_uses_priorities_and_is_an_ordinary_result(planner):
    today = planner.get()
    [first] = today["proposals"]
    assert (today["plan"]["title"], today["fits"], first["adopted_as"]) == ("Plan 1", True, 1)
    assert today["verdict"]["text"] == today["plan"]["text"]
    front = paretoshop.load(planner.client.home / "proposals" / str(first["id"]))
    assert front.objectives == ("makespan", "weighted_tardiness")
    assert in_force(planner) in [{op[:2]: op[2:5] for op in each.schedule.operations} for each in front]


@pytest.mark.parametrize("trial", [[RUSH], [SATURDAY], [RUSH, SATURDAY]], ids=["rush", "saturday", "both"])
def test_the_words_are_those_of_the_selected_schedule_and_its_download(planner, trial):
    proposal, was = planner.propose(*trial), planner.orders()
    for row in range(len(proposal["schedules"])):
        view, steps = planner.schedule(proposal, row), downloaded(planner, proposal, row)
        dues = {order["name"]: order["due"]["t"] for order in view["orders"]}
        delay = {name: max(0, steps[name, "3"][2] - due) for name, due in dues.items()}
        late = sum(map(bool, delay.values()))
        assert view["verdict"]["tone"] == ("bad" if late else "good")
        assert view["verdict"]["text"].startswith(f"{late} order" if late else "All on time")
        before = {name: max(0, -was[name]["slack"]) if name in was else 0 for name in dues}
        assert {each["order"] for each in view["losses"]} == {name for name in dues if delay[name] > before[name]}
        assert {each["order"] for each in view["gains"]} == {name for name in dues if delay[name] < before[name]}
    assert planner.get()["plan"]["number"] == 1 and not planner.get()["events"]


def test_a_first_plan_is_recommended_by_its_due_dates(client, busy):
    made = client.post("shops", upload=busy)
    planner, proposal = Planner(client, made["shop"]), client.result(made["proposal"])
    orders = (planner.schedule(proposal, row)["orders"] for row in range(len(proposal["schedules"])))
    missed = [sum(order["priority"] for order in each if order["slack"] < 0) for each in orders]
    assert missed[proposal["recommended"]] == min(missed) < max(missed)


def test_an_adopted_proposal_opens_on_the_adopted_schedule(planner):
    proposal = planner.propose(RUSH)
    row = next(row for row in range(len(proposal["schedules"])) if row != proposal["recommended"])
    planner.adopt(proposal, row)
    shown = planner.client.get(f"proposals/{proposal['id']}")
    assert (shown["selected"], shown["adopted_row"], shown["adopted_as"]) == (row, row, 2)
    downloaded(planner, proposal, proposal["recommended"])
    assert in_force(planner) == downloaded(planner, proposal, row)


def test_every_suggestion_can_be_tried(planner):
    planner.enter("down", machines=["Lathe"], end="2027-03-02T06:00")
    suggestions = planner.get()["suggestions"]
    assert [each["label"][:10] for each in suggestions] == ["3 more hou", "A Saturday", "One more L"]
    assert len(planner.propose(*(request for each in suggestions for request in each["events"]))["trial"]) == 5


def test_a_what_if_leaves_the_past_alone_and_is_held_against_the_plan_in_force(planner):
    plan, end = in_force(planner), max(planner.orders().values(), key=lambda order: order["end"]["t"])["end"]
    stop = {"kind": "down", "machines": ["Lathe"], "start": "2027-03-04T06:00", "end": "2027-03-05T14:00"}
    proposal = planner.propose(stop, now="2027-03-04T06:00")
    past = {step: place for step, place in plan.items() if place[2] <= 3 * DAY}
    for row in range(len(proposal["schedules"])):
        assert len(past) > 5 and past.items() <= downloaded(planner, proposal, row).items()
        assert f"instead of {end['text']}" in " ".join(planner.schedule(proposal, row)["sentences"])


def test_an_adopted_what_if_outlasts_replanning_with_the_same_file(planner, tmp_path):
    planner.adopt(planner.propose(SATURDAY, RUSH))
    today = planner.take(planner.client.upload(*small_shop(tmp_path)), now="2027-03-02T06:00")
    assert {event["kind"] for event in today["events"]} == {"shift", "order"}
    replan = planner.propose()
    planner.adopt(replan)
    assert not replan["notes"] and ("Rush", "3") in in_force(planner)
    assert (
        paretoshop.load(planner.client.home / "proposals" / str(replan["id"])).shop.working_time(
            "Lathe", 5 * DAY, 6 * DAY
        )
        == 480
    )


def test_an_extra_shift_never_lifts_a_breakdown(planner):
    planner.enter("down", machines=["Lathe"], start="2027-03-05T06:00", end="2027-03-06T10:00")
    proposal = planner.propose(SATURDAY)
    shop = paretoshop.load(planner.client.home / "proposals" / str(proposal["id"])).shop
    assert shop.working_time("Lathe", 4 * DAY, 6 * DAY) == 240
    assert "does not lift a breakdown" in str(refusal(planner.enter, **SATURDAY | {"end": "2027-03-06T09:00"}))


def test_of_two_tabs_that_adopt_at_once_one_is_told(planner):
    for number in range(2, 6):
        proposals = [planner.propose(RUSH | {"name": f"Rush {number}{tab}", "quantity": 1}) for tab in "ab"]

        def adopt(proposal):
            try:
                return planner.adopt(proposal)["plan"]["number"]
            except Refused as error:
                return error.status

        with ThreadPoolExecutor(2) as tabs:
            outcomes = list(tabs.map(adopt, proposals))
        assert sorted(outcomes) == [number, 409]
        winner, today = proposals[outcomes.index(number)], planner.get()
        assert in_force(planner) == downloaded(planner, winner, winner["recommended"])
        assert today["plan"]["name"] in winner["name"] and len(today["events"]) == number - 1
    assert refusal(planner.post, "events", events=[RUSH], plan=1).status == 409


def test_a_proposal_is_outdated_by_an_event_and_can_be_asked_again(planner):
    proposal = planner.propose(RUSH, name="For Ash")
    [event] = planner.enter("cancel", order="F")["events"]
    assert refusal(planner.adopt, proposal).status == 409
    again = planner.client.result(planner.client.post(f"proposals/{proposal['id']}/again")["proposal"])
    assert (again["name"], again["outdated"], again["trial"]) == ("For Ash", "", proposal["trial"])
    assert {order["name"] for order in planner.schedule(again)["orders"]} == {*"ABCDE", "Rush"}
    planner.post(f"events/{event['id']}/withdraw")
    assert refusal(planner.post, f"events/{event['id']}/withdraw").status == 409
    assert planner.adopt(proposal)["plan"]["name"] == "For Ash"


def test_wishes_and_the_selection_outlast_further_searches(client, busy):
    made = client.post("shops", upload=busy, goals=["makespan", "tardy_jobs"])
    path, first = f"proposals/{made['proposal']}", client.result(made["proposal"])

    def points(proposal):
        return [tuple(map(float, each["id"].split("_"))) for each in proposal["schedules"]]

    limit = max(points(first))[0]
    wishes = {"makespan": {"weight": 0, "limit": limit}, "tardy_jobs": {"weight": 1}}
    client.post(f"{path}/wishes", wishes=wishes)
    for search in ({}, {"box": {"makespan": limit + 5 * DAY}}, {"wishes": wishes}, {}):
        client.post(f"{path}/search", **search)
        proposal = client.result(made["proposal"])
        allowed = [point for point in points(proposal) if point[0] <= limit]
        assert points(proposal)[proposal["recommended"]] == min(allowed, key=lambda point: point[1])
        assert (proposal["wishes"], proposal["error"]) == (wishes, "")
    assert proposal["revision"] == 5 and points(proposal) != points(first)
    for was, point in zip(first["schedules"], points(first), strict=True):
        shown = client.get(path, schedule=was["id"])
        now = points(shown)[shown["selected"]]
        assert now[0] <= point[0] and now[1] <= point[1] and bool(shown["selection_note"]) == (now != point)
        if now != point:
            assert refusal(client.post, f"{path}/adopt", schedule=was["id"], replaces=None).status == 409
    client.post(f"{path}/search", box={"makespan": 60.0001})
    failed = client.result(made["proposal"])
    assert failed["error"].startswith("No plan was found with all work done by Mon 2027-03-01 07:00")
    assert (failed["status"], points(failed)) == ("done", points(proposal))


def test_a_breakdown_shows_as_a_misfit_and_broken_off_work_moves(planner):
    last = planner.steps("A")["3"]
    middle = last["start"]["t"] + 10
    planner.post("now", now=middle)
    today = planner.enter("down", machines=[last["machine"]], end="2027-03-12T06:00")
    assert not today["fits"] and today["misfits"][0].startswith(f"{last['machine']} is down while A step 3")
    assert today["misfits"][1].startswith("A step 3 is stuck on")
    assert "A" in [order["name"] for order in today["late"]] and today["verdict"]["tone"] == "bad"
    as_things_stand = planner.enter("broken_off", order="A", step="3")["verdict"]["text"]
    assert planner.schedule(replan := planner.propose())["unchanged"] == f"Without replanning: {as_things_stand}"
    today, moved = planner.adopt(replan), planner.steps("A")["3"]
    assert today["fits"] and moved["machine"] != last["machine"] and moved["start"]["t"] >= middle
    assert moved["end"]["t"] < 2 * DAY


def test_a_step_that_runs_late_holds_up_what_follows(planner):
    lathe = planner.steps("A")["2"]
    planner.post("now", now=lathe["start"]["t"] + 30)
    today = planner.enter("running", order="A", step="2", end="2027-03-03T10:00")
    assert "later than planned. First, A step 2 on Lathe ends Wed 2027-03-03 10:00" in " ".join(today["misfits"])
    planner.adopt(planner.propose())
    steps = planner.steps("A")
    assert (steps["2"]["start"], steps["2"]["end"]["input"]) == (lathe["start"], "2027-03-03T10:00")
    assert [step["state"] for step in steps.values()] == ["done", "running", "waiting"]
    today = planner.enter("as_planned", until="2027-03-03T12:00")
    assert (today["assumed"], today["fits"], planner.steps("A")["2"]["state"]) == ("", True, "done")


def test_a_wrong_report_can_be_withdrawn_after_a_replan(planner):
    [report] = planner.enter("done", order="F", step="3", end="2027-03-01T07:00")["events"]
    planner.adopt(planner.propose())
    assert planner.orders()["F"]["status"] == "done"
    assert not planner.post(f"events/{report['id']}/withdraw")["fits"]
    assert planner.adopt(planner.propose())["fits"] and planner.steps("F")["2"]["start"]["t"] >= 60


def test_a_pin_holds_or_is_refused_at_once(planner):
    assert (
        "stands still" in (error := str(refusal(planner.enter, "pin", order="F", step="1", start="2027-03-06T08:00")))
        or "closed" in error
    )
    assert "pin of F step 1" in planner.enter("pin", order="F", step="1", start="2027-03-04T09:17")["misfits"][0]
    assert planner.adopt(planner.propose())["fits"]
    assert (planner.steps("F")["1"]["start"]["input"], planner.steps("F")["1"]["pinned"]) == ("2027-03-04T09:17", True)


def test_an_adopted_promise_becomes_the_due_date(planner):
    before = planner.orders()
    proposal = planner.propose({"kind": "order", "product": "Flange", "quantity": 5}, promise=True)
    planner.adopt(proposal)
    new, after = planner.orders()["New 1"], planner.orders()
    assert proposal["promise"][0] == f"New 1 can be done by {new['end']['text']} without harm to any other order."
    assert new["due"]["input"] == new["end"]["input"][:10]
    assert all(after[name]["slack"] >= min(0, order["slack"]) for name, order in before.items())
    assert in_force(planner)["New 1", "1"][2] - in_force(planner)["New 1", "1"][1] == 5 * 3


def test_history_compares_and_going_back_makes_a_new_number(planner):
    first = in_force(planner)
    planner.adopt(planner.propose({"kind": "change", "order": "F", "due": "2027-03-02", "priority": 50}), row=0)
    assert [each["order"] for each in planner.get("compare", before=2, after=1)["gains"]]
    assert refusal(planner.post, "plans/1/restore", replaces=1).status == 409
    today = planner.post("plans/1/restore", replaces=2)
    assert (today["plan"]["number"], in_force(planner)) == (3, first) and "F" in [o["name"] for o in today["late"]]
    assert [(plan["name"][:14], plan["events"]) for plan in planner.get("plans")["plans"]] == [
        ("Back to Plan 1", []),
        ("F is due Tue 2", ["F is due Tue 2027-03-02 and has priority 50."]),
        ("First plan", []),
    ]
    page = planner.client.download(f"shops/{planner.id}/plans/3/page").decode()
    assert "Plan 3" in page and planner.client.token not in page


def test_shops_live_side_by_side_and_can_be_deleted(planner, client, tmp_path):
    other = Planner.with_first_plan(client, client.upload(*small_shop(tmp_path)), MONDAY, name="<b>Hall 2</b>")
    other.enter("cancel", order="A")
    proposal = other.propose()
    assert "A" in planner.orders() and "A" not in other.orders()
    client.post(f"proposals/{proposal['id']}/rename", name="Without A")
    assert other.get()["proposals"][0]["name"] == "Without A"
    other.post("delete")
    assert other.id not in [shop["id"] for shop in client.get("state")["shops"]]
    assert refusal(client.get, f"proposals/{proposal['id']}").status == refusal(other.get).status == 404
    assert not (client.home / "proposals" / str(proposal["id"])).exists() and planner.get()["fits"]


def test_a_shop_without_dates(client, tmp_path):
    (path := tmp_path / "plain.csv").write_text("job,step,machine,duration\na,1,M,2.5\na,2,N,3\nb,1,N,1\nb,2,M,4\n")
    planner = Planner.with_first_plan(client, client.upload(path))
    assert "--" not in str(refusal(planner.post, "now", now="2027-03-01T08:00"))
    planner.post("now", now=1.25)
    planner.enter("down", machines=["M"], end=10)
    today = planner.adopt(planner.propose({"kind": "order", "like": "b"}))
    assert (today["dated"], today["fits"], planner.steps("a")["1"]["end"]["t"]) == (False, True, 11.25)


BAD_EVENTS = [
    ({"kind": "down", "machines": ["Lathe"]}, "end", "The end is missing"),
    ({"kind": "down", "start": "2027-03-02T10:00", "end": "2027-03-02T09:00"}, "end", "must be after the start"),
    ({"kind": "down", "end": "2072-03-02T10:00"}, "end", "check the year"),
    ({"kind": "down", "end": "soon"}, "end", "soon"),
    ({"kind": "down", "machines": ["Late"], "end": "2027-03-02T10:00"}, None, "Did you mean 'Lathe'"),
    (
        {"kind": "shift", "start": "2027-03-02T08:00", "end": "2027-03-02T09:00"},
        "start",
        "choose a time that is closed",
    ),
    ({"kind": "order", "product": "Shaft", "quantity": -1}, "quantity", "greater than 0"),
    ({"kind": "order", "product": "Shaft", "quantity": 1e12}, None, ""),
    ({"kind": "order", "product": "Shaft", "quantity": 1, "name": "a"}, "name", "has an order a already"),
    ({"kind": "order", "product": "Bolt", "quantity": 1}, None, "Unknown product 'Bolt'"),
    ({"kind": "change", "order": "A", "due": "", "priority": 2}, None, "Nothing changes"),
    ({"kind": "running", "order": "F", "step": "3", "remaining": "2 h"}, "start", "set now first"),
    ({"kind": "done", "order": "A", "step": "9"}, None, "Unknown step of A"),
    ({"kind": "as_planned"}, "until", "on record already"),
    ({"kind": ["down"]}, None, "Unknown kind of event"),
]


def test_a_bad_event_is_refused_in_words_and_takes_the_good_ones_with_it(planner):
    for request, field, words in BAD_EVENTS:
        error = refusal(planner.post, "events", events=[{"kind": "cancel", "order": "B"}, request])
        assert (error.status, error.field) == (400, field) and words in str(error), request
    assert not planner.get()["events"]
    planner.adopt(planner.propose(now="2027-03-02T08:00"))
    assert "earlier than the plan in force" in str(refusal(planner.post, "now", now="2027-03-02T07:00"))


def test_no_text_has_a_flag_a_path_or_a_criterion_s_name(planner, client, tmp_path):
    proposal = planner.propose(RUSH | {"due": ""}, promise=True)
    (path := tmp_path / "odd.csv").write_text("job,step,machine,duration,due\na,1,M,x,2027-03-04\n")
    error = refusal(client.post, "shops", upload=client.upload(path))
    shown = [str(error), planner.get(), planner.get("plans"), planner.schedule(proposal)]
    shown += [{key: proposal[key] for key in ("reason", "promise", "notes", "schedules")}]
    texts = re.findall(r'"(?:text|reason|error|sentences|promise|notes)": (\[.*?\]|".*?")', json.dumps(shown))
    assert len(texts) > 20 and not re.search(rf"--[a-z]|{client.home.name}|[a-z]_[a-z]|\b[Rr]ow\b", "".join(texts))
    assert "odd.csv" in str(error) and not re.search(rf"--[a-z]|{client.home.name}", str(error))


def written_into(planner, folder, edits):
    """The workbook of the plan in force, with other cells for some steps, as an upload."""
    book = openpyxl.load_workbook(io.BytesIO(planner.client.download(f"shops/{planner.id}/plans/1/workbook")))
    header, *rows = book["Schedule"].rows
    titles = [cell.value for cell in header]
    for row in rows:
        for title, value in edits.get((row[0].value, str(row[1].value)), {}).items():
            row[titles.index(title)].value = value
    book.save(folder / "plan.xlsx")
    return planner.client.upload(folder / "plan.xlsx")


def test_an_edited_workbook_becomes_events_of_that_proposal_alone(planner, tmp_path):
    other = {"Mill 1": "Mill 2", "Mill 2": "Mill 1"}[planner.steps("F")["3"]["machine"]]
    actual = {"actual start": dt.datetime(2027, 3, 1, 6, 30), "actual end": dt.datetime(2027, 3, 1, 8)}
    edits = {
        ("A", "1"): actual,
        ("A", "2"): {"actual start": dt.datetime(2027, 3, 1, 9)},
        ("F", "3"): {"machine": other},
    }
    edited = planner.propose(edited_plan=written_into(planner, tmp_path, edits), now="2027-03-01T12:00")
    steps = downloaded(planner, edited, 0)
    assert (steps["A", "1"][1:], steps["A", "2"][1], steps["F", "3"][0]) == ((30, 120), 180, other)
    assert all(start >= 360 for (order, _), (_, start, _) in steps.items() if order != "A")
    assert not planner.propose()["trial"] and not planner.get()["events"]
    assert "says nothing" in str(refusal(planner.propose, edited_plan=written_into(planner, tmp_path, {})))
    planner.adopt(edited)
    assert planner.steps("F")["3"]["pinned"] and planner.get()["fits"]


def test_a_plan_that_is_held_back_is_adopted_as_it_is_shown(planner):
    proposal, was = planner.propose(), in_force(planner)
    path, chosen = f"proposals/{proposal['id']}", proposal["schedules"][-1]["id"]
    shown = scheduled_in(planner.client.download(f"{path}/schedules/{chosen}/workbook?hold=30"))
    today = planner.client.post(f"{path}/adopt", schedule=chosen, replaces=1, hold=30)
    assert today["fits"] and in_force(planner) == shown and shown["F", "1"][1] > was["F", "1"][1] + DAY
    assert all(shown[name, "3"][2] == was[name, "3"][2] for name in "ABCDEF")


def test_in_a_shop_that_counts_in_hours_a_typed_minute_stays_that_minute(client, tmp_path):
    (path := tmp_path / "hours.csv").write_text("job,step,machine,duration (h)\na,1,M,2.5\nb,1,M,9\n")
    planner = Planner.with_first_plan(client, client.upload(path), MONDAY)
    for minute in range(0, 60, 7):
        assert planner.post("now", now=(now := f"2027-03-01T07:{minute:02}"))["now"]["input"] == now
    assert planner.adopt(planner.propose(now=now))["earliest_now"]["input"] == now
    assert planner.post("now", now=now)["fits"]
