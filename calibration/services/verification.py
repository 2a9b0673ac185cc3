"""What anyone who holds a certificate's QR code may learn. None of it is the customer's."""

import datetime as dt
import hashlib
from dataclasses import dataclass

from django.shortcuts import get_object_or_404

from calibration.models import Certificate


@dataclass(frozen=True)
class Standing:
    laboratory: str
    number: str
    issued_on: dt.date
    state: str
    ended_on: dt.date | None
    replaced_by: str
    sha256: str  # of the PDF; blank until it is made
    matches: bool | None  # whether the given file is that PDF


def verify(token: str, file: bytes | None = None) -> Standing:
    certificate = get_object_or_404(Certificate, token=token)
    sha256 = certificate.pdf.sha256 if certificate.pdf else ""
    return Standing(
        certificate.content.laboratory.name,
        certificate.number,
        certificate.issued_on,
        certificate.state,
        certificate.ended_on,
        str(certificate.replaced_by or ""),
        sha256,
        None if file is None or not sha256 else hashlib.sha256(file).hexdigest() == sha256,
    )
