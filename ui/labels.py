"""Labels with a QR code, one to a page of 62 mm × 29 mm, which is a usual size for label printers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string

from ui.pdf import qr_code, render_pdf


@dataclass(frozen=True)
class Label:
    issuer: str
    code: str
    lines: Sequence[str]  # four fit
    url: str  # if blank, it has no code


def labels_pdf(labels: Iterable[Label]) -> bytes:
    return render_pdf(
        render_to_string("ui/labels.html", {"labels": [(label, label.url and qr_code(label.url)) for label in labels]})
    )
