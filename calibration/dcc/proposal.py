"""A DCC as the values of an instrument's calibration, for a person to check."""

from decimal import Decimal
from itertools import groupby, pairwise

from calibration.dcc.reading import Dcc, Point
from instruments.models import HUMIDITY_REFERENCES, Instrument
from instruments.models.calibration import COLD_CURVES, coefficient_fields
from metrology.curves import CurveData, coefficient_names
from metrology.fitting import fit
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_significant, round_to_place, round_uncertainty
from tabular.table import plain


def _corrections(points: list[Point]) -> dict[str, object]:
    rows = []
    for point in points:
        if point.ohms is not None or point.error is None:
            raise InputError(_("The DCC is of a resistance thermometer, and this instrument reads directly."))
        indication = point.celsius + point.error if point.indication is None else point.indication
        figures = {"indication": indication, "correction": 0 - point.error, "U": point.U, "k": point.k}
        rows.append({name: f"{value:f}" for name, value in figures.items()})
    return {"corrections": rows}


def _uncertainties(found: Dcc, points: list[Point], curve: CurveData) -> list[dict[str, str]]:
    """In kelvin at k = 2. Points count as whole degrees, and between two of them the larger U holds."""
    sizes = list(found.U_of_curves.items())
    for point in points:
        slope = curve.curve().ohms_per_kelvin(float(point.celsius)) if point.U_is_in_ohms else 1
        sizes.append((point.celsius, round_uncertainty(2 * float(point.U / point.k) / slope)))
    worst: dict[Decimal, Decimal] = {}
    for celsius, size in sizes:
        whole = round_to_place(celsius, 0)
        worst[whole] = max(size, worst.get(whole, size))
    ends = sorted(worst)
    spans = [
        (lower, upper, max(worst[lower], worst[upper])) for lower, upper in pairwise(ends * (1 + (len(ends) == 1)))
    ]
    merged = [(list(own), size) for size, own in groupby(spans, key=lambda span: span[2])]
    return [{"lower": f"{own[0][0]:f}", "upper": f"{own[-1][1]:f}", "U": f"{size:f}", "k": "2"} for own, size in merged]


def _celsius(point: Point) -> Decimal:
    return point.celsius


def _curve(found: Dcc, notes: list[Message]) -> dict[str, object]:
    if any(point.ohms is None for point in found.points):
        raise InputError(
            _("The DCC is of a direct-reading thermometer, and this instrument is a resistance thermometer.")
        )
    curves = dict(found.curves)
    if not curves:
        own = fit("cvd", [float(p.celsius) for p in found.points], [float(p.ohms or 0) for p in found.points])
        curves["cvd"] = {name: round_significant(value, 8) for name, value in own.curve.coefficients.items()}
        notes.append(_("The DCC has no coefficients that are understood. These were fitted to its points."))
    warm = [name for name in curves if name != "cvd" and name not in COLD_CURVES]
    main = (warm or list(curves))[-1 if warm else 0]
    below = next((name for name in curves if warm and name in COLD_CURVES), None)
    if unused := [name for name in curves if name not in (main, below)]:
        notes.append(_("These results are not understood, and are left out: %(names)s.", names=", ".join(unused)))

    def data(name: str, lower: CurveData | None = None) -> CurveData:
        return CurveData(name, {key: float(value) for key, value in curves[name].items()}, lower)

    whole = data(main, data(below) if below else None)
    curve = whole.curve()
    points = [
        p for p in found.points if curve.span[0] - 7 * (curve.span[0] < -100) - 0.5 <= p.celsius <= curve.span[1] + 2
    ]
    if not points:
        raise InputError(_("None of the DCC's points lies in the range of its coefficients."))
    for point in points:
        slope = curve.ohms_per_kelvin(float(point.celsius))
        off = abs(curve.ohms(float(point.celsius)) - float(point.ohms or 0)) / slope
        if off > 2 * float(point.U) / (slope if point.U_is_in_ohms else 1):
            notes.append(
                _(
                    "At %(celsius)s °C the coefficients miss the measured resistance by %(size)s K.",
                    celsius=point.celsius,
                    size=round_significant(off, 2),
                )
            )
    names = dict(zip(coefficient_names(main), coefficient_fields(main), strict=True))
    values: dict[str, object] = {names[name]: f"{value:g}" for name, value in curves[main].items()}
    if below:
        values |= {"curve_below": below, "below_a": f"{curves[below]['a']:g}", "below_b": f"{curves[below]['b']:g}"}
    ends = {point.celsius: point for point in (min(points, key=_celsius), max(points, key=_celsius))}
    values["table_points"] = [
        {"celsius": f"{t:f}", "ohms": f"{point.ohms:f}", "ratio": ""} for t, point in ends.items()
    ]
    return values | {"curve": main, "uncertainties": _uncertainties(found, points, whole)}


def proposal(found: Dcc, instrument: Instrument) -> tuple[dict[str, object], list[Message]]:
    """The values, and what the person must know. A DCC has no drift, so that is the last calibration's."""
    if instrument.kind in HUMIDITY_REFERENCES:
        raise InputError(_("A DCC is read only for a thermometer. Type this certificate's figures in."))
    notes = list(found.notes)
    own = {plain(instrument.code), plain(instrument.serial_number)} - {""}
    if own.isdisjoint(map(plain, found.identifications)):
        text = _(
            "It is for “%(names)s”, which is neither this instrument's code nor its serial number.",
            names=", ".join(found.identifications)[:200],
        )
        notes.insert(0, text)
    if found.as_found:
        worst = max((abs(point.error) for point in found.as_found if point.error is not None), default=None)
        notes.append(_("It was adjusted or repaired. These are its results as left. Record that in its log."))
        if worst is not None:
            notes.append(_("As found, its largest error was %(size)s K.", size=worst))
    values = _curve(found, notes) if "curve" in instrument.item_kind.figures else _corrections(found.points)
    values |= {
        "calibrated_on": found.calibrated_on,
        "due_on": found.due_on,
        "issuer": found.issuer[:200],
        "certificate_number": found.number[:100],
    }
    if last := instrument.calibrations.filter(is_void=False).first():
        values |= {
            name: getattr(last, name) for name in ("drift_celsius", "self_heating_celsius") if getattr(last, name)
        }
    return values, notes
