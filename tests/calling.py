"""Call a workbench as its page does."""

import http.client
import io
import json
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import openpyxl
from programs import command

PATIENCE = 300  # seconds, for a first compilation


class Refused(Exception):
    def __init__(self, status, body):
        super().__init__(f"{status} {body['error']}")
        self.status, self.field = status, body.get("field")


class Client:
    def __init__(self, address):
        parts = urlsplit(address)
        self.host, self.token, self.file = parts.netloc, parse_qs(parts.query)["token"][0], parts.fragment[5:]

    def request(self, method, path, body=None, token=None, **headers):
        connection = http.client.HTTPConnection(self.host, timeout=PATIENCE)
        token = self.token if token is None else token
        connection.request(
            method, f"{path}{'&' if '?' in path else '?'}token={token}", body, {"Connection": "close"} | headers
        )
        return connection.getresponse()

    def _content(self, method, path, body=None):
        with self.request(method, f"/api/{path}", body) as response:
            if response.status != 200:
                raise Refused(response.status, json.load(response))
            return response.read()

    def download(self, path):
        return self._content("GET", path)

    def get(self, path, **query):
        return json.loads(self._content("GET", f"{path}?{urlencode(query)}" if query else path))

    def post(self, path, **body):
        return json.loads(self._content("POST", path, json.dumps(body)))

    def upload(self, *paths):
        key = self.post("uploads")["key"]
        for path in map(Path, paths):
            self._content("POST", f"uploads/{key}/file?{urlencode({'name': path.name})}", path.read_bytes())
        return key

    def result(self, proposal):
        """The proposal, once its search has ended."""
        for _ in range(PATIENCE * 100):
            state = self.get("state")
            if proposal not in state["waiting"] and not state["searching"]:
                return self.get(f"proposals/{proposal}")
            time.sleep(0.01)
        raise TimeoutError


class Planner:
    """One shop of a workbench."""

    def __init__(self, client, id):
        self.client, self.id = client, id

    @classmethod
    def with_first_plan(cls, client, upload, start=None, **fields):
        if start:
            client.post(f"uploads/{upload}/answer", option="start", value=start)
        made = client.post("shops", upload=upload, **fields)
        planner = cls(client, made["shop"])
        planner.adopt(client.result(made["proposal"]))
        return planner

    def get(self, path="", **query):
        return self.client.get(f"shops/{self.id}/{path}".rstrip("/"), **query)

    def post(self, path, **body):
        return self.client.post(f"shops/{self.id}/{path}", **body)

    def enter(self, kind, **fields):
        return self.post("events", events=[{"kind": kind, **fields}])

    def propose(self, *trial, **fields):
        proposal = self.client.result(self.post("proposals", trial=trial, **fields)["proposal"])
        assert proposal["status"] == "done", proposal["error"]
        return proposal

    def schedule(self, proposal, row=None):
        chosen = proposal["schedules"][proposal["recommended"] if row is None else row]["id"]
        return self.client.get(f"proposals/{proposal['id']}/schedules/{chosen}")

    def adopt(self, proposal, row=None):
        chosen = proposal["schedules"][proposal["recommended"] if row is None else row]["id"]
        return self.client.post(f"proposals/{proposal['id']}/adopt", schedule=chosen, replaces=proposal["against"])

    def orders(self):
        return {order["name"]: order for order in self.get("orders")["orders"]}

    def steps(self, order):
        return {step["step"]: step for step in self.get("order", name=order)["steps"]}

    def take(self, upload, answers=None, **fields):
        basis = self.post("file/difference", upload=upload, **fields)["basis"]
        return self.post("file", upload=upload, basis=basis, answers=answers or {}, **fields)


class Server(Client):
    """A workbench in a process of its own."""

    def __init__(self, home, *arguments):
        self.home = home
        self.process = subprocess.Popen(
            command("serve", *arguments, "--no-open", "--out", home),
            stdout=subprocess.PIPE,
            text=True,
        )
        super().__init__(self.process.stdout.readline().strip())

    def kill(self):
        self.process.kill()
        self.process.communicate()


MONDAY = "2027-03-01 06:00"
# Each with its customer, product, quantity, due date and priority. The lathe has more work than the week has hours.
ORDERS = {
    "A": ("Ash", "Shaft", 10, "2027-03-02", 2),
    "B": ("Birch", "Flange", 20, "2027-03-03", 1),
    "C": ("Ash", "Shaft", 15, "2027-03-05", 1),
    "D": ("Cedar", "Flange", 10, "2027-03-05", 3),
    "E": ("Birch", "Shaft", 20, "2027-03-08", 1),
    "F": ("Cedar", "Flange", 30, "2027-03-10", 1),
}
TABLES = {
    "routings": "product,step,machine,time per unit (min)\nShaft,1,Saw,6\nShaft,2,Lathe,36\nShaft,3,Mill 1,12\n"
    "Shaft,3,Mill 2,15\nFlange,1,Saw,3\nFlange,2,Lathe,18\nFlange,3,Mill 1,9\nFlange,3,Mill 2,9\n",
    "setups": "machine,from,to,duration\nLathe,Shaft,Flange,30\nLathe,Flange,Shaft,45\n",
    "shifts": "day,start,end\nMon-Fri,06:00,14:00\n",
}


def small_shop(folder, orders=ORDERS, **tables):
    """The files of a made-up shop."""
    rows = "".join(f"{name},{','.join(map(str, fields))}\n" for name, fields in orders.items())
    folder = Path(tempfile.mkdtemp(dir=folder))
    for name, text in (TABLES | {"orders": f"order,customer,product,quantity,due,weight\n{rows}"} | tables).items():
        (folder / f"{name}.csv").write_text(text)
    return sorted(folder.iterdir())


def busy_shop(folder):
    """With enough orders that ending early and keeping due dates conflict."""
    orders = {
        f"O{n}": ("", ("Shaft", "Flange")[n % 2], 2 + n * 7 % 5, f"2027-03-0{1 + n * 3 % 4}", 1 + n % 3)
        for n in range(24)
    }
    return small_shop(folder, orders)


def scheduled_in(workbook):
    """Each step's machine, start and end on a workbook's sheet of the whole schedule."""
    header, *rows = openpyxl.load_workbook(io.BytesIO(workbook))["Schedule"].values
    rows = (dict(zip(header, row, strict=True)) for row in rows)
    return {(row["job"], str(row["step"])): (row["machine"], row["start"], row["end"]) for row in rows}
