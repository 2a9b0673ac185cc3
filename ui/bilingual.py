"""One document in two languages, from the same template rendered in each."""

import re

from lxml import html

_BLOCKS = ("p", "li", "h1", "h2", "h3", "th", "td")


def _words(element: html.HtmlElement) -> str:
    """Figures and dates stand once, in the first language's spelling."""
    return "" if element.xpath("ancestor-or-self::*[@data-once]") else re.sub(r"[\s.,]", "", element.text_content())


def _wrapped(element: html.HtmlElement, style: str, language: str) -> html.HtmlElement:
    span = html.Element("span", {"class": style, "lang": language})
    span.text, element.text = element.text, None
    span.extend(list(element))
    return span


def side_by_side(first: str, second: str) -> str:
    """Paragraphs stand in two columns. Headings and cells have the second language below the first."""
    documents = [html.document_fromstring(text) for text in (first, second)]
    languages = [document.get("lang") for document in documents]
    blocks = [
        [one for one in document.iter(*_BLOCKS) if next(one.iterdescendants(*_BLOCKS, "svg"), None) is None]
        for document in documents
    ]
    for own, other in zip(*blocks, strict=True):
        if _words(own) == _words(other):
            continue
        if own.tag in ("p", "li") and not own.xpath("ancestor::td"):
            own.classes.add("two-columns")
        units = own.find_class("unit")
        for unit in (*units, *other.find_class("unit")):
            unit.drop_tree()
            unit.tail = None
        own.extend([_wrapped(own, "first", languages[0]), _wrapped(other, "second", languages[1]), *units])
    for own, other in zip(*(document.find_class("axis") for document in documents), strict=True):
        own.text = f"{own.text} / {other.text}"
    # An HTML parser lowers the case of SVG's attributes, and the one that reads this puts it back.
    return str(html.tostring(documents[0], encoding="unicode", doctype="<!doctype html>"))
