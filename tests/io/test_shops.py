import contextlib
import csv

import pytest
from helpers import data, shops
from hypothesis import given
from hypothesis import strategies as st
from paretoshop.io.operations import format_operations

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.model import InputError, Job, Shop, lower_bounds

PLANT = {"families": 3, "shifts": "one"}
HEADER = "job,step,machine,duration,due\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("shops") / "shop.txt"

    def read(text, **options):
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return paretoshop.read(path, **options)

    return read


def steps(shop):
    return [[dict(step.options) for step in job.routes[0].steps] for job in shop.jobs]


@given(shop=shops())
def test_write_then_read_is_the_identity(read, shop):
    assert read(format_operations(shop)).jobs == shop.jobs


@pytest.mark.parametrize("name", ["=1+1", "-x", "'=y", "@z", "007", 'a,"b"', "工作"])
def test_names_stay_text(read, name):
    text = format_operations(Shop([Job.of(name, [{name: 1}])]))
    assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(text.splitlines()) for cell in row)
    assert read(text).jobs == (Job.of(name, [{name: 1}]),)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_steps_sort_as_numbers_in_any_encoding(read, encoding):
    shop = read((HEADER + "é,100,C,3,\né,20,B,2,9\né,3,A,1,\n").replace("\n", "\r\n").encode(encoding))
    assert (steps(shop), shop.jobs[0].due, shop.jobs[0].name) == ([[{"A": 1}, {"B": 2}, {"C": 3}]], 9, "é")


def test_job_shop_text_with_comments_revisits_and_unequal_jobs(read):
    assert steps(read("# note\n2 2\n0 5 1 6 0 7\n1 8 # more\n")) == [[{"M1": 5}, {"M2": 6}, {"M1": 7}], [{"M2": 8}]]


@pytest.mark.parametrize(
    "text", ["1 2 1.5\n2 2 1 5 2 6 1 2 7\n", "1 2\n2 2 1 5 2 6 1 2 7\n", "1 2\n2 2 0 5 1 6 1 1 7\n"]
)
def test_fjsplib_variants(read, text):
    assert steps(read(text)) == [[{"M1": 5, "M2": 6}, {"M2": 7}]]


def test_an_ambiguous_layout_asks_for_the_format(read):
    text = "1 4\n1 1 2 3\n"
    with pytest.raises(InputError, match="--format"):
        read(text)
    assert steps(read(text, format="fjsplib")) == [[{"M2": 3}]]
    assert steps(read(text, format="jobshop")) == [[{"M2": 1}, {"M3": 3}]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "a,,X,1,\n", "row 2: job 'a' has no step"),
        (HEADER + "a,1,,1,\n", "row 2: job 'a' has no machine"),
        (HEADER + "a,1,X,-1,\n", "row 2: duration is -1"),
        (HEADER + "a,1,X,nan,\n", "row 2: duration is 'nan'"),
        (HEADER + "a,1,X,1,5\na,2,X,1,6\n", "row 3: job 'a' has due 6 here and 5 in row 2"),
        (HEADER + "a,1,X,1,5\na,2,X", "row 3: 3 cells"),
        (HEADER + "a,1,X,1,\na,1,X,2,\n", "row 3.*twice"),
        ("job,step\na,1\n", "no column 'machine'"),
        ("3 2\n0 5 1 6\n", "line 1 announces 3 jobs"),
        ("2000000000 2\n0 5 1 6\n", "announces 2000000000 jobs"),
        ("1 2\n0 5 1\n", "line 2: machine 1 has no duration"),
        ("1 2 1\n0\n", "line 2: job 'J1' has no step"),
        ("1 2 1\n1 0\n", "line 2: step 1 has no machine"),
        ("", "empty"),
    ],
)
def test_bad_files_name_the_place(read, text, message):
    with pytest.raises(InputError, match="shop.txt.*" + message):
        read(text)


@pytest.mark.filterwarnings("ignore")
@given(
    st.sampled_from([HEADER + "a,1,X,1,5\n", "1 2 1\n1 1 1 5\n", "1 1\n0 5\n"]),
    st.integers(0, 40),
    st.binary(max_size=4),
)
def test_mangled_bytes_give_a_shop_or_an_input_error(read, text, position, noise):
    with contextlib.suppress(InputError):
        assert read(text.encode()[:position] + noise + text.encode()[position + 1 :]).jobs


def test_public_job_shops_read_and_agree_with_their_best_known_makespans():
    rows = [row for row in csv.DictReader(data("best-known.csv").open()) if not row["file"].startswith("flowshop")]
    best = {data(row["file"]): float(row["makespan"]) for row in rows if row["makespan"]}
    paths = [path for folder in ("jobshop", "flexible") for path in data(folder).rglob("*.txt")]
    assert len(paths) > 400
    for path in sorted(paths)[::4]:
        shop = paretoshop.read(path)
        assert [len(shop.jobs), len(shop.machines)] == list(map(int, path.read_text().split()[:2])), path
        assert lower_bounds(shop)["makespan"] <= best.get(path, float("inf")), path


@pytest.mark.parametrize(
    ("layout", "plain", "instance"),
    [
        ("ft10-with-comments", "jobshop/ft10.txt", None),
        ("mk01-machines-from-zero.txt", "flexible/brandimarte/mk01.txt", None),
        ("ta001-as-pairs.txt", "flowshop/tai20_5.txt", 1),
    ],
)
def test_layouts_of_one_shop_agree(layout, plain, instance):
    assert steps(paretoshop.read(data("layouts/" + layout))) == steps(paretoshop.read(data(plain), instance=instance))


def test_or_library_instances_by_name_and_number():
    path = data("layouts/orlib-flowshop1.txt")
    shop = paretoshop.read(path, instance="car2")
    assert (len(shop.jobs), len(shop.machines), shop) == (13, 4, paretoshop.read(path, instance=2))
    with pytest.raises(InputError, match="--instance.*car1"):
        paretoshop.read(path)


@pytest.mark.parametrize("name", ["tai20_5.txt", "tai50_20.txt"])
def test_taillards_seeds_give_back_his_matrices(name):
    path = data("flowshop/" + name)
    headers = [line.split() for line in path.read_text().splitlines() if len(line.split()) == 5]
    assert len(headers) == 10
    for number, header in enumerate(headers, 1):
        assert generate("flow-shop", *map(int, header[:3])).jobs == paretoshop.read(path, instance=number).jobs


@pytest.mark.parametrize("header", ["2 3", "2\n3"])
def test_a_flow_shop_with_setups(read, header):
    shop = read(header + "\n1 2 3\n4 5 6\n0 7\n8 0\n0 9\n10 0\n0 11\n12 0\n")
    assert (shop.problem, [job.work for job in shop.jobs]) == ("flow-shop", [6, 15])
    assert (shop.setup("M1", "J1", "J2"), shop.setup("M3", "J2", "J1"), shop.setup("M2", "", "J1")) == (7, 12, 0)
    with pytest.raises(InputError, match="cut off"):
        read(header + "\n1 2 3\n4 5 6\n0 7\n8 0\n")


def test_made_up_shifts_and_changeovers():
    plain, shop = (generate("machine-shop", 9, 6, due_dates="vilcot", **more) for more in ({}, PLANT))
    assert [job.routes for job in shop.jobs] == [job.routes for job in plain.jobs]
    assert shop.calendar("M1").stops[4] == (4 * 1440 + 480, 7 * 1440)
    assert [shop.working_time("M1", 0, job.due) for job in shop.jobs] == [job.due for job in plain.jobs]
    assert len(shop.setups) == 6 * 3 * 3
