"""Certificates in one file."""

import io
import re
import zipfile
from collections.abc import Iterable

from calibration.models import Certificate
from records.services.printing import stored_pdf


def zip_of(certificates: Iterable[Certificate]) -> bytes:
    """All or none: it is refused while a PDF is not ready."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for one in certificates:
            name = re.sub(r"[^\w.-]+", "-", f"{one.number}_{one.item_code}")
            archive.writestr(f"{name}.pdf", stored_pdf(one))
    return content.getvalue()
