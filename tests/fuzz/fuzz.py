"""Runs fuzz targets, from seeds that it gathers in the project's own files.

usage: fuzz.py BUILD SECONDS TARGET...

With 0 seconds a target makes a set number of runs from a set seed, and learns nothing from earlier
ones. Otherwise it goes on from its corpus in BUILD/fuzz/. Findings go there too.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Target:
    runs: int  # A few seconds' worth.
    longest: int  # In bytes.
    files: str = ""  # Each is a seed.
    tests: str = ""  # Each string in them is a seed.
    parser: str = ""  # Each short string in them is a word for mutations.


TARGETS = {
    "csv": Target(
        3000,
        512,
        files="federates/player/*.csv tests/end_to_end/fixtures/recording-*",
        tests="tests/end_to_end/test_player.py",
        parser="federates/player/*.?pp formats/csv_cell.cpp",
    ),
    "expression": Target(
        3000,
        1024,
        tests="tests/unit/termination/*.cpp",
        parser="protocols/termination/*.cpp",
    ),
    "federation": Target(
        1000,
        2048,
        files="federates/*/*.toml examples/**/*.toml",
        parser="rti/federation/*.cpp",
    ),
    "fom": Target(
        1000,
        8192,
        files="federates/aircraft/*.xml tests/hla/fixtures/*.xml",
        parser="protocols/hla/fom/xml.cpp protocols/hla/fom/fed.cpp protocols/hla/fom/reading.cpp",
    ),
    "journal": Target(1000, 4096),
    "line_protocol": Target(
        10_000,
        1024,
        tests="tests/unit/stdio/*.cpp",
        parser="federates/stdio/answer.cpp formats/json_reader.cpp",
    ),
    "peers": Target(150, 17),
    "times": Target(
        20_000,
        128,
        tests="tests/unit/time/*.cpp",
        parser="protocols/time/resolution.cpp formats/date.cpp",
    ),
    "wire": Target(5000, 4096),
}


def files(patterns: str) -> list[bytes]:
    return [path.read_bytes() for each in patterns.split() for path in sorted(ROOT.glob(each))]


def strings(patterns: str) -> list[bytes]:
    found = set()
    for source in files(patterns):
        for raw, plain in re.findall(rb'R"\((.*?)\)"|"((?:[^"\\\n]|\\.)*)"', source, re.DOTALL):
            found.add(raw or plain.replace(rb"\n", b"\n").replace(rb"\"", b'"'))
    return sorted(found - {b""})


def prepare(target: Target, folder: Path) -> None:
    shutil.rmtree(folder / "seeds", ignore_errors=True)
    (folder / "seeds").mkdir(parents=True)
    (folder / "corpus").mkdir(exist_ok=True)
    for number, seed in enumerate(files(target.files) + strings(target.tests)):
        (folder / "seeds" / str(number)).write_bytes(seed)
    words = [word for word in strings(target.parser) if len(word) <= 30] + [b"\xff" * 7 + b"\x7f"]
    escaped = ("".join(f"\\x{byte:02x}" for byte in word) for word in words)
    (folder / "words").write_text("".join(f'"{word}"\n' for word in escaped))


def run(build: Path, name: str, seconds: int) -> bool:
    target = TARGETS[name]
    folder = build / "fuzz" / name
    prepare(target, folder)
    program = build / "tests" / "bin" / f"fuzz-{name}"
    command = [program, f"-max_len={target.longest}", "-dict=words", "-timeout=60"]
    command += ["-print_final_stats=1", "-len_control=0", f"-artifact_prefix={folder}/"]
    if seconds > 0:
        command += [f"-max_total_time={seconds}", "corpus"]
    else:
        # Comparisons of pointers would steer it by addresses, which differ from run to run.
        command += [f"-runs={target.runs}", "-seed=1", "-reload=0", "-use_cmp=0"]
    with open(folder / "log", "w") as log:
        environment = {"UBSAN_OPTIONS": "print_stacktrace=1", "TACTUS_FUZZ_SEEDS": "seeds"}
        status = subprocess.call(
            [*command, "seeds"], cwd=folder, env=os.environ | environment, stderr=log
        )
    text = (folder / "log").read_text(errors="replace")
    if status != 0:
        report = [line for line in text.splitlines() if not re.match(r"#\d|\tNEW_FUNC", line)]
        print(*report, f"{name}: FAILED. To see it again: {program} FILE", sep="\n", flush=True)
        return False
    runs = re.findall(r"number_of_executed_units: (\d+)", text)[-1]
    edges = re.findall(r" cov: (\d+)", text)[-1]
    print(f"{name}: nothing found in {runs} runs, which reached {edges} edges", flush=True)
    return True


def main() -> int:
    build, seconds, *names = sys.argv[1:]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(lambda name: run(Path(build).resolve(), name, int(seconds)), names))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
