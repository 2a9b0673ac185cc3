"""A standard platinum resistance thermometer, calibrated in fixed points."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.kind import DEVIATION, EXPANDED, REFERENCE, Column, Fact, Particulars, ScopeLine
from instruments.kinds.names import Kind
from instruments.kinds.platinum import RESISTANCE, Prt
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item
from metrology.comparison.results import Result
from metrology.sensors.sprt import Sprt
from records.localisation import figure


class StandardPrt(Prt):
    key = Kind.SPRT
    sensor = Sprt
    scope_lines = {key.value: ScopeLine(Covered(_("SPRTs at fixed points")), {"nominal_ohms": "25.5"})}
    procedure = (
        _("Calibration of SPRTs at fixed points"),
        _(
            "The thermometer's resistance was measured at two currents in each of the fixed points listed under the "
            "standards, and each was followed by the triple point of water."
        ),
    )

    item_fields = ("nominal_ohms", "length_mm")
    item_needs = ("nominal_ohms",)
    channel_fields = None
    takes_platinum_classes = False
    usual_U = (0.00002, 0.09)

    def item(self, item: Particulars, job: Particulars) -> Item:
        return self._item(item, job, Sprt(item.number("nominal_ohms")))

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return "immersion_mm", "current_mA", "fits", "table_step"

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield _("Nominal resistance"), f"{figure(item['nominal_ohms'])}\u00a0Ω"

    def columns(self, item: Item) -> tuple[Column, ...]:
        ratios = Column("W", "W", "", ""), Column("W_deviation", "W − Wr", "", is_signed=True)
        return REFERENCE, RESISTANCE, *ratios, DEVIATION, EXPANDED

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Resistances are extrapolated to zero current. W is the resistance over that at the water point which "
            "followed, and Wr the reference function of ITS-90. The deviation is W − Wr as a temperature."
        )

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        terms = [{term.quantity.name for term in point.budget.contributions} for point in result.points]
        if all("fixed_point_head" in own for own in terms):
            yield gettext("Each reference temperature is that at the sensor, with the cell's hydrostatic head.")
        if any("fixed_point_gas" in own for own in terms):
            yield gettext("Where a cell's gas pressure is known, its temperature is corrected for it.")
