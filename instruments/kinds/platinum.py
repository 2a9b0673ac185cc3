"""An industrial platinum resistance thermometer."""

from collections.abc import Iterator
from decimal import Decimal
from typing import ClassVar

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.kind import DEVIATION, EXPANDED, ITEM, REFERENCE, Column, Fact, ItemKind, Particulars, ScopeLine
from instruments.kinds.names import Kind
from laboratory.models.scope import ANY_ITEMS, Covered
from metrology.comparison.inputs import Item, Unit
from metrology.curves import CurveData
from metrology.editions import EDITIONS, LATEST
from metrology.sensors.platinum import Platinum
from metrology.sensors.sensor import Sensor
from metrology.tolerances import Element
from records.localisation import figure

ELEMENTS = {Element.WIRE.value: _("Wire wound"), Element.FILM.value: _("Film")}
COEFFICIENTS = ["r0", "a", "b", "c", "rtpw", "its90_a", "its90_b", "its90_c", "its90_d", "below_a", "below_b"]
RESISTANCE = Column("item_ohms", _("Resistance"), "Ω")
BY_THE_CURVE = Column("item_celsius", _("Equivalent temperature"))
OF_A_RESISTANCE = ("immersion_mm", "current_mA", "lead_ohms", "lead_limit_ohms", "fits", "table_step")


class Prt(ItemKind):
    key = Kind.PRT
    sensor: ClassVar[type[Sensor]] = Platinum
    scope_lines = {
        key.value: ScopeLine(Covered(_("Platinum resistance thermometers"), ANY_ITEMS), {"nominal_ohms": "100"})
    }

    item_fields: ClassVar[tuple[str, ...]] = (
        "nominal_ohms",
        "wires",
        "element",
        "declared_class",
        "resistor_count",
        "length_mm",
    )
    item_needs: ClassVar[tuple[str, ...]] = ("nominal_ohms", "wires")
    takes_platinum_classes = True

    figures = ("curve", "uncertainties", "drift_celsius")
    other_figures = (*COEFFICIENTS, "curve_below", "self_heating_celsius")
    table = "table_points"
    usual_U = (0.0005, 0.4)

    def item(self, item: Particulars, job: Particulars) -> Item:
        curve = CurveData(EDITIONS[job["edition"] or LATEST].curve, {"R0": item.number("nominal_ohms")})
        leads = job.number("lead_ohms"), job.number("lead_limit_ohms")
        return Item(ITEM, Unit(job["item_unit"] or Unit.OHM), curve, 0.0, *leads)

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return (*OF_A_RESISTANCE, "edition")

    def facts(self, item: Particulars) -> Iterator[Fact]:
        wires = gettext("%(wires)s wires") % {"wires": item["wires"]}
        element = str(ELEMENTS.get(item["element"], "")).lower()
        yield _("Type"), ", ".join(filter(None, [f"Pt{figure(item['nominal_ohms'])}", wires, element]))

    def columns(self, item: Item) -> tuple[Column, ...]:
        return REFERENCE, RESISTANCE, BY_THE_CURVE, DEVIATION, EXPANDED

    def legend(self, item: Item, edition: str) -> str:
        assert item.curve
        ohms = Decimal(str(item.curve.coefficients["R0"])).normalize()
        return gettext(
            "Deviation = temperature by the standard curve − reference temperature. "
            "The curve is that of %(edition)s, with R0 = %(ohms)s Ω."
        ) % {"edition": edition, "ohms": figure(ohms)}
