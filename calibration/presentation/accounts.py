"""Finished work as a table, for the page and for the accounts' file."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.models.accounts import WorkDone
from instruments.models import Kind
from records.localisation import as_typed, decimal_mark, figure
from tabular.writing import csv_chunks, xlsx_bytes
from ui import display

Cell = str | dt.date | Decimal


def _cells(work: WorkDone) -> dict[str, Cell]:
    def amount(name: str) -> Cell:
        return getattr(work.amounts, name, "")

    return {
        _("Customer"): work.customer,
        _("Tax number"): work.tax_number,
        _("Address"): work.address,
        _("Customer's reference"): work.customer_reference,
        _("Request"): work.request,
        _("Offer"): work.offer,
        _("Job"): work.job,
        _("Certificate"): work.certificate,
        _("Date of issue"): work.issued_on,
        _("Item"): work.item,
        _("Serial number"): work.serial_number,
        _("Kind"): str(Kind(work.kind).label),
        _("Points"): Decimal(work.points),
        _("Price"): amount("price"),
        _("Discount"): amount("discount"),
        _("Net amount"): amount("net"),
        _("VAT rate (%)"): "" if work.vat_percent is None else work.vat_percent,
        _("VAT"): amount("vat"),
        _("Total"): amount("total"),
        _("Currency"): work.currency,
    }


def accounts_file(work: list[WorkDone], extension: str) -> bytes:
    """`csv` or `xlsx`."""
    rows: list[list[Cell]] = [list(_cells(work[0])), *(list(_cells(one).values()) for one in work)]
    if extension == "xlsx":
        return xlsx_bytes(rows)
    texts = ([as_typed(f"{cell:f}") if isinstance(cell, Decimal) else str(cell) for cell in row] for row in rows)
    return b"".join(csv_chunks(texts, ";" if decimal_mark() == "," else ","))


def work_table(work: Iterable[WorkDone]) -> str:
    def money(one: WorkDone) -> list[str]:
        if one.amounts is None:
            return [display.badge(_("No agreed price"), "warn"), ""]
        return [f"{figure(amount)}\u00a0{one.currency}" for amount in (one.amounts.net, one.amounts.total)]

    rows = [(one.certificate, one.issued_on, one.customer, one.request, one.item, *money(one)) for one in work]
    headings = [_("Certificate"), _("Date of issue"), _("Customer"), _("Request"), _("Item")]
    return display.table([*headings, _("Net amount"), _("Total")], rows, figures=(5, 6))
