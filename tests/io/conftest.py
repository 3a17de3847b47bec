import pytest
from sheets import write_source

import paretoshop


@pytest.fixture
def examine(tmp_path):
    return lambda source, **options: paretoshop.examine(write_source(tmp_path / "shop", source), **options)
