"""What the tests of the Python package share."""

import sys
import textwrap

import pytest
from harness import BUILD, ROOT

SCRIPTS = ROOT / "tests" / "adapters" / "python"
ENVIRONMENT = {"PYTHONPATH": str(BUILD / "python")}

needs_package = pytest.mark.skipif(
    not list((BUILD / "python" / "tactus").glob("_native*.so")),
    reason="the Python package needs pybind11, Python's headers, and a build with no sanitizer",
)

# `reach` and `hold` are the other halves of Lab.reached and Lab.release.
PRELUDE = f"""\
import os, sys, time
sys.path.insert(0, {str(BUILD / "python")!r})
import tactus
def reach(point):
    with open(point + ".reached", "w") as file: file.write(str(os.getpid()))
def await_file(name):
    while not os.path.exists(name): time.sleep(0.003)
def hold(point):
    reach(point)
    await_file(point + ".released")
"""


def script(lab, name, source):
    """The command that runs `source`, in which `tactus` is imported."""
    (lab.folder / f"{name}.py").write_text(PRELUDE + textwrap.dedent(source))
    return [sys.executable, f"{name}.py"]


def federate(lab, name, source, **keys):
    lab.federate(name, command=script(lab, name, source), **keys)


def printed(lab, source):
    """The standard output of a script that must succeed."""
    return lab.spawn(*script(lab, "script", source)).wait().stdout
