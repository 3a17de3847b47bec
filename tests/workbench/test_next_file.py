"""Next week's file as a difference, and what becomes of the events."""

import pytest
from calling import MONDAY, ORDERS, Planner, Refused, small_shop


@pytest.fixture
def upload(client, tmp_path):
    def upload(*gone, tables=(), **changed):
        orders = {name: fields for name, fields in (ORDERS | changed).items() if name not in gone}
        return client.upload(*small_shop(tmp_path, orders, **dict(tables)))

    return upload


def texts(rows):
    return [row["text"] for row in rows]


def test_new_gone_and_changed_orders(planner, upload):
    key = upload("A", "F", G=("Elm", "Shaft", 5, "2027-03-12", 1), E=("Birch", "Shaft", 25, "2027-03-09", 1))
    shown = planner.post("file/difference", upload=key, now="2027-03-03T06:00")
    assert shown["text"] == "1 new order, 2 gone, 1 changed."
    assert texts(shown["new"]) == ["New order G, 5 × Shaft, for Elm, due Fri 2027-03-12."]
    assert (
        texts(shown["gone"])[0] == "A is finished." and "F is gone though it is not finished" in texts(shown["gone"])[1]
    )
    assert texts(shown["changed"]) == ["E: due Tue 2027-03-09 instead of Mon 2027-03-08; quantity 25 instead of 20."]
    assert "A" in planner.orders() and planner.get()["now"]["t"] == 0
    assert "The plan lacks 1 order: G." in planner.take(key, now="2027-03-03T06:00")["misfits"]
    assert planner.adopt(planner.propose())["fits"] and set(planner.orders()) == set("BCDEG")


def test_what_the_file_repeats_is_absorbed_and_the_rest_stays(planner, upload):
    planner.enter("order", name="G", product="Shaft", quantity=5, due="2027-03-12")
    planner.enter("change", order="B", due="2027-03-04")
    planner.enter("change", order="B", due="2027-03-09")
    planner.enter("change", order="C", due="2027-03-11", priority=4)
    planner.enter("cancel", order="F")
    planner.enter("down", machines=["Saw"], start="2027-03-02T08:00", end="2027-03-02T12:00")
    planner.enter("down", machines=["Lathe"], start="2027-03-02T08:00", end="2027-03-02T12:00")
    before = planner.orders()
    changed = {"B": (*ORDERS["B"][:3], "2027-03-09", 1), "C": (*ORDERS["C"][:3], "2027-03-11", 1)}
    stops = {"downtime": "machine,start,end\nSaw,2027-03-02 08:00,2027-03-02 12:00\n"}
    key = upload("F", tables=stops, G=("", "Shaft", 5, "2027-03-12", 1), **changed)
    shown = planner.post("file/difference", upload=key)
    assert (len(shown["absorbed"]), shown["questions"]) == (5, [])
    assert [text[:20] for text in texts(planner.take(key)["events"])] == ["Lathe is down on Tue", "C has priority 4."]
    assert planner.orders() == before


@pytest.mark.parametrize("answer", ["keep", "drop"])
def test_what_the_file_contradicts_is_asked(planner, upload, answer):
    planner.enter("order", name="G", product="Shaft", quantity=5, due="2027-03-12")
    planner.enter("change", order="B", due="2027-03-09")
    planner.enter("cancel", order="F")
    key = upload(G=("", "Shaft", 8, "2027-03-12", 1), B=(*ORDERS["B"][:3], "2027-03-05", 1))
    questions = planner.post("file/difference", upload=key)["questions"]
    assert texts(questions)[1] == "You entered: B is due Tue 2027-03-09. But the file has it due Fri 2027-03-05."
    with pytest.raises(Refused, match="still open"):
        planner.take(key)
    planner.take(key, {question["event"]: answer for question in questions})
    orders, expected = planner.orders(), (5, "2027-03-09", False) if answer == "keep" else (8, "2027-03-05", True)
    assert (orders["G"]["quantity"], orders["B"]["due"]["input"], "F" in orders) == expected


def test_an_entered_order_that_arrives_under_its_own_number_keeps_its_progress(planner, upload):
    planner.adopt(
        planner.propose({"kind": "order", "product": "Shaft", "quantity": 11, "due": "2027-03-01", "priority": 99})
    )
    sawn = planner.steps("New 1")["1"]
    planner.post("now", now=sawn["end"]["t"])
    key = upload(G=("Elm", "Shaft", 11, "2027-03-02", 1))
    [question] = planner.post("file/difference", upload=key)["questions"]
    assert question["choices"][1] == {"value": "drop", "label": "It is G"}
    planner.take(key, {question["event"]: "drop"})
    assert "New 1" not in planner.orders() and planner.steps("G")["1"] == sawn | {"state": "done", "state_text": "Done"}


def test_an_entered_order_that_is_finished_is_not_made_again_under_another_number(planner, upload):
    planner.adopt(planner.propose({"kind": "order", "product": "Shaft", "quantity": 11}))
    key = upload(G=("Elm", "Shaft", 11, "2027-03-02", 1))
    [question] = planner.post("file/difference", upload=key, now="2027-03-22T06:00")["questions"]
    planner.take(key, {question["event"]: "drop"}, now="2027-03-22T06:00")
    assert planner.orders()["G"]["status"] == "done" and planner.get()["choices"]["next_order"] == "New 2"


def test_a_file_with_progress_alone_says_what_happened(planner, upload):
    planner.enter("done", order="F", step="1", end="2027-03-01T13:00")
    progress = "job,step,machine,start,end\nA,1,Saw,2027-03-01 07:00,2027-03-01 08:00\nA,2,Lathe,2027-03-01 13:00,\n"
    key = upload(tables={"progress": progress})
    [question] = planner.post("file/difference", upload=key, now="2027-03-02T06:00")["questions"]
    assert question["text"].endswith("But the file has it as not started.")
    planner.take(key, {question["event"]: "keep"}, now="2027-03-02T06:00")
    done = {name: order["progress_text"][0] for name, order in planner.orders().items()}
    assert done == dict.fromkeys("BCDE", "0") | {"A": "1", "F": "1"}
    assert planner.steps("A")["2"]["end"]["input"] == "2027-03-02T11:00"
    planner.take(upload())
    planner.adopt(planner.propose(now="2027-03-02T08:00"))
    assert planner.steps("A")["2"]["end"]["input"] == "2027-03-02T11:00"


def test_a_first_file_may_be_half_way_through(client, upload):
    key = upload(tables={"progress": "job,step,machine,start,end\nA,2,Lathe,2027-02-26 12:00,\n"})
    planner = Planner.with_first_plan(client, key, MONDAY, now="2027-03-01T06:00")
    assert (planner.get()["now"]["input"], planner.steps("A")["2"]["end"]["input"]) == (
        "2027-03-01T06:00",
        "2027-03-01T10:00",
    )
    assert planner.post("file/difference", upload=upload())["text"] == "The orders are the same."


def test_a_difference_that_is_out_of_date_is_not_taken(planner, upload):
    basis = planner.post("file/difference", upload=(key := upload("A")))["basis"]
    planner.enter("cancel", order="B")
    with pytest.raises(Refused, match="409"):
        planner.post("file", upload=key, basis=basis)
    assert "A" in planner.orders()
