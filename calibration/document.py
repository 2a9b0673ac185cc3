"""The certificate as a document, from its frozen content alone."""

from django.template.loader import render_to_string
from django.utils import translation

from calibration.content import Content
from calibration.presentation import ResultView
from instruments.models import Kind
from instruments.models.instrument import class_name
from laboratory.services.laboratory import picture
from ui.pdf import data_url, render_pdf


def result_view(content: Content) -> ResultView:
    return ResultView(content.inputs, content.result, content.specification, content.specification_name)


def certificate_html(content: Content) -> str:
    laboratory, customer = content.laboratory, content.customer
    mark = laboratory.accreditation_mark if content.is_accredited else ""
    with translation.override(content.language):
        view = result_view(content)
        context = {
            "c": content,
            "view": view,
            "logo": laboratory.logo and data_url(*picture(laboratory.logo)),
            "mark": mark and data_url(*picture(mark)),
            "customer_contact": " · ".join(filter(None, (customer.contact, customer.email, customer.phone))),
            "item_kind": Kind(content.item.kind).label,
            "declared_class": class_name(content.item.declared_class),
            "standards": [(standard, Kind(standard.kind).label) for standard in content.standards],
            "flags_scope": content.is_accredited and view.has_points_outside_scope,
        }
        return render_to_string("calibration/certificate/document.html", context)


def certificate_pdf(content: Content) -> bytes:
    return render_pdf(certificate_html(content))
