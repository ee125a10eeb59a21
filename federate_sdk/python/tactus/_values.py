"""The conversions of values and times that are too rare to be worth writing in C++.

Each imports what it needs, so that a federate that sends only numbers starts fast.
"""

from typing import Any, Literal

from ._types import Error, ErrorCode

Simpler = tuple[Literal["vector", "json", "simple"], object]


def array_of(doubles: bytearray) -> object:
    import numpy

    return numpy.frombuffer(doubles)


def parse_json(text: str) -> object:
    import json

    return json.loads(text)


def simplify(value: Any) -> Simpler:
    """The bytes of a vector or of JSON, or else an object that the extension can convert."""
    if isinstance(value, bytearray | memoryview):
        return "simple", bytes(value)
    if hasattr(value, "__array__"):
        array = value.__array__()
        if array.ndim == 1 and array.dtype.kind in "fiu" and _fits_doubles(array):
            return "vector", array.astype("float64", copy=False).tobytes()
    if _is_vector(value):
        return _vector(value)

    import json

    # The round trip leaves just what a program that speaks the line protocol would have sent.
    try:
        plain = json.loads(json.dumps(value, default=_spell))
    except (TypeError, ValueError, RecursionError) as error:
        raise Error(ErrorCode.type, f"this value cannot be sent: {error}") from None
    if _is_vector(plain):
        return _vector(plain)
    if _is_complex(plain):
        return "simple", complex(plain["re"], plain["im"])
    if not _needs_json(plain):
        return "simple", plain
    text = json.dumps(plain, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
    return "json", text.encode(errors="backslashreplace")


def _fits_doubles(array: Any) -> bool:
    return array.dtype.kind == "f" or bool(((array >= -(2**53)) & (array <= 2**53)).all())


def _is_vector(value: object) -> bool:
    if not isinstance(value, list | tuple):
        return False
    return len(value) > 0 and all(isinstance(each, float) for each in value)


def _vector(numbers: list[float]) -> Simpler:
    import array

    return "vector", array.array("d", numbers).tobytes()


def _is_complex(plain: object) -> bool:
    if not isinstance(plain, dict) or plain.keys() != {"re", "im"}:
        return False
    return all(type(part) in (int, float) for part in plain.values())


def _needs_json(plain: object) -> bool:
    if isinstance(plain, str):
        return any("\ud800" <= each <= "\udfff" for each in plain)
    if isinstance(plain, int):
        return not -(2**63) <= plain < 2**63
    return isinstance(plain, list | dict)


def _spell(value: Any) -> object:
    if isinstance(value, complex):
        return {"re": value.real, "im": value.imag}
    if hasattr(value, "__array__"):
        array = value.__array__()
        if array.dtype.kind in "mM":  # `tolist` may make bare counts of nanoseconds of these.
            raise TypeError(f"it is or holds a {array.dtype}. Send seconds or text")
        return array.tolist()
    raise TypeError(
        f"it is or holds a {type(value).__name__}. Send None, a truth value, a number, text, "
        "bytes, an array, or a list or dict that JSON can hold"
    )


def simplify_time(time: Any) -> float | str:
    """Seconds, or text, which is read exactly."""
    import datetime
    import numbers

    if isinstance(time, datetime.timedelta):
        # pandas adds nanoseconds to the class.
        whole = time // datetime.timedelta(microseconds=1)
        return f"{whole}.{getattr(time, 'nanoseconds', 0):03} us"
    # numpy's durations count as integers, but not of seconds.
    if getattr(getattr(time, "dtype", None), "kind", "") == "m":
        return f"{time.astype('timedelta64[ns]').astype('int64')} ns"
    if isinstance(time, numbers.Integral) and not isinstance(time, bool):
        return str(int(time))
    if hasattr(time, "__float__") and not isinstance(time, bool):
        return float(time)
    raise Error(ErrorCode.time, f'{time!r} is no time. Give seconds, "100 ms" or a timedelta')
