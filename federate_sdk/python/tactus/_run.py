"""Runs a whole federation through the `tactus` command.

A federate imports this module too, so each function imports what it needs.
"""

import os
import sys
from collections.abc import Mapping
from typing import Any

from . import _native
from ._result import Result
from ._types import Error, ErrorCode

COMMAND = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", "tactus")


def environment() -> dict[str, str]:
    """One in which `python3` is this Python, even if its virtual environment is not active."""
    import shutil

    folder = os.path.dirname(sys.executable)
    if os.path.dirname(shutil.which("python3") or "") == folder:
        return dict(os.environ)
    return {**os.environ, "PATH": folder + os.pathsep + os.environ.get("PATH", os.defpath)}


def run(
    file: str | os.PathLike[str],
    *,
    sync: str | None = None,
    seed: int | None = None,
    set: Mapping[str, object] | None = None,
    out: str | os.PathLike[str] | None = None,
    digest: bool = False,
) -> Result:
    """Does what `tactus run` does. A mistake or a failed run raises Error.

    `set` has keys as for `--set`. Its values keep their types, and None removes a key.
    """
    import contextlib
    from pathlib import Path

    words = _options(sync, set, digest) + ([] if seed is None else [f"--seed={seed}"])
    path = os.fspath(file)
    folder = _new_folder(Path(path).stem) if out is None else os.fspath(out)
    try:
        outcome = _call(["run", _operand(path), "--out", folder, *words])
    finally:
        if out is None:
            with contextlib.suppress(OSError):
                os.rmdir(folder)  # Only if the run never started.
    return _result_of(folder, *outcome)


def resume(
    folder: str | os.PathLike[str],
    *,
    until: object = None,
    sync: str | None = None,
    set: Mapping[str, object] | None = None,
    digest: bool = False,
) -> Result:
    """Does what `tactus resume` does, for a run with a journal. `until` is a later end."""
    settings = {**(set or {}), **({} if until is None else {"federation.until": until})}
    path = os.fspath(folder)
    return _result_of(path, *_call(["resume", _operand(path), *_options(sync, settings, digest)]))


def _operand(path: str) -> str:
    return os.path.join(".", path) if path.startswith("-") else path


def _options(sync: str | None, settings: Mapping[str, object] | None, digest: bool) -> list[str]:
    words = ["--json", *(["--digest"] if digest else [])]
    words += [] if sync is None else [f"--sync={sync}"]
    for key, value in (settings or {}).items():
        words += [f"--set={key}={'' if value is None else _toml(value)}"]
    return words


def _result_of(folder: str, status: int, printed: str, complaints: str) -> Result:
    import json
    import warnings
    from pathlib import Path

    if not printed:
        raise Error(ErrorCode.run_failed, f"{COMMAND} ended with status {status}. {complaints}")
    result = json.loads(printed)
    if result["status"] == "failed":
        code = ErrorCode.usage if status == 2 else ErrorCode.run_failed
        # The complaints hold the end of the log too.
        start = complaints.find(result["error"])
        raise Error(code, complaints[start:].strip() if start >= 0 else result["error"])
    for warning in result.get("warnings", []):
        warnings.warn(warning, RuntimeWarning, stacklevel=3)
    return Result(result, Path(folder).absolute())


def _call(words: list[str]) -> tuple[int, str, str]:
    """The command's exit status and both its outputs. It never outlives this process."""
    import functools
    import signal
    import subprocess

    with subprocess.Popen(
        [COMMAND, *words],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=None if sys.stderr is sys.__stderr__ and os.isatty(2) else subprocess.PIPE,
        env=environment(),
        encoding="utf-8",
        errors="replace",
        preexec_fn=functools.partial(_native.end_with_parent, os.getpid()),
    ) as process:
        try:
            printed, complaints = process.communicate()
        except BaseException:
            # It stores the results so far. A second Ctrl-C does not wait for that.
            try:
                process.send_signal(signal.SIGINT)
                process.communicate()
            finally:
                process.kill()
            raise
    return process.returncode, printed, complaints or ""


def _new_folder(name: str) -> str:
    """Named as the command names one, which does not tell its choice in JSON."""
    import itertools
    import time

    stem = os.path.join("runs", f"{name[:60]}-{time.strftime('%Y%m%d-%H%M%S')}")
    for attempt in itertools.count(1):
        folder = stem if attempt == 1 else f"{stem}-{attempt}"
        try:
            os.makedirs(folder)
            break
        except OSError as error:
            if not os.path.lexists(folder):
                cause = f"cannot make the run's folder {folder}: {error.strerror}"
                raise Error(ErrorCode.usage, f"{cause}. Name another with out=") from None
    return folder


def _toml(value: Any) -> str:
    import datetime
    import json

    from ._values import simplify_time

    if hasattr(value, "__array__"):
        array = value.__array__()
        # `tolist` would make bare counts of nanoseconds of numpy's durations and dates.
        if array.dtype.kind == "m":
            return _toml(list(array) if array.ndim else simplify_time(array[()]))
        value = (array.astype("datetime64[us]") if array.dtype.kind == "M" else array).tolist()
    match value:
        case bool():
            return "true" if value else "false"
        case int():
            return str(int(value))
        case float():
            return repr(float(value))
        case complex():
            return _toml({"re": value.real, "im": value.imag})
        case str() | os.PathLike():
            return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", r"\u007f")
        case datetime.timedelta():
            return _toml(simplify_time(value))
        case datetime.date() | datetime.time():
            return value.isoformat()
        case list() | tuple():
            return f"[{', '.join(map(_toml, value))}]"
        case Mapping():
            pairs = (f"{_toml(str(key))} = {_toml(each)}" for key, each in value.items())
            return f"{{{', '.join(pairs)}}}"
    raise Error(ErrorCode.type, f"a federation file cannot hold {value!r}")
