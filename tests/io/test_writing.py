"""Files are written whole, and workbooks within Excel's limits."""

import codecs
import io
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from paretoshop import disk
from paretoshop.io import write_files
from paretoshop.io.folders import require_writable
from paretoshop.io.writers.book import Book
from paretoshop.model import InputError, ShopWarning


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.fixture
def deny(monkeypatch):
    """Deny replacing a file so many times, as Windows does while it is open."""
    monkeypatch.setattr(disk.time, "sleep", lambda seconds: None)

    def deny(name, times):
        replace, left = Path.replace, [times]

        def as_on_windows(source, target):
            left[0] -= target.name == name
            if target.name == name and left[0] >= 0:
                raise PermissionError(13, "Permission denied")
            return replace(source, target)

        monkeypatch.setattr(Path, "replace", as_on_windows)

    return deny


def test_an_open_workbook_costs_only_itself(tmp_path, deny):
    write_files(tmp_path, dict.fromkeys(["a", "open", "z"], "old"))
    deny("open", 99)
    with pytest.warns(ShopWarning, match="open could not be replaced .Permission denied. and is out of date"):
        assert write_files(tmp_path, dict.fromkeys(["a", "open", "z"], "new"), needed=["z"]) == ["a", "z"]
    assert contents(tmp_path) == {"a": "new", "open": "old", "z": "new"}


def test_a_needed_file_that_is_open_leaves_all_as_they_were(tmp_path, deny):
    write_files(tmp_path, dict.fromkeys("az", "old"))
    deny("z", 99)
    with pytest.raises(InputError, match="z: Permission denied"):
        write_files(tmp_path, dict.fromkeys("az", "new"), needed=["z"])
    assert contents(tmp_path) == dict.fromkeys("az", "old")


@pytest.mark.parametrize("times", [3, 99])
def test_a_reader_is_waited_for_but_not_for_ever(tmp_path, deny, times):
    disk.write_whole(tmp_path / "a", b"old")
    deny("a", times)
    if times == 99:
        pytest.raises(PermissionError, disk.write_whole, tmp_path / "a", b"new")
    else:
        disk.write_whole(tmp_path / "a", b"new")
    assert contents(tmp_path) == {"a": "old" if times == 99 else "new"}


def test_a_denied_folder_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def denied(path, *_):
        tries.append(path)
        raise PermissionError(13, "Permission denied")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="Permission denied"):
        patch.setattr("os.open", denied)
        require_writable(tmp_path / "out")
    assert len(tries) == 1


def test_only_a_csv_beyond_ascii_has_a_byte_order_mark(tmp_path):
    write_files(tmp_path, {"a.csv": "Säge", "b.csv": "Saw", "c.json": '"Säge"'})
    assert [path.name for path in tmp_path.iterdir() if path.read_bytes().startswith(codecs.BOM_UTF8)] == ["a.csv"]


def reopened(book):
    return CalamineWorkbook.from_filelike(io.BytesIO(book.close()))


def test_names_of_sheets_are_cut_in_utf_16_units():
    book = Book()
    for name in ("🔥" * 15 + "ab", "a" + "🔥" * 30, "a" + "🔥" * 30):
        book.add(name, ["job"], [])
    names = reopened(book).sheet_names
    assert len(set(names)) == 3
    assert all(28 <= len(name.encode("utf-16-le")) // 2 <= 31 for name in names)


def test_what_excel_cannot_hold_is_cut_with_a_note(monkeypatch):
    book = Book()
    add = book.book.add_worksheet

    def with_three_rows(name):
        sheet = add(name)
        sheet.xls_rowmax = 3
        return sheet

    monkeypatch.setattr(book.book, "add_worksheet", with_three_rows)
    with pytest.warns(ShopWarning) as notes:
        book.add("Long", ["job"], [["🔥" * 20_000], ["b"], ["c"], ["d"]])
    assert ["is cut to" in str(notes[0].message), "ends at row 3" in str(notes[1].message)] == [True, True]
    _, (text,), (last,) = reopened(book).get_sheet_by_name("Long").to_python()
    assert (text, last[:7]) == ("🔥" * 16_383 + "…", "Cut off")
