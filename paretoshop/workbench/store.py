"""What must never be lost, in one SQLite file: shops, their files, events, plans and proposals.

Each change is one transaction, so a kill or a full disk leaves it whole or not at all.
"""

from __future__ import annotations

import datetime as dt
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..model import InputError
from .refusals import NotSaved

FILE_NAME = "workbench.sqlite"
Row = sqlite3.Row

# The statements that lead from each user_version to the next. A shop or a result is its JSON, compressed.
_MIGRATIONS = (
    """
    CREATE TABLE shops (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL,
        goals TEXT NOT NULL,
        now NUMERIC NOT NULL DEFAULT 0,         -- as it was set; a plan or a report may lie later
        version INTEGER NOT NULL DEFAULT 0      -- counts changes, for the pages that watch
    );
    CREATE TABLE files (
        id INTEGER PRIMARY KEY AUTOINCREMENT,   -- a shop's latest holds
        shop INTEGER NOT NULL REFERENCES shops ON DELETE CASCADE,
        name TEXT NOT NULL,
        upload TEXT,
        taken TEXT NOT NULL,
        content BLOB NOT NULL
    );
    CREATE TABLE events (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        shop INTEGER NOT NULL REFERENCES shops ON DELETE CASCADE,
        content TEXT NOT NULL,
        text TEXT NOT NULL,
        entered TEXT NOT NULL,
        state TEXT NOT NULL DEFAULT 'in force' CHECK (state IN ('in force', 'withdrawn', 'absorbed')),
        plan INTEGER                            -- the first that knew of it
    );
    CREATE INDEX events_of_shop ON events (shop, state);
    CREATE TABLE plans (
        shop INTEGER NOT NULL REFERENCES shops ON DELETE CASCADE,
        number INTEGER NOT NULL,                -- the highest is in force
        name TEXT NOT NULL,
        adopted TEXT NOT NULL,
        now NUMERIC NOT NULL,
        text TEXT NOT NULL,
        tone TEXT NOT NULL,
        result BLOB NOT NULL,
        PRIMARY KEY (shop, number)
    );
    CREATE TABLE proposals (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        shop INTEGER NOT NULL REFERENCES shops ON DELETE CASCADE,
        kind TEXT NOT NULL,
        name TEXT NOT NULL,
        created TEXT NOT NULL,
        question TEXT NOT NULL,
        basis TEXT NOT NULL,                    -- a digest of the file, events, now and plan that it was asked of
        against INTEGER,
        notes TEXT NOT NULL DEFAULT '[]',
        wishes TEXT,
        search TEXT,                            -- asked for and not yet done
        revision INTEGER NOT NULL DEFAULT 0,    -- how many results it has had
        text TEXT NOT NULL DEFAULT '',
        error TEXT NOT NULL DEFAULT '',
        adopted_as INTEGER,                     -- a plan's number
        adopted TEXT                            -- which of its schedules
    );
    CREATE TABLE proposed (                     -- apart, so that listing proposals stays quick
        proposal INTEGER PRIMARY KEY REFERENCES proposals ON DELETE CASCADE,
        content BLOB NOT NULL                   -- its shop until revision 1, and then its result
    );
    CREATE TABLE taken_runs (key TEXT PRIMARY KEY, shop INTEGER NOT NULL)
    """,
)


def timestamp() -> str:
    return dt.datetime.now().isoformat(" ", "seconds")


class Store:
    def __init__(self, home: Path) -> None:
        self._lock, path = threading.RLock(), home / FILE_NAME
        try:
            self.connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
            self.connection.row_factory = Row
            self.connection.executescript("PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA")
            self._migrate(path)
        except sqlite3.Error as error:
            raise InputError(f"cannot open {path}: {error}; restore it, or give another folder with --out") from None

    def _migrate(self, path: Path) -> None:
        [version] = self.connection.execute("PRAGMA user_version").fetchone()
        if version > len(_MIGRATIONS):
            raise InputError(f"{path} has version {version}, but this paretoshop reads {len(_MIGRATIONS)}; upgrade it")
        for number, statements in enumerate(_MIGRATIONS[version:], version + 1):
            self.connection.executescript(f"BEGIN; {statements}; PRAGMA user_version = {number}; COMMIT")

    def close(self) -> None:
        with self._lock:
            self.connection.close()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Queries in it see one state."""
        with self._lock:
            yield

    @contextmanager
    def changing(self, shop: int | None = None) -> Iterator[None]:
        """A transaction, or a part of the one that is open. The pages that watch ``shop`` learn of it."""
        with self._lock:
            is_outermost = not self.connection.in_transaction
            try:
                if is_outermost:
                    self.connection.execute("BEGIN IMMEDIATE")
                yield
                self.run("UPDATE shops SET version = version + 1 WHERE id = ?", shop)
                if is_outermost:
                    self.connection.commit()
            except sqlite3.OperationalError as error:
                raise NotSaved(
                    f"this could not be saved ({error}), so nothing has changed; make room on the disk and try again"
                ) from None
            finally:
                if is_outermost:
                    self.connection.rollback()

    def run(self, statement: str, *values: Any) -> list[Row]:
        with self._lock:
            is_change = self.connection.in_transaction
            try:
                return self.connection.execute(statement, values).fetchall()
            except sqlite3.DatabaseError as error:
                if is_change or isinstance(error, sqlite3.ProgrammingError):
                    raise
                raise NotSaved(f"{FILE_NAME} cannot be read ({error}); check the disk, or restore a backup") from None

    def first(self, statement: str, *values: Any) -> Row | None:
        return next(iter(self.run(statement, *values)), None)

    def insert(self, table: str, **values: Any) -> int:
        with self._lock:
            statement = f"INSERT INTO {table} ({', '.join(values)}) VALUES ({', '.join('?' * len(values))})"
            return self.connection.execute(statement, tuple(values.values())).lastrowid or 0

    def update(self, table: str, id: int, **values: Any) -> None:
        self.run(f"UPDATE {table} SET {', '.join(f'{name} = ?' for name in values)} WHERE id = ?", *values.values(), id)
