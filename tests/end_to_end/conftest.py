"""Gives each test a Lab, and checks afterwards that its runs have left nothing behind."""

import pytest

pytest.register_assert_rewrite("chain", "containers", "harness")

from browser import browser  # noqa: E402, F401
from containers import package  # noqa: E402, F401
from harness import PROTOCOLS, Lab, Terminal  # noqa: E402


@pytest.fixture
def lab(tmp_path):
    lab = Lab(tmp_path)
    yield lab
    lab.close()


@pytest.fixture(params=PROTOCOLS)
def sync(request):
    return request.param


@pytest.fixture
def terminal():
    terminal = Terminal()
    yield terminal
    terminal.close()
