"""The demo's customers: three years of requests that were carried through, and one in each earlier state."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from calibration.models import Certificate, Request
from calibration.services import amendments
from calibration.services.consultations import consult
from calibration.services.jobs import save_job
from calibration.services.requests import handling, offers
from calibration.services.requests.terms import save_request
from instruments.models import Instrument, Kind, PastResult
from instruments.services.instruments import set_criteria
from instruments.services.status import return_to_service, take_out_of_service
from laboratory.models import User, today
from lims.demo import jobs
from lims.demo.people import Cast
from lims.demo.timeline import Timeline
from records.services.editing import save_record
from records.services.work import perform_queued

_PORTAL = {"works": "customer", "dairy": "customer2", "services": "customer3"}
_DIRECT = {"kind": Kind.DIRECT_READING, "manufacturer": "Specimen Sensors", "model": "DT-20"}
_PT100 = {"kind": Kind.PRT, "manufacturer": "Specimen Sensors", "model": "IP-400", "nominal_ohms": "100", "wires": 4}


def _points(*nominals: str, required_U: str = "") -> dict[str, object]:
    return {"points": [{"nominal": nominal, "required_U": required_U} for nominal in nominals]}


@dataclass
class Order:
    """One request for one item. Each method is a day in its life."""

    cast: Cast
    equipment: jobs.Equipment
    customer: str
    wanted: dict[str, Any]
    offset: float = 0.01  # the item's error at 0 °C
    zero_change: float = 0.002
    request: Request = field(default_factory=Request)

    @property
    def _asker(self) -> User:
        return self.cast.people[_PORTAL.get(self.customer, "technician")]

    @property
    def _asked(self) -> Request:
        if not self.request.pk:  # the build was interrupted since
            self.request = Request.objects.filter(items__item__code=self.wanted["new_item"]["code"]).latest("pk")
        return self.request

    def ask(self) -> None:
        values = {"customer": self.cast.organisations[self.customer], "items": [self.wanted]}
        self.request = save_request(self._asker, Request(), values)

    def offer(self) -> None:
        prices = {one.pk: str(60 + 30 * len(one.points)) for one in self._asked.items.all()}
        is_new = not self._asked.items.filter(item__certificates__isnull=False).exists()
        comment = "The U offered allows for an item that we do not know yet." if is_new else "We can do it as asked."
        offers.offer_at(self.cast.people["signatory"], self._asked, prices, comment=comment)

    def accept(self) -> None:
        reference: dict[str, Any] = {"customer_reference": f"PO-{today():%y%m%d}"}
        if self.customer in _PORTAL:
            offers.accept(self._asker, self._asked, **reference)
        else:
            offers.record_acceptance(self._asker, self._asked, contact="Departamento de compras", **reference)

    def calibrate(self, **changes: object) -> None:
        user = self.cast.people["technician"]
        (job,) = handling.receive(user, self._asked, [handling.Receipt(self._asked.items.get(), "sound")])
        bench = {"reference_1": "PRT-01", "reference_2": "PRT-02", "readout": "BR-01", "resistor": "RS-01"}
        usual = {"reference_unit": "ratio", "item_unit": "ratio", "current_mA": "1.0", **jobs.ROOM}
        job = save_job(user, job, usual | {name: self.equipment[code] for name, code in bench.items()} | changes)
        jobs.measure(self.cast, job, self.offset, 0.0002, self.zero_change)

    def calibrate_in_the_block(self) -> None:
        """The oil bath is out of service, and the customer's purchasing office agrees to whatever comes out."""
        user = self.cast.people["technician"]
        media = {"0": "ICE-01", "100": "BLOCK-01", "200": "BLOCK-01"}
        self.calibrate(points=[{"nominal": t, "medium": self.equipment[code]} for t, code in media.items()])
        perform_queued()
        said: dict[str, Any] = {
            "contact": "Purchasing",
            "summary": "They need the item back this week.",
            "decision": "issue",
        }
        consult(user, self._asked.items.get().jobs.get(), contacted_on=today(), **said)

    def submit(self) -> None:
        jobs.submit(self.cast, self._asked.items.get().jobs.get())

    def issue(self) -> None:
        jobs.issue(self.cast, self._asked.items.get().jobs.get())

    def dispatch(self) -> None:
        handling.dispatch(self.cast.people["technician"], self._asked, carrier="Fictional Couriers")

    @property
    def days(self) -> list[Callable[[], None]]:
        return [self.ask, self.offer, self.accept, self.calibrate, self.issue, self.dispatch]


def _own_tolerance(name: str, celsius: str) -> dict[str, str]:
    return {
        "specification": "custom",
        "specification_name": name,
        "tolerance_celsius": celsius,
        "decision_rule": "guard_band",
    }


# Customer, what it wants each year, the item's yearly drift, and the days since its last calibration.
_REGULARS: list[tuple[str, dict[str, object], float, int]] = [
    (
        "works",
        {
            "new_item": {"code": "TT-2001", "serial_number": "S2001", **_PT100},
            "specification": "A",
            "decision_rule": "simple",
        }
        | _points("0.01", "100", "200"),
        0.018,
        60,
    ),
    (
        "dairy",
        {"new_item": {"code": "TD-01", "serial_number": "S0001", "resolution": "0.001", **_DIRECT}}
        | _own_tolerance("Criterio de aceptación del cliente", "0.10")
        | _points("0", "50", "100")
        | {"recalibration_months": 12},
        0.006,
        7,
    ),
    (
        "services",
        {"new_item": {"code": "REF-7", "serial_number": "S0007", "resolution": "0.001", **_DIRECT}}
        | _points("0", "100", "200", required_U="0.030"),
        0.004,
        25,
    ),
    (
        "pharmacy",
        {"new_item": {"code": "SND-12", "serial_number": "S0012", "resolution": "0.01", **_DIRECT}}
        | _points("0", "-20", "40"),
        -0.012,
        150,
    ),
]


def _moved_in(cast: Cast) -> None:
    """A customer sets its criterion, and the laboratory enters an older certificate."""
    set_criteria(cast.people["customer3"], Instrument.objects.get(code="REF-7"), [{"U": "0.030"}])
    points = [
        {"nominal": t, "error": error, "U": "0.020"} for t, error in (("0", "0.005"), ("50", "0.013"), ("100", "0.026"))
    ]
    past = {"calibrated_on": today() - dt.timedelta(days=730), "certificate_number": "OLD-0417", "points": points}
    save_record(cast.people["technician"], PastResult(), {"instrument": Instrument.objects.get(code="TD-01"), **past})


def _replace(cast: Cast) -> None:
    certificate = Certificate.objects.filter(item__code="TT-2001")[0]
    amendments.amend(cast.people["signatory"], certificate, reason="The serial number was misread.")
    save_record(cast.people["technician"], certificate.item, {"serial_number": "S2007"})
    jobs.issue(cast, certificate.amendments.get())


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    order = partial(Order, cast, equipment)
    for customer, wanted, drift, since in _REGULARS:
        years = range(3 if since < 100 else 2, -1, -1)
        for age, years_ago in enumerate(years):
            one = order(customer, wanted, 0.01 + drift * age)
            days = one.days
            if customer == "services" and not years_ago:  # which it will complain of
                days[3] = one.calibrate_in_the_block
            if customer == "dairy" and not years_ago:  # its zero point moves, and the certificate is held
                one.zero_change, days = 0.15, [*days[:4], one.submit]
            timeline.add(timeline.ago(since + 365 * years_ago), *days, every=1)
    for ago, step, reason in ((23, take_out_of_service, "Its stirrer failed."), (19, return_to_service, "Repaired.")):
        timeline.add(timeline.ago(ago), partial(step, cast.people["technician"], equipment["BATH-02"], reason=reason))
    timeline.add(timeline.ago(700), partial(_moved_in, cast))
    timeline.add(timeline.ago(40), partial(_replace, cast))

    film = {"new_item": {"code": "TT-3003", **_PT100}, "specification": "AA", "decision_rule": "guard_band"}
    for customer, wanted, steps in (
        ("pharmacy", {"new_item": {"code": "SND-15", "resolution": "0.1", **_DIRECT}} | _points("0", "40"), 3),
        ("works", {"new_item": {"code": "DT-0900", "resolution": "0.01", **_DIRECT}} | _points("0", "100"), 2),
        ("works", film | _points("0.01", "150", "280"), 1),
    ):
        timeline.add(timeline.ago(steps), *order(customer, wanted).days[:steps], every=1)
