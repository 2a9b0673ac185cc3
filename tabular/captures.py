"""A serial capture whose lines name their own values, as Vaisala's do: `09:31:13 RH= 19.4 %RH T= 26.0 'C`."""

import re

_READING = re.compile(r"(?<!\S)([A-Za-z]\w{0,11}) ?= *([-+]?[\d.]+|\*[*.]*) ?(?![A-Za-z]\w* ?=)([^\s\d=][^\s=]*)?")


def captured_rows(lines: list[str]) -> list[list[str]] | None:
    """The headings, and then a row for each line. None if it is no such capture."""
    sample = [line for line in lines[:300] if line.strip()]
    if sum(bool(_READING.search(line)) and not re.search("[,;]", line) for line in sample) * 4 <= len(sample) * 3:
        return None
    records = []
    for line in lines:
        stamp = line[: first.start()].strip() if (first := _READING.search(line)) else ""
        cells = {f"{name} ({unit})" if unit else name: value for name, value, unit in _READING.findall(line)}
        records.append(({"Time": stamp} if stamp else {}) | cells)
    headings = list(dict.fromkeys(heading for record in records for heading in record))
    if not 0 < len(headings) <= 50:
        return None
    return [headings, *([record.get(heading, "") for heading in headings] for record in records)]
