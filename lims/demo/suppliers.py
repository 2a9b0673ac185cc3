"""The demo's suppliers: a calibration outside a supplier's scope, a late delivery, and a subcontracted item."""

import datetime as dt
import io
from collections.abc import Iterable
from functools import partial

from pypdf import PdfWriter
from pypdf.generic import ContentStream, DictionaryObject, NameObject

from calibration.models import Request, Subcontract
from calibration.services.requests import handling, offers, subcontracting
from calibration.services.requests.terms import save_request
from instruments.models import Calibration, Instrument, Kind, Supplier, SupplierEvaluation, SupplierOrder
from instruments.models.supplier import Quantity, Recognition, Service
from instruments.services.confirmation import save_calibration
from instruments.services.suppliers import save_evaluation
from laboratory.models import today
from lims.demo import jobs
from lims.demo.people import FOUNDED, PASSWORD, Cast
from lims.demo.timeline import Timeline
from records.services.editing import save_record
from records.services.files import Upload

INSTITUTE, FURNACES = "Fictional Metrology Institute", "Make-Believe Furnace Calibrations"
ITEM, SERIAL_NUMBER = "TC-1100", "S1100"
_OF_THE_INSTITUTE = (
    (Quantity.CELSIUS, "-200", "1600"),
    (Quantity.PERCENT_RH, "2", "99"),
    (Quantity.DEW_CELSIUS, "-80", "95"),
    (Quantity.RESISTANCE, "0", "100000000"),
    (Quantity.RATIO, "0", "13"),
    (Quantity.VOLTAGE, "-1000", "1000"),
    (Quantity.CURRENT, "-1000", "1000"),
    (Quantity.SIMULATION, "-270", "2000"),
)


def _days(count: int) -> dt.date:
    return today() + dt.timedelta(days=count)


def _register(cast: Cast, lines: Iterable[tuple[str, str, str]], recognition: str, **values: object) -> Supplier:
    """With the evaluation that it had on paper."""
    period = {"valid_from": dt.date(2020, 1, 1), "valid_until": _days(900), "recognition": recognition}
    scope = [{"quantity": quantity, "lower": lower, "upper": upper} | period for quantity, lower, upper in lines]
    supplier = save_record(cast.people["quality"], Supplier(), {"scope": scope, **values})
    evaluation = {
        "supplier": supplier,
        "evaluated_on": FOUNDED.replace(month=1),
        "review_due": _days(365 if recognition == Recognition.INSTITUTE else 45),
        "decision": SupplierEvaluation.Decision.APPROVED,
        "grounds": "Its published scope covers what we need.",
    }
    save_evaluation(cast.people["quality"], SupplierEvaluation(), evaluation)
    return supplier


def register(cast: Cast) -> None:
    institute = {"name": INSTITUTE, "accreditation_body": "CIPM MRA"}
    _register(cast, _OF_THE_INSTITUTE, Recognition.INSTITUTE, services=[Service.CALIBRATION], **institute)
    _register(
        cast,
        [(Quantity.CELSIUS, "0", "1200")],
        Recognition.CALIBRATION,
        name=FURNACES,
        services=[Service.CALIBRATION, Service.SUBCONTRACTING],
        accreditation_body="Fictional Accreditation Body",
        accreditation_number="DEMO-077",
        requirements="Accredited for the work, and back within two weeks.",
    )


def order_a_calibration(cast: Cast) -> None:
    resistor = {"kind": Kind.RESISTOR, "code": "RS-77", "description": "Spare 25 Ω resistor", "interval_months": 24}
    order = {
        "supplier": Supplier.objects.get(name=FURNACES),
        "instrument": save_record(cast.people["technician"], Instrument(), resistor),
        "description": "Accredited calibration of RS-77 at 23 °C.",
        "ordered_on": today(),
        "promised_on": _days(10),
    }
    save_record(cast.people["technician"], SupplierOrder(), order)


def enter_the_calibration(cast: Cast) -> Calibration:
    """It comes late, and the supplier is accredited for temperature alone."""
    paper = {"issuer": FURNACES, "certificate_number": "MB-0412", "calibrated_on": today()}
    figures = {"ohms": "25.00004", "uncertainty_relative": "2e-6", "drift_per_year": "1e-6"}
    values = {"instrument": Instrument.objects.get(code="RS-77"), **paper, **figures}
    return save_calibration(cast.people["technician"], Calibration(), values)


def plain_pdf(*lines: str) -> bytes:
    writer, content = PdfWriter(), io.BytesIO()
    page, stream = writer.add_blank_page(595, 842), ContentStream(None, None)
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    fonts = DictionaryObject(
        {NameObject("/F"): DictionaryObject({NameObject(k): NameObject(v) for k, v in font.items()})}
    )
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): fonts})
    stream.set_data(f"BT /F 12 Tf 20 TL 70 770 Td {' '.join(f'({line}) Tj T*' for line in lines)} ET".encode())
    page.replace_contents(stream)
    writer.write(content)
    return content.getvalue()


def _subcontract() -> Subcontract:
    return Subcontract.objects.get(request_item__item_code=ITEM)


def ask(cast: Cast) -> Subcontract:
    """For a temperature that none of our furnaces reaches."""
    item = {"code": ITEM, "serial_number": SERIAL_NUMBER, "kind": Kind.DIRECT_READING, "resolution": "0.1"}
    wanted = {"new_item": item, "points": [{"nominal": "900"}, {"nominal": "1150"}]}
    request = save_request(cast.people["customer"], Request(), {"items": [wanted]})
    values = {"request_item": request.items.get(), "supplier": Supplier.objects.get(name=FURNACES), "offered_U": "1.5"}
    return subcontracting.save_subcontract(
        cast.people["signatory"], Subcontract(), values | {"grounds": "Beyond our range."}
    )


def agree(cast: Cast) -> None:
    request = _subcontract().request_item.request
    offers.accept(cast.people["customer"], offers.offer(cast.people["signatory"], request, comment="Subcontracted."))


def send(cast: Cast) -> None:
    wanted = _subcontract().request_item
    handling.receive(cast.people["technician"], wanted.request, [handling.Receipt(wanted, "sound")])
    subcontracting.send(cast.people["technician"], _subcontract(), promised_on=_days(10))


def take_back(cast: Cast) -> None:
    pdf = plain_pdf(FURNACES, "Certificate MB-0398", f"Serial number {SERIAL_NUMBER}", "Fictional: for the demo only.")
    subcontracting.enter_certificate(
        cast.people["technician"], _subcontract(), Upload("MB-0398.pdf", pdf), "MB-0398", today()
    )


def release(cast: Cast) -> None:
    subcontracting.release(cast.people["signatory"], _subcontract(), is_checked=True, password=PASSWORD)
    handling.dispatch(cast.people["technician"], _subcontract().request_item.request, carrier="Fictional Couriers")


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    story = {
        register: 21,
        order_a_calibration: 20,
        ask: 19,
        agree: 18,
        send: 16,
        take_back: 8,
        release: 7,
        enter_the_calibration: 3,
    }
    for event, ago in story.items():
        timeline.add(timeline.ago(ago), partial(event, cast))
