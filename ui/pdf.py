"""HTML to PDF. A document can load nothing but the data that is written into it."""

import atexit
import threading
from base64 import b64encode
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

_rendering = threading.Lock()  # Pango's font map is shared, and not made for threads

_FACES = {"Regular": (400, "normal"), "It": (400, "italic"), "Semibold": (600, "normal")}


def data_url(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


@cache
def _house_style() -> tuple[Any, Any]:
    from font_source_sans_pro import font_directory
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    rules = [Path(__file__).with_name("static").joinpath("ui", "document.css").read_text("utf-8")]
    for face, (weight, style) in _FACES.items():
        source = data_url(Path(font_directory, f"SourceSansPro-{face}.ttf").read_bytes(), "font/ttf")
        rules.append(
            f"@font-face {{ font-family: 'Source Sans Pro'; font-weight: {weight}; "
            f"font-style: {style}; src: url({source}) }}"
        )
    fonts = FontConfiguration()
    atexit.register(_house_style.cache_clear)  # it removes its temporary files, and cannot once Python is closing
    return CSS(string="\n".join(rules), font_config=fonts, url_fetcher=URLFetcher(allowed_protocols={"data"})), fonts


def qr_code(text: str) -> str:
    """As the address of a picture. Whatever holds it must leave a white margin."""
    import segno

    return segno.make(text, error="m", micro=False).svg_data_uri(border=0, omitsize=True)


def render_pdf(html: str, *, is_archival: bool = False, data: Mapping[str, bytes] | None = None) -> bytes:
    """`is_archival` makes it PDF/A-3. `data` are files, by name, that say the same as the document."""
    from weasyprint import HTML, Attachment
    from weasyprint.urls import URLFetcher

    files = [
        Attachment(string=content, name=name, relationship="Alternative") for name, content in (data or {}).items()
    ]
    options = {"pdf_variant": "pdf/a-3b", "attachments": files} if is_archival else {}
    with _rendering:
        sheet, fonts = _house_style()
        document = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
        return bytes(document.write_pdf(stylesheets=[sheet], font_config=fonts, **options))
