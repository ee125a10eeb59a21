"""Turns the user's exceptions into errors of the run, and logs the tracebacks that count."""

import contextlib
import os
import sys

# An entity's exception may yet be rolled back, or lie past the stop. So its traceback waits here,
# by message, until the run fails with that message.
_kept: dict[str, str] = {}
_MOST_KEPT = 1000


def describe(error: BaseException) -> str:
    text = f"{type(error).__name__}: {error}".removesuffix(": ")
    places = _places(error)
    # SimPy raises a copy of a process's exception, from its own loop.
    if (cause := error.__cause__) and type(cause) is type(error) and str(cause) == str(error):
        places += _places(cause)
    places = [place for place in places if not _is_beside(place[0], __file__)]
    if places := [place for place in places if not _is_a_library(place[0])] or places:
        file, line = places[-1]
        text += f" ({os.path.basename(file)}:{line})"
    return text.encode(errors="backslashreplace").decode()


def _places(error: BaseException) -> list[tuple[str, int]]:
    import traceback

    frames = traceback.walk_tb(error.__traceback__)
    return [(frame.f_code.co_filename, line) for frame, line in frames]


def _is_beside(file: str, module: str) -> bool:
    return file.startswith(os.path.dirname(module) + os.sep)


def _is_a_library(file: str) -> bool:
    installed = "/site-packages/" in file or "/dist-packages/" in file
    return installed or file.startswith("<frozen ") or _is_beside(file, os.__file__)


def keep(error: BaseException) -> str:
    """The message for the run. `explain` logs the traceback if the run fails with it."""
    import traceback

    message = describe(error)
    if message not in _kept:
        if len(_kept) == _MOST_KEPT:
            del _kept[next(iter(_kept))]
        _kept[message] = "".join(traceback.format_exception(error))
    return message


def explain(failure: bytes) -> None:
    for message in list(_kept):
        if message.encode() in failure:
            log(_kept.pop(message))


def report(error: BaseException) -> None:
    """Logs the traceback once. It is done before the run fails, which ends this process."""
    import traceback

    if not is_reported(error):
        mark_reported(error)
        log("".join(traceback.format_exception(error)))


def is_reported(error: BaseException) -> bool:
    return "_tactus_reported" in vars(error)


def mark_reported(error: BaseException) -> None:
    vars(error)["_tactus_reported"] = True


def log(text: str) -> None:
    with contextlib.suppress(OSError, ValueError, AttributeError):
        sys.stdout.flush()
    with contextlib.suppress(OSError, ValueError):
        print(text, end="", file=sys.stderr, flush=True)
