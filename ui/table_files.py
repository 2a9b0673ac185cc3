"""A table's file in a form. When the form comes back it still has the file, and offers its sheets and its text."""

import base64
import csv
import hashlib
import io
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.forms.renderers import BaseRenderer
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString

from metrology.messages import InputError
from tabular.cells import decode
from tabular.workbooks import ChosenSheet, is_workbook, sheet_rows, sheets_of

_MOST_CARRIED = 20 * 1024 * 1024  # in base64, it must fit DATA_UPLOAD_MAX_MEMORY_SIZE
_MOST_EDITED = 200_000


class CarriedFile(SimpleUploadedFile):
    """One that came back in the form itself, so nothing is stored before it can be read."""

    sheet = ""


def _fingerprint(text: str) -> str:
    return hashlib.sha256("\n".join(text.strip().splitlines()).encode()).hexdigest()


def _as_text(content: bytes) -> str:
    if not is_workbook(content):
        return decode(content)
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(sheet_rows(content, wants_numbers=False)[0])
    return text.getvalue()


class TableFileInput(forms.FileInput):
    paste = "text"  # the field that takes the file's place

    def value_from_datadict(
        self, data: Mapping[str, str], files: Mapping[str, "UploadedFile[bytes]"], name: str
    ) -> "UploadedFile[bytes] | None":
        if name in files or not data.get(f"{name}-again") or data.get(self.paste, "").strip():
            return files.get(name)
        called, edited = data[f"{name}-again"], data.get(f"{name}-text", "")
        if edited.strip() and _fingerprint(edited) != data.get(f"{name}-was"):
            return CarriedFile(called.removesuffix(".edited.txt") + ".edited.txt", edited.encode())
        try:
            carried = CarriedFile(called, base64.b64decode(data.get(f"{name}-content", "")))
        except ValueError:
            return None
        carried.sheet = data.get(f"{name}-sheet", "")
        return carried

    def render(
        self,
        name: str,
        value: "UploadedFile[bytes] | None",
        attrs: dict[str, object] | None = None,
        renderer: BaseRenderer | None = None,
    ) -> SafeString:
        chooser = super().render(name, None, attrs, renderer)
        if not (value and is_carried(value)):
            return chooser
        value.seek(0)
        content, sheet = value.read(), getattr(value, "sheet", "")
        context = {"name": name, "called": value.name, "content": base64.b64encode(content).decode(), "sheet": sheet}
        with suppress(InputError):
            context["sheets"] = sheets_of(content) if is_workbook(content) else []
            if len(content) < _MOST_EDITED and len(text := _as_text(ChosenSheet.of(content, sheet))) < _MOST_EDITED:
                context |= {"text": text, "was": _fingerprint(text)}
        return format_html("{}{}", chooser, render_to_string("ui/forms/carried_file.html", context))


def is_carried(file: "UploadedFile[bytes] | None") -> bool:
    return bool(file and 0 < (file.size or 0) <= _MOST_CARRIED)


class TableFileField(forms.FileField):
    widget = TableFileInput

    def __init__(self, *, paste: str = "text", **kwargs: Any) -> None:
        super().__init__(required=False, **kwargs)
        self.widget.paste = paste

    def bound_data(self, data: object, initial: object) -> object:
        return data
