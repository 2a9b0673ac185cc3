"""The price list, an offer's amounts, and the export for the accounts."""

import csv
import io
from decimal import Decimal

import msgspec
import pytest
from django.core.exceptions import ValidationError
from openpyxl import load_workbook

from calibration.models import AccountsExport, Offer, Price
from calibration.offer_content import OfferContent
from calibration.services.requests import handling, offers
from calibration.services.requests.accounts import export_work
from records.errors import Refused
from records.services.editing import save_record
from tests.calibration.test_requests import PT100, ask, measured, wanted
from tests.reading import page_text, send


def add_price(lab, points, price, **more):
    line = {"kind": "direct_reading", "points": points, "price": price, "vat_percent": "21"}
    return save_record(lab.quality, Price(), line | more)


def test_the_list_fills_the_offer_with_discount_and_vat(lab):
    add_price(lab, 1, "40.05")
    longest = add_price(lab, 3, "95", further_point="22.50")
    for bad, said in (({"points": 3, "price": "1"}, "has a line"), ({"points": 2, "price": "0.005"}, "two decimals")):
        with pytest.raises(ValidationError, match=said):
            add_price(lab, **bad)
    request = ask(lab, wanted("A", ["0"]), wanted("B"), wanted("C", ["0", "20", "40", "60", "80"]))
    send(lab.browser("signatory"), request.url("offer"), discount_percent="10", comment="C")
    save_record(lab.quality, longest, {"price": "999"})
    offer = Offer.objects.get()
    # 40.05 + 95 + 140 = 275.05. A tenth is 27.505, which rounds up. 21 % of 247.54 is 51.9834.
    assert (
        "Subtotal 275.05 EUR Discount (10 %) −27.51 EUR Net amount 247.54 EUR VAT (21 %) 51.98 EUR Total 299.52 EUR"
    ) in page_text(lab.browser("customer").get(offer.url("detail")))
    assert lab.api("customer").get(f"/api/v1/offers/{offer.pk}/").json()["amounts"]["vat"] == "51.98"
    assert sum(one.total for one in offer.content.amounts_by_item().values()) == Decimal("299.52")
    earlier = {name: value for name, value in offer.content_data.items() if not name.endswith("_percent")}
    assert msgspec.convert(earlier, OfferContent).total == Decimal("275.05")


def test_an_offer_has_one_rate_of_vat(lab):
    add_price(lab, 2, "100")
    add_price(lab, 2, "50", kind="prt", vat_percent="10")
    request = ask(lab, wanted("A"), wanted("B", item=PT100))
    with pytest.raises(ValidationError, match="several rates"):
        offers.offer(lab.signatory, request, comment="C")
    offers.offer(lab.signatory, request, comment="C", vat_percent="0")
    assert Offer.objects.get().content.total == 150


def test_finished_work_is_exported_once_at_the_agreed_price(lab):
    add_price(lab, 2, "100")
    request = offers.offer(lab.signatory, ask(lab, wanted("=A"), wanted("B")), comment="C", discount_percent="12.5")
    request = offers.accept(lab.customer, request, customer_reference="PO-7")
    job, _unfinished = handling.receive(lab.technician, request, handling.receipts_for_all(request, "sound"))
    certificate = lab.issue(measured(lab, job))
    client = lab.browser("quality")
    assert "Jobs not yet exported: 1" in page_text(client.get("/accounts-exports/new/"))
    send(client, "/accounts-exports/new/")
    export = AccountsExport.objects.get()
    (row,) = csv.DictReader(io.StringIO(client.get(export.url("csv")).content.decode("utf-8-sig")))
    names = ("Certificate", "Customer's reference", "Item", "Net amount", "VAT", "Total")
    assert [row[name] for name in names] == [certificate.number, "PO-7", "'=A", "87.50", "18.38", "105.88"]
    sheet = load_workbook(io.BytesIO(client.get(export.url("xlsx")).content)).active
    assert dict(zip(*sheet.values, strict=True))["Total"] == 105.88
    assert export.number in page_text(client.get(request.url("detail")))
    assert export.number not in page_text(lab.browser("customer").get(request.url("detail")))
    with pytest.raises(Refused, match="No finished work"):
        export_work(lab.quality, AccountsExport(), {})
