"""Excel and OpenDocument workbooks."""

import csv
import datetime
import io
import re
import zipfile
import zlib

from workbench.formats.guesses import Guess, report
from workbench.formats.text import LARGEST_TEXT, TextError, choice_values, find_named, quoted

WORKBOOK_SUFFIXES = (".xlsx", ".ods", ".xls")

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 10_000_000
_CELL_NAME = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^>]*(?<!/)>""")


def is_workbook(data: bytes) -> bool:
    if data.startswith(_OLD_OFFICE):
        return "Workbook".encode("utf-16-le") in data
    return data.startswith(_ZIP) and (b"xl/workbook" in data or b"opendocument.spreadsheet" in data[:200])


def sheet_text(data: bytes, wanted: str | None) -> str:
    """The sheet that is wanted, or the first that holds anything, with tabs between its cells."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(_ZIP):
            _check_size(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        filled = [
            index
            for index, sheet in enumerate(book.sheets_metadata)
            if sheet.visible == SheetVisibleEnum.Visible and book.get_sheet_by_index(index).start is not None
        ]
        if wanted is None and not filled:
            return ""
        chosen = filled[0] if wanted is None else find_named(wanted, names, "sheet")
        rows = book.get_sheet_by_index(chosen).to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise TextError("the workbook is damaged or has a password; save it again, or as CSV") from error
    if len(offered := sorted({*filled, chosen})) > 1:
        values = choice_values(names)
        remark = f"has {len(offered)} sheets, of which {quoted(names[chosen])} was read"
        choices = {values[index]: names[index] for index in offered}
        report(Guess("sheet", values[chosen], choices, remark, sure=wanted is not None))
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(_cell_text, row) for row in rows)
    return text.getvalue()


def _check_size(data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell far away would exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith(".xml")]
        if sum(part.file_size for part in parts) > 2 * LARGEST_TEXT:
            raise TextError(f"unpacks to more than the limit of {2 * LARGEST_TEXT >> 20} MB; save it as CSV")
        for part in parts:
            if part.filename.startswith("xl/worksheets/"):
                height, last = 0, b""
                for cell in _CELL_NAME.finditer(archive.read(part)):
                    height, last = max(height, int(cell[2])), max(last, cell[1].rjust(3, b"@"))
                width = sum((letter - ord("@")) * 26**place for place, letter in enumerate(last[::-1]))
                if height * width > _MOST_CELLS:
                    corner = f"{last.decode().lstrip('@')}{height}"
                    raise TextError(f"a sheet reaches to cell {corner}; delete the stray cells far out")


def _cell_text(value: object) -> str:
    match value:
        case bool():
            return str(value).upper()
        case float():
            return f"{value:.15g}"  # all that a spreadsheet shows
        case datetime.timedelta():
            return f"{value.total_seconds():.15g} s"
        case _:
            return str(value)
