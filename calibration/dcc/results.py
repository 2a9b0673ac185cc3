"""A certificate's tables and coefficients in a DCC."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from calibration.content import Content
from calibration.dcc import CELSIUS, CURVE_UNCERTAINTY
from calibration.dcc.elements import (
    CONFORMITY,
    UNITS,
    dcc,
    difference_unit,
    expanded_by,
    in_both_units,
    plain,
    real,
    values,
)
from calibration.dcc.quantities import Element
from calibration.presentation.fits import FitView
from calibration.presentation.results import ResultView
from calibration.presentation.stated import result_view
from instruments.kinds.kind import Column
from instruments.kinds.moist_air import AIR
from metrology.comparison.reporting import verdict_one_way
from metrology.comparison.results import PointResult
from metrology.conformity import acceptance_limit
from metrology.rounding import round_significant, round_uncertainty

_IN_EVERY_TABLE = ("item_celsius", "error", "correction", "U")


def _of_the_channel(say: Callable[[], str], view: ResultView) -> str:
    return " · ".join(filter(None, [say(), view.quantity or view.inputs.item.channel]))


class ResultsWriter:
    def __init__(self, content: Content) -> None:
        assert content.approval
        self.content, self.approval, self.view = content, content.approval, result_view(content)

    def words(self, tag: str, say: Callable[[], object]) -> Element:
        """`say` runs in each of the certificate's languages."""
        contents = []
        for language in self.content.languages:
            with translation.override(language):
                contents.append(dcc("content", str(say()), lang=language))
        return dcc(tag, *contents)

    def name(self, say: Callable[[], object]) -> Element:
        return self.words("name", say)

    def conformity(self, view: ResultView, points: Sequence[PointResult], is_falling: bool = False) -> Element:
        """A list cannot have a hole, so if a point has no verdict, the others are named by their temperatures."""
        judged, rule = [point for point in points if point.verdict], view.inputs.conformity
        measurand = view.inputs.measurand
        if not (rule and judged):
            return None
        tolerances = [point.reported.tolerance or Decimal(0) for point in judged]
        limits = {
            "tolerance": tolerances,
            "acceptance": [
                acceptance_limit(p.reported.U, t, rule.rule, rule.guard_factor)
                for p, t in zip(judged, tolerances, strict=True)
            ],
        }
        quantities = [
            dcc(
                "quantity",
                values((sign * limit for limit in own), difference_unit(measurand)),
                refType=f"basic_{kind}Limit{end}",
            )
            for kind, own in limits.items()
            if min(own) > 0  # a guard band may leave no interval
            for end, sign in (("Lower", -1), ("Upper", 1))
        ]
        if len(judged) < len(points):
            quantities.insert(
                0,
                dcc(
                    "quantity",
                    in_both_units([point.nominal for point in judged], measurand),
                    refType="basic_calibrationValue",
                ),
            )
        own = (verdict_one_way(point, rule, is_falling) for point in judged)
        verdicts = dcc("conformityXMLList", " ".join(CONFORMITY[one] for one in own if one))
        return dcc("metaData", verdicts, dcc("data", *quantities), refType="basic_conformity")

    def scope(self, view: ResultView) -> Element:
        if not (self.content.is_accredited and view.has_points_outside_scope):
            return None
        flags = " ".join("false" if point.cmc is None else "true" for point in view.result.points)
        return dcc(
            "metaData",
            self.words("declaration", lambda: _("In the accredited scope")),
            dcc("validXMLList", flags),
            refType="basic_isInCMC",
        )

    def table(self, view: ResultView) -> Element:
        points, measurand = view.result.points, view.inputs.measurand
        shown, factors = [point.reported for point in points], [point.reported.k for point in points]
        nominals = dcc(
            "metaData",
            dcc("data", dcc("quantity", in_both_units([p.nominal for p in points], measurand))),
            refType="basic_calibrationValue",
        )
        (reference, first, *others), item = view.kind.columns(view.inputs.item), view.inputs.item
        if first.unit is None:
            measured = in_both_units([one.item_celsius for one in shown], measurand)
        else:
            slopes = [abs(item.sensor.slope(point.item_celsius)) for point in points]
            sizes = [round_uncertainty(float(one.U) * slope) for one, slope in zip(shown, slopes, strict=True)]
            signals = (one.own.get(first.key, one.item_ohms or Decimal(0)) for one in shown)
            measured = values(signals, UNITS[first.unit], expanded_by(sizes, factors))
        return dcc(
            "list",
            dcc(
                "quantity",
                self.name(lambda: reference.label),
                in_both_units([one.reference_celsius for one in shown], measurand),
                dcc("measurementMetaData", nominals),
                refType="basic_referenceValue",
            ),
            dcc("quantity", self.name(lambda: first.label), measured, refType="basic_measuredValue"),
            dcc(
                "quantity",
                self.name(lambda: _("Deviation") + f" ({view.edition.title})" if item.curve else _("Error")),
                values(
                    (one.error for one in shown),
                    difference_unit(measurand),
                    expanded_by([one.U for one in shown], factors),
                ),
                dcc("measurementMetaData", self.conformity(view, points), self.scope(view)),
                refType="basic_measurementError",
            ),
            *(self.further(view, column) for column in others if column.key not in _IN_EVERY_TABLE),
            refType="gp_table1",
        )

    def further(self, view: ResultView, column: Column) -> Element:
        """A list cannot have a hole, so one that some points lack names the temperatures of the others."""
        points, measurand = view.result.points, view.inputs.measurand
        every = ((p.nominal, p.reported.own.get(column.key, getattr(p.reported, column.key, None))) for p in points)
        if not (given := {nominal: value for nominal, value in every if value is not None}):
            return None
        unit = (
            UNITS[column.unit]
            if column.unit is not None
            else difference_unit(measurand)
            if column.is_signed
            else measurand.dcc_unit
        )
        where = dcc(
            "metaData",
            dcc("data", dcc("quantity", in_both_units(list(given), measurand))),
            refType="basic_calibrationValue",
        )
        where, name = where if len(given) < len(points) else None, self.name(lambda: column.label)
        if column.key != "error_falling":
            kind = {"refType": "basic_temperature"} if column is AIR else {}
            return dcc("quantity", name, values(given.values(), unit), dcc("measurementMetaData", where), **kind)
        own = [point for point in points if point.nominal in given]
        expanded = expanded_by([point.reported.U for point in own], [point.reported.k for point in own])
        about = dcc("measurementMetaData", where, self.conformity(view, own, is_falling=True))
        return dcc("quantity", name, values(given.values(), unit, expanded), about, refType="basic_measurementError")

    def tables(self, say: Callable[[], str], before: bool = False) -> list[tuple[Element, Element]]:
        """The name and the table of each channel."""
        views = (result_view(self.content.of_channel(name)) for name in self.content.channels or [""])
        chosen = (view.before if before else view for view in views)
        return [
            (self.name(partial(_of_the_channel, say, view)), dcc("data", self.table(view))) for view in chosen if view
        ]

    def coefficients(self, fit: FitView) -> Element:
        own: Any = fit.coefficients
        quantities = [
            dcc(
                "quantity",
                real(
                    round_significant(one["value"], one["digits"]),
                    UNITS[one["unit"]],
                    one["name"],
                ),
            )
            for one in own
        ]
        at = [(celsius, expanded) for celsius, _residual, expanded in fit.rows if expanded]
        along = values((t for t, _U in at), CELSIUS, expanded_by([U for _t, U in at], [Decimal(2)]))
        return dcc(
            "result",
            self.name(lambda: _("Coefficients") + f": {fit.title}"),
            self.words("description", lambda: fit.equation),
            dcc(
                "data",
                dcc("list", *quantities, refType="gp_table2"),
                dcc("quantity", plain("name", "U(t)"), along, refType=CURVE_UNCERTAINTY) if at else None,
            ),
            refType="gp_coefficients",
        )
