"""The result of a run, and what it has recorded."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ._types import Error, ErrorCode

if TYPE_CHECKING:
    import sqlite3
    from pathlib import Path

    import pandas

_FORMAT = 1  # Of results.sqlite.
_NOT_FINITE = ("NaN", "Infinity", "-Infinity")


class Result:
    """`json` is all that `tactus run --json` prints, and `folder` holds the database and logs."""

    def __init__(self, json: dict[str, Any], folder: Path) -> None:
        self.json = json
        self.folder = folder
        self.status: str = json["status"]
        self.time: float = json["time"]
        self.sync: str = json["sync"]
        self.measures: dict[str, Any] = json.get("measures", {})
        self.stats: dict[str, float] = json.get("stats", {})
        self.digest: str | None = json.get("digest")

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, time={self.time!r}, measures={self.measures!r})"

    def records(self, name: str | None = None) -> pandas.DataFrame:
        """A row for each recorded value, or only for those of one `KIND.NAME`."""
        import pandas

        with _database(self.folder) as database:
            if name is None:
                rows = database.execute("SELECT * FROM records")
            else:
                query = "SELECT * FROM records WHERE kind || '.' || name = ?"
                rows = database.execute(query, [_full_name(database, name)])
            columns = [column[0] for column in rows.description]
            # Not inferred, since a float would round the number of a created entity.
            frame = pandas.DataFrame(rows.fetchall(), columns=columns, dtype=object)

        unheld = frame["value"].isna() & frame["text"].isin(_NOT_FINITE)
        frame.loc[unheld, "value"] = frame.loc[unheld, "text"].map(float)
        types = {"time": "float64", "ticks": "int64", "instance": "Int64", "element": "Int64"}
        if not any(type(each) is int and abs(each) > 2**53 for each in frame["value"]):
            types["value"] = "float64"
        return frame.astype(types)


def _full_name(database: sqlite3.Connection, name: str) -> str:
    """As in an expression, a type of entity needs no federate before it unless it is ambiguous."""
    series = database.execute("SELECT kind, name FROM series").fetchall()
    short_names = {f"{kind}.{end}": f"{kind.split('.', 1)[-1]}.{end}" for kind, end in series}
    meant = [full for full, short in short_names.items() if short == name]
    if name in short_names or len(meant) == 1:
        return name if name in short_names else meant[0]
    known = ", ".join(sorted(meant or short_names)) or "nothing"
    raise Error(ErrorCode.usage, f'"{name}" must be one of the recorded names: {known}')


def load(folder: str | os.PathLike[str]) -> Result:
    """The result in a run's folder. Until the run has ended, its status is "running"."""
    import json
    from pathlib import Path

    path = Path(folder).absolute()
    with _database(path) as database:
        query = "SELECT result, status, time, sync FROM run"
        text, status, time, sync = database.execute(query).fetchone()
    return Result(json.loads(text) if text else dict(status=status, time=time, sync=sync), path)


@contextlib.contextmanager
def _database(folder: Path) -> Iterator[sqlite3.Connection]:
    import sqlite3

    file = folder / "results.sqlite"
    try:
        with contextlib.closing(sqlite3.connect(f"{file.as_uri()}?mode=ro", uri=True)) as database:
            database.text_factory = lambda text: text.decode(errors="replace")
            (found,) = database.execute("PRAGMA user_version").fetchone()
            if found > _FORMAT:
                cause = f"has format {found}, and this Tactus reads up to {_FORMAT}"
                raise Error(ErrorCode.usage, f"{file} {cause}. Use a later one")
            yield database
    except sqlite3.Error as error:
        raise Error(ErrorCode.usage, f"{file}: cannot read a run's results: {error}") from None
