"""pip builds a wheel from this tree, which works with nothing of the tree or its build."""

import importlib.util
import os
import re
import subprocess
import sys
import zipfile

import pytest
from harness import BUILD, ROOT, blocks
from python_federates import SCRIPTS, needs_package

pytestmark = [
    needs_package,
    pytest.mark.skipif(
        not importlib.util.find_spec("scikit_build_core"), reason="needs scikit-build-core"
    ),
]


def cached(name):
    return re.search(rf"(?m)^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())[1]


def pip(*words):
    # With this build's tools and pybind11, the commands are this build's, whose objects then serve.
    tools = {"CMAKE_EXECUTABLE": "COMMAND", "CC": "C_COMPILER", "CXX": "CXX_COMPILER"}
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            "--disable-pip-version-check",
            *words,
            "--no-index",
            "--no-deps",
        ],
        env=os.environ | {name: cached(f"CMAKE_{key}") for name, key in tools.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=1200,
    )
    print(done.stdout)
    assert done.returncode == 0


def build_wheel(folder):
    launcher = f"{sys.executable};-IS;{SCRIPTS / 'reuse_objects.py'};{BUILD}"
    defines = {f"CMAKE_{language}_COMPILER_LAUNCHER": launcher for language in ("C", "CXX")}
    defines["pybind11_DIR"] = cached("pybind11_DIR")
    settings = [f"--config-settings=cmake.define.{key}={value}" for key, value in defines.items()]
    pip("wheel", ROOT, "--verbose", "--no-build-isolation", "--wheel-dir", folder, *settings)
    (wheel,) = folder.iterdir()
    return wheel


def test_pip_installs_the_package_the_command_and_the_adapters(lab, tmp_path):
    wheel, venv = build_wheel(tmp_path / "wheels"), tmp_path / "venv"
    with zipfile.ZipFile(wheel) as archive:
        files = set(archive.namelist())
    adapters = {
        f"tactus-{kind}" for kind in ("stdio", "fmu", "player", "recorder", "sumo", "spice")
    }
    programs = {"tactus"} | {name for name in adapters if (BUILD / "bin" / name).exists()}
    assert {file.removeprefix("tactus/bin/") for file in files if "/bin/" in file} == programs
    assert {"tactus/py.typed", "tactus/_native.pyi", "tactus/lib/libtactus.so.0"} <= files

    lab.spawn(sys.executable, "-m", "venv", "--without-pip", venv).wait()
    pip("--python", venv / "bin" / "python", "install", wheel)
    for program in programs:
        (file,) = venv.glob(f"lib/*/site-packages/tactus/bin/{program}")
        libraries = lab.spawn("ldd", file).wait().stdout
        assert "not found" not in libraries and str(BUILD) not in libraries

    # The environment is not active, and the first python3 on PATH lacks the package.
    environment = {"PATH": "/usr/bin:/bin", "PYTHONPATH": ""}
    command = venv / "bin" / "tactus"
    version = lab.spawn(command, "--version", env=environment).wait().stdout.split()[1]
    assert wheel.name.startswith(f"tactus-{version}-")
    (lab.folder / "source.py").write_text(blocks("docs/python.md", "python")[0])
    lab.federate("source", command=["python3", "source.py"])
    lab.stdio("sink", inputs={"job": "source.job"})
    run = lab.spawn(command, "run", lab.file, "--json", env=environment).wait()
    assert run["stats"]["events"] == 10
    study = "import tactus; print(tactus.run('federation.toml').time)"
    assert (
        lab.spawn(venv / "bin" / "python", "-c", study, env=environment).wait().stdout == "10.0\n"
    )
