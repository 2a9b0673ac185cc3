"""Certificates, test reports and offers as documents, each from its frozen content alone."""

from collections.abc import Iterator, Mapping
from typing import Any

import msgspec
from django.template.loader import render_to_string
from django.utils import translation

from calibration.content import Content, ReportContent, WithdrawalContent
from calibration.offer_content import OfferContent
from calibration.presentation.item_tests import ReportView
from calibration.presentation.offers import offer_view
from calibration.presentation.remarks import item_facts, remarks
from calibration.presentation.stated import deviation_texts, result_view
from calibration.presentation.wording import statements
from instruments.models import Instrument, Kind
from instruments.models.instrument import class_text
from laboratory.services.laboratory import picture
from laboratory.services.seal import sealed
from metrology.messages import Message
from records.addresses import is_public
from ui.bilingual import side_by_side
from ui.pdf import data_url, qr_code, render_pdf, unprintable_warning

DCC_NAME = "dcc.xml"


def letterhead_context(content: Any) -> dict[str, Any]:
    """For any content that has the fields of `issuing.letterhead`."""
    laboratory, customer = content.laboratory, content.customer
    return {
        "c": content,
        "language": content.language,
        "is_demo": content.is_demo,
        "issuer": laboratory.name,
        "logo": laboratory.logo and data_url(*picture(laboratory.logo)),
        "customer_contact": " · ".join(filter(None, (customer.contact, customer.email, customer.phone))),
    }


def _cover(content: Content | ReportContent, is_accredited: bool) -> dict[str, Any]:
    item, mark = content.item, content.laboratory.accreditation_mark if is_accredited else ""
    elements: Any = Instrument._meta.get_field("element")
    return letterhead_context(content) | {
        "number": content.approval and content.approval.number,
        "is_accredited": is_accredited,
        "mark": mark and data_url(*picture(mark)),
        "item_kind": Kind(item.kind).label,
        "element": dict(elements.choices).get(item.element, ""),
        "declared_class": class_text(item.declared_class),
    }


def _certificate_in(content: Content, language: str, pictures: Mapping[str, str]) -> str:
    with translation.override(language):
        view, approval = result_view(content), content.approval
        context = _cover(content, content.is_accredited) | {
            "title": translation.gettext("Calibration certificate"),
            "language": language,
            "is_bilingual": bool(content.second_language),
            "view": view,
            "item_facts": (facts := list(item_facts(content))),
            "is_declared": any("†" in str(what) for what, _value in facts),
            "remarks": remarks(content),
            "method": content.method_in(language),
            "deviations": deviation_texts(content),
            "wording": statements(content, language),
            "changes": content.replaces and content.replaces.changes[language],
            "qr_code": approval and is_public(approval.verification_url) and qr_code(approval.verification_url),
            "standards": [(standard, Kind(standard.kind).label) for standard in content.standards],
            "flags_scope": content.is_accredited and view.has_points_outside_scope,
        }
        return render_to_string("calibration/certificate/document.html", context | dict(pictures))


def certificate_html(content: Content, pictures: Mapping[str, str] | None = None) -> str:
    """`pictures` stand in for the stored `logo` and `mark`, in a preview."""
    first, *second = (_certificate_in(content, language, pictures or {}) for language in content.languages)
    return side_by_side(first, second[0]) if second else first


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts(part)


def unprintable_in(content: Content) -> Message | None:
    return unprintable_warning(" ".join(_texts(msgspec.to_builtins(content))))


def certificate_pdf(content: Content, dcc: bytes | None = None) -> bytes:
    """Without its DCC it is a draft, which is not sealed."""
    html = certificate_html(content)
    return sealed(render_pdf(html, data={DCC_NAME: dcc})) if dcc else render_pdf(html)


def report_pdf(content: ReportContent) -> bytes:
    """The accredited scope is one of calibration, so a test report never carries the mark."""
    with translation.override(content.language):
        context = _cover(content, False) | {"title": translation.gettext("Test report"), "view": ReportView(content)}
        html = render_to_string("calibration/item_tests/document.html", context)
    return sealed(render_pdf(html)) if content.approval else render_pdf(html)


def withdrawal_pdf(content: WithdrawalContent) -> bytes:
    with translation.override(content.language):
        context = {"title": translation.gettext("Notice of withdrawal"), "number": content.approval.number}
        html = render_to_string("calibration/certificate/withdrawal.html", letterhead_context(content) | context)
    return sealed(render_pdf(html))


def offer_pdf(content: OfferContent) -> bytes:
    with translation.override(content.language):
        context = letterhead_context(content) | {"title": translation.gettext("Offer"), "number": content.number}
        return render_pdf(render_to_string("calibration/requests/offer_document.html", context | offer_view(content)))
