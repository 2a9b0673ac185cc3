"""A customer's request, from its review to the dispatch of its items (ISO/IEC 17025, 7.1 and 7.4)."""

from decimal import Decimal
from functools import cached_property

import msgspec
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from calibration.models.job import Job
from calibration.models.procedure import Procedure
from calibration.models.terms import Terms, fits_field
from calibration.offer_content import OfferContent, ReviewedItem
from instruments.models import Instrument
from laboratory.models import Organisation, User
from metrology.measurands import HUMIDITY
from metrology.rounding import last_place
from records.access import STAFF, Role
from records.errors import Obstacle
from records.fields import DecimalText, RowsField, celsius_field, check_once_each, clear_fields
from records.models import Printed, Record

MOST_POINTS = 200
REVIEWERS = frozenset({Role.TECHNICIAN, Role.SIGNATORY, Role.QUALITY})


def _expanded(label: object, required: bool = False) -> DecimalText:
    return DecimalText(label, positive=True, most="100", unit="°C", blank=not required)


def check_cents(record: Record, *names: str) -> None:
    for name in names:
        if (amount := getattr(record, name)) and last_place(Decimal(amount).normalize()) < -2:
            raise ValidationError({name: gettext("A price has at most two decimals.")})


class Request(Record):
    readers = STAFF | {Role.CUSTOMER}
    writers = REVIEWERS | {Role.CUSTOMER}
    belongs_to = "customer"
    is_numerous = True
    search_fields = (
        "number",
        "customer__name",
        "customer_reference",
        "offers__number",
        "items__item_code",
        "items__item__serial_number",
        "items__jobs__number",
    )

    class Origin(models.TextChoices):
        STAFF = "staff", _("Entered by the laboratory")
        CUSTOMER = "customer", _("Sent by the customer")
        WALK_IN = "walk_in", _("Walk-in")

    class State(models.TextChoices):
        IN_REVIEW = "in_review", _("In review")
        OFFERED = "offered", _("Offered")
        ACCEPTED = "accepted", _("Accepted")
        IN_PROGRESS = "in_progress", _("At the laboratory")
        DISPATCHED = "dispatched", _("Dispatched")
        CANCELLED = "cancelled", pgettext_lazy("round or request", "Cancelled")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    customer = models.ForeignKey(Organisation, models.PROTECT, "requests", verbose_name=_("customer"))
    customer_reference = models.CharField(_("customer's reference"), max_length=100, blank=True)
    requested_on = models.DateField(_("requested on"), editable=False, db_index=True)
    wanted_by = models.DateField(_("requested completion date"), null=True, blank=True)
    promised_on = models.DateField(
        _("promised date"),
        null=True,
        blank=True,
        help_text=_("If blank, it is set from the offer's working days when items arrive."),
    )
    notes = models.TextField(_("handling and other requirements"), max_length=3000, blank=True)
    origin = models.CharField(_("origin"), max_length=10, choices=Origin, editable=False)
    state = FSMField(_("state"), choices=State, default=State.IN_REVIEW, db_index=True)

    class Meta:
        verbose_name = _("request")
        verbose_name_plural = _("requests")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def is_agreed(self) -> bool:
        return self.state in (self.State.ACCEPTED, self.State.IN_PROGRESS, self.State.DISPATCHED)

    @property
    def topic(self) -> str:
        """Of the notices that say where it stands. Each move settles those before it."""
        return f"request-{self.pk}"

    def wanted_items(self) -> list["RequestItem"]:
        return list(
            self.items.filter(is_withdrawn=False).select_related("item", "procedure").prefetch_related("subcontracts")
        )

    def frozen(self) -> Obstacle | None:
        if self.state not in (self.State.DISPATCHED, self.State.CANCELLED):
            return None
        return Obstacle(gettext("The request is closed, and can no longer change."), self.get_absolute_url())

    @transition(state, State.IN_REVIEW, State.OFFERED)
    def offer(self) -> None:
        pass

    @transition(state, State.OFFERED, State.ACCEPTED)
    def accept(self) -> None:
        pass

    @transition(state, State.ACCEPTED, State.IN_PROGRESS)
    def start(self) -> None:
        pass

    @transition(state, State.IN_PROGRESS, State.DISPATCHED)
    def finish(self) -> None:
        pass

    @transition(state, [State.OFFERED, State.ACCEPTED, State.IN_PROGRESS], State.IN_REVIEW)
    def reopen(self) -> None:
        pass

    @transition(state, [State.IN_REVIEW, State.OFFERED, State.ACCEPTED], State.CANCELLED)
    def cancel(self) -> None:
        pass


class RequestItem(Terms):
    """What is wanted for one item, and where that item is."""

    readers = Request.readers
    writers = Request.writers
    belongs_to = "request__customer"
    search_fields = ("item_code",)
    WANTED = ("points", *Terms.NAMES, "fits", "is_withdrawn")  # by the customer
    PROPOSED = ("procedure", "offered", "price")  # by the laboratory
    MEASURED = (*Terms.MEASURED, "points", "offered")

    request = models.ForeignKey(Request, models.PROTECT, "items", verbose_name=_("request"))
    item = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("item"), blank=True)
    # The item may later pass to another customer, whose name for it is its own.
    item_code = models.CharField(_("item"), max_length=50, editable=False)
    points = RowsField(
        _("points"),
        columns={
            "nominal": celsius_field(_("nominal temperature")),
            "required_U": _expanded(_("target uncertainty")),
        },
    )
    fits = fits_field()
    is_withdrawn = models.BooleanField(_("no longer wanted"), default=False)

    procedure = models.ForeignKey(Procedure, models.PROTECT, "+", verbose_name=_("procedure"), null=True, blank=True)
    offered = RowsField(
        _("offered uncertainty"),
        columns={"nominal": celsius_field(_("nominal temperature")), "U": _expanded("U", required=True)},
        help_text=_("Only where it should differ from the review's proposal."),
    )
    price = DecimalText(_("price"), least="0", most="1e8", blank=True)

    received_on = models.DateField(_("received on"), null=True, blank=True)
    inspection = models.CharField(_("visual inspection"), max_length=10, choices=Job.Inspection, blank=True)
    condition = models.CharField(_("condition on receipt"), max_length=300, blank=True)
    dispatched_on = models.DateField(_("dispatched on"), null=True, blank=True)
    carrier = models.CharField(_("carrier and tracking number"), max_length=300, blank=True)

    class Meta:
        verbose_name = _("requested item")
        verbose_name_plural = _("requested items")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.request.number} · {self.item_code}"

    def part_of(self) -> Request:
        return self.request

    @property
    def job(self) -> Job | None:
        """The latest. An amendment counts only once it is issued."""
        return next((job for job in self.jobs.all() if not job.amends_id or job.state == Job.State.ISSUED), None)

    @property
    def subcontract_state(self) -> str:
        """Blank unless another laboratory calibrates it."""
        return next((one.state for one in self.subcontracts.all() if one.state != "cancelled"), "")

    @property
    def is_here(self) -> bool:
        return bool(self.received_on and not self.dispatched_on)

    @property
    def nominals(self) -> list[Decimal]:
        return sorted(Decimal(row["nominal"]) for row in self.points)

    def required_U(self, celsius: Decimal) -> Decimal | None:
        """The stricter of the request's and the item's own criterion."""
        asked = [
            Decimal(row["required_U"])
            for row in self.points
            if row["required_U"] and Decimal(row["nominal"]) == celsius
        ]
        return min(filter(None, [*asked, self.item.criterion("U", celsius)]), default=None)

    def frozen(self) -> Obstacle | None:
        elsewhere = self.subcontract_state
        if self.dispatched_on or (self.job and self.job.state == Job.State.ISSUED) or elsewhere == "released":
            return Obstacle(gettext("The work on this item is finished."), self.get_absolute_url())
        if elsewhere in ("sent", "returned"):
            return Obstacle(gettext("The item has already gone to the subcontractor."), self.get_absolute_url())
        return self.request.frozen()

    def clean(self) -> None:
        if not 0 < len(self.points) <= MOST_POINTS:
            raise ValidationError({"points": gettext("Give from 1 to %(most)s points.") % {"most": MOST_POINTS}})
        for name in ("points", "offered"):
            check_once_each([row["nominal"] for row in getattr(self, name)], name, self.measurand)
        if self.measurand is HUMIDITY and not (self.nominals[0] > 0 and 1 < self.nominals[-1] < 100):
            raise ValidationError({"points": gettext("Give each point in per cent, between 0 and 100: 45, not 0.45.")})
        # A figure for a point that has gone goes with it.
        self.offered = [row for row in self.offered if Decimal(row["nominal"]) in self.nominals]
        check_cents(self, "price")
        self.fits = self._clean_fits(self.fits)
        if not self.item.item_kind.takes_platinum_classes:
            clear_fields(self, "edition")
        self._clean_specification()


class Offer(Printed):
    """Prints only from `content_data`. A request's latest offer is the one that counts."""

    readers = Request.readers
    writers = REVIEWERS
    belongs_to = "request__customer"
    is_numerous = True
    search_fields = ("number", "request__number", "request__customer__name", "request__customer_reference")

    number = models.CharField(_("number"), max_length=50, unique=True)
    request = models.ForeignKey(Request, models.PROTECT, "offers", verbose_name=_("request"))
    made_on = models.DateField(_("date"))
    valid_until = models.DateField(_("valid until"))
    review_comment = models.TextField(_("reviewer's conclusion"), blank=True)
    accepted_on = models.DateField(_("accepted on"), null=True, blank=True)
    accepted_by = models.CharField(_("accepted by"), max_length=200, blank=True)
    is_superseded = models.BooleanField(_("no longer valid"), default=False)
    content_data = models.JSONField(editable=False)
    review_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("offer")
        verbose_name_plural = _("offers")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return self.url("detail")

    def part_of(self) -> Request:
        return self.request

    @cached_property
    def content(self) -> OfferContent:
        return msgspec.convert(self.content_data, OfferContent)

    @cached_property
    def review(self) -> list[ReviewedItem]:
        return msgspec.convert(self.review_data, list[ReviewedItem])


class Exchange(Record):
    """Something said between the customer and the laboratory about a request (7.1.8). Both can read it."""

    readers = Request.readers
    belongs_to = "request__customer"

    request = models.ForeignKey(Request, models.PROTECT, "exchanges", editable=False)
    author = models.ForeignKey(User, models.PROTECT, "+", editable=False)
    text = models.TextField(_("message"))

    class Meta:
        verbose_name = _("message")
        verbose_name_plural = _("messages")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.author.name

    def part_of(self) -> Request:
        return self.request
