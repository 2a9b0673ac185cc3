"""Reads pages and PDFs as a person would."""

import io
import re
from functools import lru_cache
from html import unescape
from html.parser import HTMLParser

from pypdf import PdfReader


def one_line(text):
    return " ".join(text.split())


def page_text(response):
    return one_line(unescape(re.sub(r"<[^>]+>", " ", response.content.decode())))


@lru_cache(200)
def _pages(content):
    return [one_line(page.extract_text()) for page in PdfReader(io.BytesIO(content)).pages]


def pdf_pages(content):
    return list(_pages(content))


def pdf_text(content):
    return " ".join(pdf_pages(content))


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.open = {}, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name = attrs.get("name")
        if tag == "input" and name and attrs.get("type") != "file":
            if attrs.get("type") != "checkbox" or "checked" in attrs:
                self.values.setdefault(name, []).append(attrs.get("value", "on" if "checked" in attrs else ""))
        elif tag in ("select", "textarea"):
            self.open = (tag, self.values.setdefault(name, []))
            self.open[1].append("" if tag == "textarea" else None)
        elif tag == "option" and (self.open[1][-1] is None or "selected" in attrs):
            self.open[1][-1] = attrs["value"]

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.open[1][-1] += data.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None


def form_values(response):
    """What the page's form would send if nothing were changed: a list of values for each name."""
    controls = _Controls()
    controls.feed(response.content.decode())
    return controls.values


def send(client, url, **changes):
    """Opens a form, changes some fields and sends it. `a__b` is the grid column `a-b`."""
    changes = {name.replace("__", "-"): value for name, value in changes.items()}
    return client.post(url, form_values(client.get(url)) | changes)
