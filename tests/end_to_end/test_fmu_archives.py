"""Archives that are refused, those that are merely odd, and what is left after a kill."""

import os
import signal
import stat
import struct
import zipfile

import pytest
from fmus import PLATFORMS, contents, needs_adapter, pack
from harness import wait_until

pytestmark = needs_adapter

XML = "modelDescription.xml"
LINUX = f"binaries/{PLATFORMS[3]}/model.so"


def use(lab, entries, **keys):
    lab.federate("model", kind="fmu", file="model.fmu", **keys)
    lab.federation(until=1, measures={"x": "model.x"})
    return pack(lab.folder / "model.fmu", entries)


def refused(lab, *phrases):
    lab.run(status=2).says('federate "model": model.fmu: ', *phrases)


@pytest.mark.parametrize(
    "name", ["../out", "resources/../../out", "..\\out", "C:/out", "{top}/out"]
)
def test_a_path_that_leaves_the_folder(lab, name):
    name = name.format(top=lab.folder.parent)
    use(lab, contents("Dahlquist", 3) | {name: "x"})
    refused(lab, f'"{name}" leaves the FMU\'s folder')
    assert not list(lab.folder.parent.rglob("out"))


def test_a_link(lab):
    link = zipfile.ZipInfo("resources")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    use(lab, contents("Dahlquist", 3) | {link: str(lab.folder), "resources/out": "x"})
    refused(lab, '"resources" is a link')


def test_a_size_past_the_limit_or_past_what_is_stated(lab):
    entries = contents("Dahlquist", 3) | {"resources/zeros": bytes(2_000_000)}
    file = use(lab, entries, options={"max_megabytes": 1})
    refused(lab, "unpacks to 3 MB, and the limit is 1 MB", "options.max_megabytes")
    sizes = [struct.pack("<I", size) for size in (2_000_000, 10)]
    file.write_bytes(file.read_bytes().replace(*sizes))
    refused(lab, '"resources/zeros" cannot be unpacked')


@pytest.mark.parametrize(
    ("old", "new", "phrase"),
    [
        ("<CoSimulation", "<ModelExchange", "only model exchange. Export it for co-simulation"),
        ('fmiVersion="3.0"', 'fmiVersion="1.0"', "it is for FMI 1.0"),
        ("</LogCategories>", "</Log>", f"{XML}:13: the XML is broken"),
        ('stepSize="0.1"', 'stepSize="0,1"', f'{XML}:14: stepSize="0,1" is not a number'),
        ('name="k"', 'name="x"', 'two variables are called "x"'),
        ('Identifier="model"', 'Identifier="../model"', "must be a name, and not a path"),
        ('Token="Dahlquist"', 'Token="other"', "instantiation returned Error"),
    ],
)
def test_a_description_that_cannot_be_used(lab, old, new, phrase):
    entries = contents("Dahlquist", 3)
    use(lab, entries | {XML: entries[XML].replace(old, new)})
    refused(lab, phrase)


def test_what_is_missing_or_broken_is_named(lab):
    entries = contents("Dahlquist", 3)
    use(lab, {XML: entries[XML], "binaries/x86_64-windows/model.dll": "MZ"})
    refused(lab, f"no binary for this platform, {LINUX}. It has binaries for x86_64-windows")
    use(lab, entries | {LINUX: "not a library"})
    refused(lab, "its binary cannot be loaded: model.so")
    file = use(lab, {f"model/{name}": data for name, data in entries.items()})
    refused(lab, f'no {XML} at its top, but "model/{XML}"')
    file.write_bytes(file.read_bytes()[:500])
    refused(lab, "cannot be read as a zip archive")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_archive_as_windows_writes_it(lab, encoding):
    entries = contents("Dahlquist", 3)
    text = entries[XML].replace("\n", "\r\n").encode(encoding)
    use(lab, {XML: text, "binaries\\": "", LINUX.replace("/", "\\"): entries[LINUX]})
    assert lab.run()["measures"]["x"] == pytest.approx(0.9**10)


def stuck(lab, trouble, resources=True):
    """Starts a run whose FMU stands still in a step. Returns it, and the FMU's process id."""
    entries = contents("Tank", 3) | ({"resources/table.txt": "1"} if resources else {})
    use(lab, entries, step=1, params={"trouble": trouble, "mark": 1})
    return lab.start(), lab.reached("model")


def unpacked(lab):
    return list(lab.folder.parent.glob("tmp/tactus-fmu-*"))


@pytest.mark.parametrize(
    ("victim", "trouble"), [("fmu", "hang"), ("tactus", "hang"), ("tactus", "deaf")]
)
def test_nothing_unpacked_outlasts_a_kill(lab, victim, trouble):
    run, pid = stuck(lab, trouble)
    assert unpacked(lab)
    os.kill(pid if victim == "fmu" else run.pid, signal.SIGKILL)
    lab.await_no_process()
    assert not unpacked(lab)


def test_what_a_killed_janitor_leaves_goes_with_the_next_run(lab):
    run, pid = stuck(lab, "hang")
    os.kill(lab.process_named("tactus-janitor"), signal.SIGKILL)
    wait_until(lambda: "tactus-janitor" not in lab.processes().values(), "the janitor's end")
    os.kill(pid, signal.SIGKILL)
    run.wait(1)
    assert unpacked(lab)
    use(lab, contents("Dahlquist", 3))
    lab.run()
    assert not unpacked(lab)


def test_an_fmu_that_is_only_a_binary_keeps_no_files_while_it_runs(lab):
    run, pid = stuck(lab, "hang", resources=False)
    assert not unpacked(lab)
    os.kill(pid, signal.SIGKILL)
    run.wait(1)
