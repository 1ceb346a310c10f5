"""Finished tasks, kept on disk so that a run resumes and an edit costs only what it changes."""

import json
import sqlite3
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from rfzones.batch.task import Part
from rfzones.errors import SetupError, problem
from rfzones.model.limits import TIERS
from rfzones.model.notice import Notice, Rank
from rfzones.phrases import Phrase, phrase
from rfzones.results.inventory import SiteBand

NAME = ".rfzones-resume.sqlite"
_TABLE = """CREATE TABLE IF NOT EXISTS part
    (key, place, facts, public, occupational, PRIMARY KEY (key, place))"""


class Store:
    """Holds parts as plain JSON and WKB. Pickles would be unsafe in a folder from someone else."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def done(self) -> set[str]:
        return {key for (key,) in self._database.execute("SELECT key FROM part")}

    def put(self, results: Mapping[str, list[Part]]) -> None:
        rows = [
            (key, place, _facts(part), *map(part.shapes.get, TIERS))
            for key, parts in results.items()
            for place, part in enumerate(parts)
        ]
        with self._database:
            self._database.executemany("REPLACE INTO part VALUES (?, ?, ?, ?, ?)", rows)

    def get(self, key: str, place: int) -> Part:
        query = "SELECT facts, public, occupational FROM part WHERE key = ? AND place = ?"
        facts, *blobs = self._database.execute(query, (key, place)).fetchone()
        figures, longer_by_m, notices, error, bands, *heights = json.loads(facts)
        shapes = {str(tier): blob for tier, blob in zip(TIERS, blobs, strict=True) if blob}
        told, bands = tuple(_unpacked(*one) for one in notices), [SiteBand(*one) for one in bands]
        return Part(shapes, figures, longer_by_m, told, error, bands, *heights)

    def keep_only(self, keys: Collection[str]) -> None:
        with self._database:
            stale = [(key,) for key in self.done() if key not in keys]
            self._database.executemany("DELETE FROM part WHERE key = ?", stale)


def _facts(part: Part) -> str:
    notices = [_packed(notice) for notice in part.notices]
    heights = part.bands, part.checked_to_m, part.heights_by
    return json.dumps([part.figures, part.longer_by_m, notices, part.error, *heights])


def _packed(notice: Notice) -> list[Any]:
    """A phrase goes as a list that holds its key, so that it can still be translated."""
    values = {name: [v.key] if isinstance(v, Phrase) else v for name, v in notice.values}
    return [notice.rank, notice.key, values]


def _unpacked(rank: int, key: str, values: dict[str, Any]) -> Notice:
    pairs = ((name, phrase(v[0]) if isinstance(v, list) else v) for name, v in values.items())
    return Notice(Rank(rank), key, tuple(pairs))


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    path = folder / NAME
    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute(_TABLE)
            yield Store(database)
    except sqlite3.Error as error:
        raise SetupError(problem("store_unusable", file=path, cause=str(error))) from None
