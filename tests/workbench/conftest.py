import pytest
from calling import MONDAY, Client, Planner, small_shop

ITERATIONS = 3000


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """One workbench for a file's tests, each of which has a shop of its own in it."""
    pytest.importorskip("starlette")
    from paretoshop.workbench import running

    with running(home := tmp_path_factory.mktemp("workbench"), iterations=ITERATIONS) as address:
        client = Client(address)
        client.home = home
        yield client


@pytest.fixture
def planner(client, tmp_path):
    """The small shop on Monday morning, with Plan 1 in force."""
    return Planner.with_first_plan(client, client.upload(*small_shop(tmp_path)), MONDAY)
