"""Evidence, as a list in which each line links to its record."""

from collections.abc import Iterable

from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from records.evidence import Evidence, Standing
from records.localisation import sentence
from ui.display import badge

STANDINGS = {
    Standing.CONFORMS: (_("Conforms"), "good"),
    Standing.JUDGEMENT: (_("Needs judgement"), "warn"),
    Standing.FINDING: (_("Finding"), "bad"),
}


def standing_badge(standing: str | None) -> str:
    return badge(*STANDINGS[Standing(standing)]) if standing else ""


def evidence_list(evidence: Iterable[Evidence], with_links: bool = True) -> str:
    def line(one: Evidence) -> tuple[str, str]:
        text = sentence(one.text)
        mark = "" if one.standing is Standing.CONFORMS else standing_badge(one.standing)
        return format_html('<a href="{}">{}</a>', one.url, text) if one.url and with_links else text, mark

    lines = format_html_join("", "<li>{} {}</li>", map(line, evidence))
    return format_html('<ul class="evidence">{}</ul>', lines) if lines else ""
