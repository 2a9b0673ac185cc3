"""Certificates, test reports and offers as documents, each from its frozen content alone."""

from typing import Any

from django.template.loader import render_to_string
from django.utils import translation

from calibration.content import Content, ReportContent
from calibration.offer_content import OfferContent
from calibration.presentation.item_tests import ReportView
from calibration.presentation.offers import offer_view
from calibration.presentation.results import ResultView
from instruments.models import Instrument, Kind
from instruments.models.instrument import class_text
from laboratory.services.laboratory import picture
from ui.pdf import data_url, render_pdf


def _letterhead(content: Content | ReportContent | OfferContent) -> dict[str, Any]:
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
    return _letterhead(content) | {
        "number": content.approval and content.approval.number,
        "is_accredited": is_accredited,
        "mark": mark and data_url(*picture(mark)),
        "item_kind": Kind(item.kind).label,
        "element": dict(elements.choices).get(item.element, ""),
        "declared_class": class_text(item.declared_class),
    }


def result_view(content: Content) -> ResultView:
    return ResultView(content.inputs, content.result, content.specification, content.table_step)


def certificate_html(content: Content) -> str:
    with translation.override(content.language):
        view = result_view(content)
        context = _cover(content, content.is_accredited) | {
            "title": translation.gettext("Calibration certificate"),
            "view": view,
            "standards": [(standard, Kind(standard.kind).label) for standard in content.standards],
            "flags_scope": content.is_accredited and view.has_points_outside_scope,
        }
        return render_to_string("calibration/certificate/document.html", context)


def certificate_pdf(content: Content) -> bytes:
    return render_pdf(certificate_html(content))


def report_pdf(content: ReportContent) -> bytes:
    """The accredited scope is one of calibration, so a test report never carries the mark."""
    with translation.override(content.language):
        context = _cover(content, False) | {"title": translation.gettext("Test report"), "view": ReportView(content)}
        return render_pdf(render_to_string("calibration/item_tests/document.html", context))


def offer_pdf(content: OfferContent) -> bytes:
    with translation.override(content.language):
        context = _letterhead(content) | {"title": translation.gettext("Offer"), "number": content.number}
        return render_pdf(render_to_string("calibration/requests/offer_document.html", context | offer_view(content)))
