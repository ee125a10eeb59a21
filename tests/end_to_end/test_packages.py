"""Tactus works once it is installed, and the projects that it makes build against it."""

import os
import re
import shutil

import pytest
from containers import BUILD_LIMIT, base_image, docker, needs_docker
from harness import BUILD, ROOT, blocks
from heating import assert_is_right
from python_federates import ENVIRONMENT, needs_package

RUN = ("run", "federation.toml", "--json")


@pytest.mark.parametrize("template", ["stdio", pytest.param("python", marks=needs_package)])
def test_a_new_project_runs(lab, template):
    lab.tactus("new", template, "my plant").wait()
    assert_is_right(lab.tactus(*RUN, cwd="my plant", env=ENVIRONMENT).wait().stdout)


def test_new_overwrites_nothing(lab):
    lab.file.write_text("mine")
    assert "federation.toml exists" in lab.tactus("new", "stdio", ".").wait(2).stderr
    assert [(file.name, file.read_text()) for file in lab.folder.iterdir()] == [
        ("federation.toml", "mine")
    ]


def test_the_steps_that_new_prints_work_with_a_build_folder(lab):
    steps = lab.tactus("new", "cpp", "my plant").wait().stderr.partition("\n")[2]
    path = {"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}
    run = lab.spawn("sh", "-ec", steps.rstrip() + " --json", env=path).wait(limit=BUILD_LIMIT)
    assert_is_right(run.stdout)


def test_no_program_looks_for_libraries_in_the_current_folder(lab):
    found = [*(BUILD / "bin").iterdir(), *BUILD.glob("lib/*.so"), *BUILD.glob("python/*/*.so")]
    listing = lab.spawn("readelf", "--dynamic", *found).wait().stdout
    paths = re.findall(r"Library r\w*path: \[(.*)\]", listing)
    assert paths
    assert all(entry.startswith(("/", "$ORIGIN")) for each in paths for entry in each.split(":"))


@needs_package
def test_an_installation_can_be_moved(lab):
    lab.spawn("cmake", "--install", BUILD, "--prefix", lab.folder / "first").wait()
    prefix = (lab.folder / "first").rename(lab.folder / "second")
    tactus = prefix / "bin" / "tactus"
    for program in (prefix / "libexec" / "tactus").iterdir():
        libraries = lab.spawn("ldd", program).wait().stdout
        assert "not found" not in libraries and str(BUILD) not in libraries
    for example in ("tank", "fmu", "aircraft"):
        file = prefix / "share" / "tactus" / "federates" / example / "federation.toml"
        lab.spawn(tactus, "run", file).wait()

    lab.spawn(tactus, "new", "cpp", "plant").wait()
    build = "mkdir build; for name in room heater; do"
    build += " c++ -std=c++17 $name.cpp -o build/$name $(pkg-config --cflags --libs tactus); done"
    env = {"PKG_CONFIG_PATH": str(prefix / "lib" / "pkgconfig")}
    lab.spawn("sh", "-ec", build, cwd="plant", env=env).wait(limit=BUILD_LIMIT)
    assert_is_right(lab.spawn(tactus, *RUN, cwd="plant").wait().stdout)

    shutil.copy(ROOT / "tests" / "hla" / "leaver.cpp", lab.folder)
    build = "c++ -std=c++11 -w leaver.cpp $(pkg-config --cflags --libs tactus-hla)"
    lab.spawn("sh", "-ec", build, env=env).wait(limit=BUILD_LIMIT)

    (packages,) = prefix.glob("lib/python*/dist-packages")
    study = "import tactus; print(tactus.run('plant/federation.toml').status)"
    run = lab.spawn("python3", "-c", study, env={"PYTHONPATH": str(packages)})
    assert run.wait().stdout == "stopped\n"


@needs_docker
def test_the_debian_package_runs_an_example_in_a_clean_container(package):
    script = """
        apt-get update -qq && apt-get install -y -qq /tactus.deb >/dev/null
        useradd --create-home user
        su --login user --command '
            tactus run /usr/share/tactus/federates/torus/federation.toml &&
            tactus new python plant && tactus run plant/federation.toml --json'
        """
    options = ("--rm", f"--volume={package}:/tactus.deb:ro", "--env=DEBIAN_FRONTEND=noninteractive")
    output = docker("run", *options, base_image(), "sh", "-ec", script, limit=BUILD_LIMIT)
    assert blocks("README.md", "text")[0] in output
    assert_is_right(output)
