"""Answers about files: kept by their columns, and never changed by looking."""

import json

HEADER = "Order,Op,Machine,Norm (h),Vorgabe X (h)\n"


def test_answers_serve_the_next_file_and_an_old_upload_keeps_its_own(client, tmp_path):
    def upload(name):
        (tmp_path / name).write_text(f"{HEADER}a,1,Saw,1,10\nb,1,Saw,2,20\n")
        return client.upload(tmp_path / name)

    def hours(key):
        return (client.post(f"uploads/{key}/reading")["details"]["totals"] or {}).get("hours")

    old = upload("week-11.csv")
    reading = client.post(f"uploads/{old}/answer", option="column", value="duration=Norm (h)")
    assert reading["size"] == "2 orders, 1 machine, 3 h of work" and client.home.name not in json.dumps(reading)
    new = upload("week-12.csv")
    assert hours(new) == 3
    client.post(f"uploads/{new}/answer", afresh=True)
    client.post(f"uploads/{new}/answer", option="column", value="duration=Vorgabe X (h)")
    assert (hours(old), hours(upload("export.csv"))) == (3, 30)
