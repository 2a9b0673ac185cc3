"""How large a table may be."""

from metrology.messages import InputError
from metrology.messages import message as _

MOST_BYTES = 25 * 1024 * 1024
MOST_UNPACKED_BYTES = 250 * 1024 * 1024
MOST_ROWS = 250_000
MOST_COLUMNS = 500


def unreadable() -> InputError:
    return InputError(_("The file is not a table that can be read. Use CSV, text, XLSX, XLS or ODS."))


def check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(_("The file has more than %(most)s rows.", most=MOST_ROWS))
    if columns > MOST_COLUMNS:
        raise InputError(_("The file has more than %(most)s columns.", most=MOST_COLUMNS))
