"""The uncertainty to expect before there are readings, from the same model as a job's."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from metrology.budget import Budget
from metrology.comparison import inputs
from metrology.comparison.inputs import Comparison, Point, Unit
from metrology.comparison.model import ItemChanges, point_model
from metrology.comparison.observations import observe, ohms_per_unit
from metrology.comparison.reference_uncertainty import uncertainty_at
from metrology.curves import CurveData
from metrology.fixed_points import FIXED_POINTS
from metrology.messages import InputError
from metrology.quantities import Distribution
from metrology.ranges import applicable

_ANYWHERE = Decimal(-300), Decimal(10**6)
ALLOWANCE_K, ALLOWANCE_PER_K = 0.005, 5e-5


@dataclass(frozen=True)
class Equipment:
    """What there is to choose from."""

    references: tuple[inputs.Reference, ...] = ()
    readouts: tuple[inputs.Readout, ...] = ()
    resistors: tuple[inputs.Resistor, ...] = ()
    baths: tuple[inputs.Bath, ...] = ()
    fixed_points: tuple[inputs.FixedPoint, ...] = ()


# Stands in for the rest, so that one instrument's own share can be seen.
FLAWLESS = Equipment(
    references=(inputs.Reference("", None, (inputs.UncertaintyRange(*_ANYWHERE, 0, 2),), 0, 0),),
    readouts=(
        inputs.Readout("", tuple(inputs.ReadoutRange(*_ANYWHERE, u, 0, 0, Distribution.NORMAL, 2, 0) for u in Unit)),
    ),
    resistors=(inputs.Resistor("", 100, 0, 2, 0, 0),),
    baths=(inputs.Bath("", (inputs.MediumRange(*_ANYWHERE, 0, 0),)),),
    fixed_points=tuple(inputs.FixedPoint("", name, float(t), 0, 2) for name, t in FIXED_POINTS.items()),
)


def item_allowance(nominals: Sequence[Decimal], resolution: float = 0) -> float:
    """The standard uncertainty to allow for an unknown item. It moves more the further it is taken from 0 °C.

    One with a display may also change by a digit during the job.
    """
    return math.hypot(ALLOWANCE_K + ALLOWANCE_PER_K * float(max(map(abs, nominals))), resolution / math.sqrt(12))


def usual_item_term(sizes: Sequence[float]) -> float:
    """The upper quartile. Half of the items would exceed the median, and one faulty item would set the largest."""
    return sorted(sizes)[math.ceil(0.75 * len(sizes)) - 1]


def best_point(equipment: Equipment, nominal: Decimal) -> Point | None:
    """In a fixed point if there is one, and else in the best bath that reaches it."""
    if cells := [cell for cell in equipment.fixed_points if FIXED_POINTS[cell.name] == nominal]:
        return Point(nominal, fixed_point=min(cells, key=lambda cell: cell.U / cell.k))

    def variance(row: inputs.MediumRange) -> float:
        return row.stability**2 + row.uniformity**2

    able = [(variance(row), bath) for bath in equipment.baths if (row := applicable(bath.ranges, nominal, variance))]
    return Point(nominal, bath=min(able, key=lambda pair: pair[0])[1]) if able else None


def _best_references(equipment: Equipment, nominals: Sequence[Decimal]) -> list[inputs.Reference]:
    """Of those that cover the most points, the best for each nominal resistance, since each suits other ranges."""

    def rank(reference: inputs.Reference) -> tuple[int, float]:
        rows = [uncertainty_at(reference, t) for t in nominals]
        limits = reference.drift**2 + reference.self_heating**2 + reference.resolution**2 / 4
        return rows.count(None), sum((row.U / row.k) ** 2 + limits / 3 for row in rows if row)

    best: dict[int, inputs.Reference] = {}
    for reference in sorted(equipment.references, key=rank):
        best.setdefault(
            round(next(iter(reference.curve.coefficients.values())) / 10) if reference.curve else -1, reference
        )
    return list(best.values())


def setups(equipment: Equipment, base: Comparison, points: Sequence[Point]) -> Iterator[Comparison]:
    """`base`, which has the item and the procedure's rules, with each likely choice of reference and readout."""
    compared = [point.nominal for point in points if point.bath]
    best = _best_references(equipment, compared) if compared else []
    for references in [tuple(best[at : at + 1]) for at in range(len(best) or 1)]:
        has_curve = any(reference.curve for reference in references)
        if not has_curve and not base.item.curve:
            yield replace(base, references=references, reference_unit=Unit.CELSIUS)
            continue
        for readout in equipment.readouts:
            for unit in dict.fromkeys(row.unit for row in readout.ranges):
                if unit is Unit.CELSIUS and base.item.curve:
                    continue
                for resistor in equipment.resistors if unit is Unit.RATIO else [None]:
                    yield replace(
                        base,
                        item=replace(base.item, unit=unit) if base.item.curve else base.item,
                        references=references,
                        reference_unit=unit if has_curve else Unit.CELSIUS,
                        readout=readout,
                        resistor=resistor,
                    )


def forecast(comparison: Comparison, point: Point) -> Budget | None:
    """For readings without scatter. None if this equipment cannot measure the point."""
    celsius = float(point.nominal)

    def reading(curve: CurveData | None, unit: Unit) -> tuple[str]:
        if curve is None or unit is Unit.CELSIUS:
            return (repr(celsius),)
        return (repr(float(curve.curve().ohms(celsius)) / ohms_per_unit(comparison, unit)),)

    try:
        references = comparison.references if point.bath else ()
        columns = tuple(reading(reference.curve, comparison.reference_unit) for reference in references)
        series = inputs.Series(
            inputs.Step.POINT, point.nominal, reading(comparison.item.curve, comparison.item.unit), columns
        )
        model = point_model(comparison, point, observe(comparison, point, series), ItemChanges(None, None, None, None))
        return model.measurement().budget()
    except InputError:
        return None
