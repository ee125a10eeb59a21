"""Who may listen where, and who may join with which key."""

import shlex
import signal
from pathlib import Path

import pytest
from harness import DEADLINE, HERE, ROOT, blocks
from test_hla_runs import plant  # noqa: F401

EVERYWHERE = "tcp://0.0.0.0:0"


@pytest.fixture
def keys(lab):
    """Two federates with keys. "a" stands at 3 s until it is released. The run has 18 events."""
    lab.native("a", "ticker", "compute", inputs={"x": "b.x"}, lookahead=1)
    lab.native("b", "ticker", "tick", inputs={"x": "a.x"}, lookahead=1)
    lab.federation(until=10)
    lab.tactus("keys", lab.file, "--out", "keys").wait()
    return lab.folder / "keys"


def by_loopback(rti):
    return rti.address.replace("0.0.0.0", "127.0.0.1")


def finish(lab, rti, *words):
    lab.release("a")
    for join in [lab.join(name, by_loopback(rti), *words) for name in "ab"]:
        join.wait()
    assert (rti.wait().ending, rti["stats"]["events"]) == (("until", 10), 18)


def test_each_gets_a_private_file_and_none_is_overwritten(lab, keys):
    before = {file.name: file.read_text() for file in keys.iterdir()}
    assert sorted(before) == ["federate-a.key", "federate-b.key", "rti.key"]
    assert {file.stat().st_mode & 0o777 for file in keys.iterdir()} == {0o600}
    (keys / "federate-a.key").unlink()
    del before["federate-a.key"]
    assert "never overwritten" in lab.tactus("keys", lab.file, "--out", keys).wait(2).stderr
    assert {file.name: file.read_text() for file in keys.iterdir()} == before


@pytest.mark.parametrize("address", [EVERYWHERE, "tcp://*:0", "tcp://[::]:0"])
def test_an_open_address_needs_keys_or_insecure(lab, keys, address):
    lab.rti(listen=address).wait(2).says("--keys", "--insecure")
    assert "--insecure" in lab.tactus("rti", "--listen", address).wait(2).stderr
    assert not (lab.folder / "runs").exists()


def test_the_same_holds_for_resume(lab, keys):
    lab.release("a")
    lab.run("--set", "federation.journal=true", "--out", "first")
    assert "--insecure" in lab.tactus("resume", "first", "--listen", EVERYWHERE).wait(2).stderr


def test_insecure_lets_anybody_join(lab, keys):
    finish(lab, lab.rti("--insecure", listen=EVERYWHERE))


@pytest.mark.parametrize("setting", ["federation.routing=direct", "federation.journal=true"])
def test_keys_work_and_reach_no_output_result_or_command_line(lab, keys, setting):
    for file in keys.iterdir():
        file.chmod(0o444)
    rti = lab.rti("--keys", keys / "rti.key", "--set", setting, listen=EVERYWHERE)
    a = lab.join("a", by_loopback(rti), "--keys", "keys")
    own = str(keys / "federate-b.key")
    b = lab.by_hand(lab.program("ticker"), "b", by_loopback(rti), TACTUS_KEYS=own)
    lab.reached("a")
    seen = [
        Path(f"/proc/{pid}/{part}").read_bytes()
        for pid in lab.processes()
        for part in ("cmdline", "environ")
    ]
    lab.release("a")
    seen += [(each.wait().stdout + each.stderr).encode() for each in (rti, a, b)]
    assert rti["stats"]["events"] == 18
    seen += [file.read_bytes() for file in (lab.folder / "runs").rglob("*") if file.is_file()]
    for file in keys.iterdir():
        for line in file.read_text().splitlines()[1:]:
            digits = line.split()[2]
            assert not any(
                digits.encode() in each or bytes.fromhex(digits) in each for each in seen
            )


@pytest.mark.parametrize("flaw", ["no key", "another set", "unknown key", "another's key"])
def test_a_wrong_key_is_told_on_both_sides_and_harms_nobody(lab, keys, flaw):
    lab.tactus("keys", lab.file, "--out", "other").wait()
    other = lab.folder / "other" / "federate-a.key"
    if flaw == "unknown key":
        true_rti = (keys / "rti.key").read_text().splitlines()[-1]
        other.write_text("\n".join([*other.read_text().splitlines()[:-1], true_rti]))
    key, told, logged = {
        "no key": ("", "it asks for a key", "it has no key"),
        "another's key": (keys / "federate-b.key", *2 * ['may not join as "a"']),
    }.get(flaw, (other, 'does not take the key of "federate-a"', "one of another set"))
    rti = lab.rti("--keys", keys)
    stranger = lab.by_hand(lab.program("ticker"), "a", rti.address, TACTUS_KEYS=str(key))
    assert told in stranger.wait(1, DEADLINE).stderr
    assert logged in rti.await_line("Turned a ")
    finish(lab, rti, "--keys", keys)


def test_a_launcher_cannot_pose_as_another_by_relabelling_its_key(lab, keys):
    text = (keys / "federate-b.key").read_text()
    swapped = text.replace("federate-a", "federate-c").replace("federate-b", "federate-a")
    (lab.folder / "forged.key").write_text(swapped)
    rti = lab.rti("--keys", keys)
    forger = lab.join("a", rti.address, "--keys", "forged.key").wait(1)
    assert 'the key of "federate-b", which may not join as "a"' in forger.stderr
    finish(lab, rti, "--keys", keys)


def test_a_federate_with_a_key_does_not_join_an_rti_without(lab, keys):
    rti = lab.rti()
    assert "it has no keys" in lab.join("a", rti.address, "--keys", keys).wait(1, DEADLINE).stderr
    assert "no --keys" in rti.await_line("Turned a ")
    finish(lab, rti)


def test_a_bad_file_is_named_and_not_quoted(lab, keys):
    lines = (keys / "rti.key").read_text().splitlines()
    for text, cause in [
        ("hello", "bad.key:1: this is not"),
        ("tactus-keys 2", "another version"),
        ("\n".join([lines[0], lines[1][:-1]]), "bad.key:2: this line is damaged"),
        ("\n".join(lines[:2]), "missing"),
        ((keys / "federate-a.key").read_text(), 'is the key of "federate-a"'),
    ]:
        (lab.folder / "bad.key").write_text(text)
        rti = lab.rti("--keys", "bad.key").wait(2).says(cause)
        assert lines[1][-20:-2] not in rti.stderr
    lab.rti("--keys", "absent").wait(2).says("cannot read absent")


def test_keys_of_the_first_version_still_work(lab, keys):
    old = HERE / "fixtures" / "keys-1"
    finish(lab, lab.rti("--keys", old), "--keys", old)


def test_hla_programs_join_a_run_with_keys(lab, plant):  # noqa: F811
    plant("a", tanks=1, rate=2)
    lab.federation(until=5, measures={"level": "sum(Tank.Level)"})
    lab.tactus("keys", lab.file, "--out", "keys").wait()
    rti = lab.rti("--keys", "keys")
    lab.join("a", rti.address, "--keys", "keys").wait()
    assert rti.wait()["measures"] == {"level": 10}


def test_an_rti_with_no_file_takes_keys_made_for_names(lab, plant):  # noqa: F811
    lab.tactus("keys", "--names", "a,b", "--out", "keys").wait()
    words = ("keys", "--names", "a", "--out", "x", "--set", "a.count=2")
    assert "--set needs a federation file" in lab.tactus(*words).wait(2).stderr
    assert '"../a"' in lab.tactus("keys", "--names", "../a", "--out", "x").wait(2).stderr
    rti = lab.tactus("rti", "--listen", EVERYWHERE, "--keys", "keys", "--heartbeat-timeout", 0)
    native = lab.by_hand(lab.program("ticker"), "a", by_loopback(rti), TACTUS_KEYS="keys")
    assert "serves only HLA federates" in native.wait(1).stderr
    place = {"TACTUS_RTI": by_loopback(rti)}
    words = lab.program("hla"), "named=1"
    poser = lab.spawn(*words, env=place | {"TACTUS_KEYS": "keys/federate-b.key"})
    assert 'may not join as "a"' in rti.await_line("Turned a federate away")
    assert poser.popen.wait(DEADLINE) != 0
    lab.spawn(*words, "until=2", env=place | {"TACTUS_KEYS": "keys/federate-a.key"}).wait()
    rti.popen.send_signal(signal.SIGTERM)
    rti.wait(128 + signal.SIGTERM)


def test_the_commands_of_the_manual_run(lab):
    (lab.folder / "federates").symlink_to(ROOT / "federates")
    make, host, join = (
        shlex.split(line, comments=True)[1:]
        for line in blocks("docs/network.md", "sh")[0].splitlines()
    )
    lab.tactus(*make).wait()
    rti = lab.tactus(*(word.replace(":5555", ":0") for word in host))
    lab.tactus(*(by_loopback(rti) if ":5555" in word else word for word in join)).wait()
    rti.wait()


def test_in_a_run_too_an_hla_program_joins_only_under_the_name_of_its_key(lab, plant):  # noqa: F811
    plant("b", named=1)
    lab.federation(until=5)
    lab.tactus("keys", lab.file, "--out", "keys").wait()
    rti = lab.rti("--keys", "keys")
    join = lab.join("b", rti.address, "--keys", "keys")
    rti.wait(1).says('may not join as "a"')
    join.wait(1)
