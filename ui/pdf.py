"""HTML to PDF. A document can load nothing but the data that is written into it."""

import atexit
import threading
import unicodedata
from base64 import b64decode, b64encode
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from metrology.messages import Message, message
from records.services.printing import printing_obstacles, require_typesetter
from ui.pictures import converted_picture

_rendering = threading.Lock()  # Pango's font map is shared, and not made for threads

_FACES = {"Regular": (400, "normal"), "It": (400, "italic"), "Semibold": (600, "normal")}
_LAST_LATIN, _USUAL = "\u017f", "–—‘’“”…€−≤≥√ΩΔμ"  # the house font has these, so nobody need ask it
_UNSAFE = "\u202e\ufffe\uffff"
_MOST_NAMED = 8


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


def _spelt(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def _never_printed(text: str) -> set[str]:
    """Controls; private characters, which each font draws its own way; and the override that reverses digits."""
    return {
        one for one in set(text) - set("\t\n\r") if unicodedata.category(one) in ("Cc", "Co", "Cs") or one in _UNSAFE
    }


def _convert_pictures(root: Element) -> None:
    for image in root.iter("img"):
        kind, _comma, encoded = image.get("src", "").partition(";base64,")
        if kind in ("data:image/png", "data:image/jpeg") and (converted := converted_picture(b64decode(encoded))):
            image.set("src", data_url(converted, "image/png"))


def _spell_out(root: Element, characters: set[str]) -> None:
    """In the text alone, so that a link still leads where it did. A document's last lines say what it means."""
    spellings = {ord(one): _spelt(one) for one in characters}
    for element in root.iter():
        element.text, element.tail = (text and text.translate(spellings) for text in (element.text, element.tail))
    for parent in root.findall(".//p[@class='end']/.."):
        note = Element("p", {"class": "small spelt"})
        with translation.override(root.get("lang")):
            note.text = _("A code such as %(code)s stands for a character that could not be printed (Unicode).") % {
                "code": _spelt(min(characters))
            }
        parent.insert(len(parent) - 1, note)


def _write(html: str, unprintable: set[str], **options: object) -> tuple[bytes, set[str]]:
    """The PDF, and the characters in it that no font has."""
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    html = html.translate({ord(one): _spelt(one) for one in _never_printed(html)})  # the title and author too
    source = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
    _convert_pictures(source.etree_element)
    if unprintable:
        _spell_out(source.etree_element, unprintable)
    with _rendering:
        sheet, fonts = _house_style()
        document = source.render(stylesheets=[sheet], font_config=fonts, **options)
        pdf = bytes(document.write_pdf(**options))
    return pdf, {chr(code) for font in document.fonts.values() for code in font.missing}


def render_pdf(html: str, *, is_archival: bool = True, data: Mapping[str, bytes] | None = None) -> bytes:
    """`is_archival` makes it PDF/A-3. `data` are files, by name, that say the same as the document.

    A character that cannot be printed is given by its code, never as a box or a gap.
    """
    require_typesetter()
    from weasyprint import Attachment

    unprintable = _never_printed(html)
    while True:
        files = [
            Attachment(string=content, name=name, relationship="Alternative") for name, content in (data or {}).items()
        ]
        options = {"pdf_variant": "pdf/a-3b", "attachments": files} if is_archival else {}
        pdf, missing = _write(html, unprintable, **options)
        if not missing:
            return pdf
        if missing <= unprintable:
            raise RuntimeError(f"No font has {', '.join(map(_spelt, sorted(missing)))}.")
        unprintable |= missing


@lru_cache(64)
def _without_glyph(characters: frozenset[str]) -> frozenset[str]:
    return frozenset(_write(f"<p>{' '.join(characters)}</p>", set())[1])


def unprintable_warning(text: str) -> Message | None:
    """What a PDF would make of this text, if it would not print it all."""
    found = _never_printed(text)
    unusual = frozenset(one for one in set(text) - found if one > _LAST_LATIN and one not in _USUAL)
    if unusual and not any(printing_obstacles()):
        found |= _without_glyph(unusual)
    if not found:
        return None
    shown = sorted(found, key=text.index)[:_MOST_NAMED]
    return message(
        gettext_noop(
            "A PDF cannot print some characters here, and gives their codes instead: %(characters)s. "
            "Write them in another way, or ask the administrator for a font that has them."
        ),
        characters=", ".join(f"{one * one.isprintable()} {_spelt(one)}".strip() for one in shown)
        + "…" * (len(found) > _MOST_NAMED),
    )
