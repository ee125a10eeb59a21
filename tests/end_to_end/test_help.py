"""Completion, the manual page and the schema agree with the command."""

import json
import re
import shlex
import shutil
import subprocess
import tomllib

import jsonschema
import pytest
from harness import BUILD, ROOT, TACTUS, blocks, bundled, needs, toml, wait_until

SCHEMA = json.loads(subprocess.check_output([TACTUS, "schema"]))
FILES = sorted(ROOT.glob("[der]*/**/*.toml")) + sorted(ROOT.glob("federates/*/*.toml"))
TANK = str(bundled("tank"))
COMPLETIONS = [
    ("ve", ["verify"]),
    ("deploy ", ["compose", "kubernetes", "slurm"]),
    ("deploy slurm --re", ["--replications"]),
    ("run --sync s", ["sequential", "stepped", "superstep"]),
    (f"join --set a=b {TANK} ", ["pump", "tank"]),
    (f"run {TANK} --set tank.look", ["tank.lookahead="]),
    ("new p", ["python"]),
    ("watch pl", []),
    ("run --seed pl", []),
]


@pytest.fixture
def path(lab):
    lab.folder.joinpath("plant.toml").touch()
    return {"PATH": f"{BUILD / 'bin'}:/usr/bin:/bin", "HOME": str(lab.folder.parent)}


@pytest.mark.parametrize(("typed", "expected"), COMPLETIONS)
def test_bash_completes(lab, path, typed, expected):
    script = f"""source <(tactus completion bash)
        COMP_LINE={shlex.quote("tactus " + typed)}; COMP_POINT=${{#COMP_LINE}}
        $(complete -p tactus | grep -o '_tactus') tactus; echo "${{COMPREPLY[@]}}" """
    assert sorted(lab.spawn("bash", "-c", script, env=path).wait().stdout.split()) == expected


@pytest.mark.parametrize(
    ("typed", "status"),
    [("run pl", 0), ("fom a pl", 0), ("watch a.x pl", 0), ("watch pl", 1), ("step --by pl", 1)],
)
def test_shells_are_told_where_a_file_fits(lab, typed, status):
    assert lab.tactus("--complete", *typed.split()).wait(status).stdout == ""


@needs(shutil.which("fish"), "fish")
@pytest.mark.parametrize(("typed", "expected"), [*COMPLETIONS, ("run pl", ["plant.toml"])])
def test_fish_completes(lab, path, typed, expected):
    script = f"tactus completion fish | source; complete -C {shlex.quote('tactus ' + typed)}"
    run = lab.spawn("fish", "--no-config", "-c", script, env=path | {"TMPDIR": path["HOME"]})
    assert sorted(run.wait().stdout.split()) == expected


@needs(shutil.which("zsh"), "zsh")
def test_zsh_completes_at_a_terminal(lab, path, terminal):
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal.device)
    shell = lab.spawn("zsh", "-fi", env=path | {"TERM": "xterm"}, **streams)
    terminal.type(
        "autoload compinit; compinit -uD; source <(tactus completion zsh); echo $((6*7))\n"
    )
    terminal.await_text("42")
    terminal.type("tactus chec\tpl\t--syn\ttimew\t; fc -ln -1; exit\n")
    wait_until(lambda: terminal.text and not shell.running(), "the shell's end")
    assert "plant.toml: the file is empty" in terminal.text


@needs(shutil.which("groff"), "groff")
def test_the_manual_page_has_every_verb_option_and_key(lab):
    (lab.folder / "page").write_text(lab.tactus("manual").wait().stdout)
    page = lab.spawn("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0", "page").wait()
    assert page.stderr == ""
    verbs = re.findall(r"(?m)^  ([a-z]+) ", lab.tactus("--help").wait().stdout)
    assert {"run", "node", "deploy"} < set(verbs)
    for verb in verbs:
        assert f"tactus {verb}" in page.stdout
        assert f"`tactus {verb}" in (ROOT / "docs" / "command.md").read_text()
        for option in re.findall(r"(?m)^  (--[a-z-]+)", lab.tactus(verb, "--help").wait().stdout):
            assert option in page.stdout
    assert "--listen tcp://HOST:PORT" in page.stdout and "heartbeat_timeout" in page.stdout


def test_the_schema_passes_every_file_that_comes_with_tactus():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    texts = [file.read_text() for file in FILES] + blocks("docs/federation-file.md", "toml")
    assert len(texts) > 40
    for text in texts:
        jsonschema.validate(json.loads(json.dumps(tomllib.loads(text), default=str)), SCHEMA)


@pytest.mark.parametrize(("count", "valid"), [(0, False), (1, True), (10**4, True), (10001, False)])
def test_the_schema_knows_the_range_of_an_integer(count, valid):
    document = {"federate": [{"name": "a", "count": count}]}
    assert jsonschema.Draft7Validator(SCHEMA).is_valid(document) == valid


def tables():
    for name, table in SCHEMA["properties"].items():
        if keys := table.get("items", table).get("properties"):
            yield pytest.param(name, keys, id=name)


@pytest.mark.parametrize(("table", "keys"), list(tables()))
def test_the_reader_refuses_what_the_schema_refuses_and_the_manual_has_every_key(lab, table, keys):
    page = (ROOT / "docs" / "federation-file.md").read_text()
    document = {
        "federate": [{"name": "a", "step": 1, "inputs": {"x": "b.x"}}, {"name": "b"}],
        "link": [{"from": "b", "to": "a", "delay": 1}],
        "function": [{"name": "f"}],
    }
    validator = jsonschema.Draft7Validator(SCHEMA)
    for key in [*keys, "misspelt"]:
        assert key == "misspelt" or re.search(rf"`(\w+\.)?{key}`", page), key
        for value in (True, -1, 0, 10**10, 1.5, "word", ["word"], {"word": 1}):
            changed = json.loads(json.dumps(document))
            target = changed.setdefault(table, {})
            (target[0] if isinstance(target, list) else target)[key] = value
            if validator.is_valid(changed):
                continue
            lab.file.write_text(
                "".join(f"{name} = {toml(each)}\n" for name, each in changed.items())
            )
            refusal = subprocess.run([TACTUS, "check", lab.file], capture_output=True)
            assert refusal.returncode == 2, (key, value)
