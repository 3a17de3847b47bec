import shutil

import pytest
from helpers import FLOW_LINE, PRINT_SHOP
from hypothesis import HealthCheck, settings

import paretoshop

settings.register_profile(
    "quick", max_examples=30, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def print_shop():
    return paretoshop.read(PRINT_SHOP)


@pytest.fixture(scope="session")
def flow_line():
    return paretoshop.read(FLOW_LINE)


@pytest.fixture(scope="session")
def print_front(print_shop):
    return paretoshop.explore(print_shop, iterations=200_000, seed=1)


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))
