"""What a certificate states, flat and in words, so that two can be compared digit by digit."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calibration.content import Content, Difference
from calibration.models import Job
from calibration.models.job import BOTH
from calibration.presentation.remarks import item_facts, kinds_remarks
from calibration.presentation.results import VERDICTS, PointView, ResultView
from instruments.kinds.kind import Column
from instruments.models import Instrument
from metrology.rounding import round_significant, round_to_place
from records.localisation import figure, sentence
from ui.display import field_text, text

Stated = dict[object, tuple[str, str]]  # by a key that no language changes: what it is, and what is stated


def result_view(content: Content) -> ResultView:
    return ResultView(content.inputs, content.result, content.specification, content.table_step)


def _figure(value: Decimal | None, unit: str = "") -> str:
    return "" if value is None else f"{figure(value)} {unit}".strip()


def _of_point(row: PointView, columns: Sequence[Column], with_budget: bool) -> Iterator[tuple[str, str, str]]:
    point, shown = row.point, row.point.printed
    labels = [str(column.label) for column in columns]
    for column, label in zip(columns, labels, strict=True):
        what = f"{label} ({column.unit})" if labels.count(label) > 1 and column.unit != row.unit else label
        yield column.key, what, _figure(row.value(column), column.unit or "")
    yield "k", "k", _figure(shown.k) + (f"; ν = {row.dof}" if point.budget.coverage == "t" else "")
    yield "tolerance", _("Tolerance"), _figure(shown.tolerance, row.unit)
    yield "probability", _("Probability of conformity"), row.probability and f"{row.probability} %"
    yield "verdict", _("Conformity"), str(VERDICTS[point.verdict][0]) if point.verdict else ""
    yield "scope", _("In the accredited scope"), text(point.cmc is not None)
    if with_budget:
        yield (
            "u",
            _("Combined standard uncertainty"),
            _figure(round_significant(point.budget.u, 3), point.measurand.symbol),
        )
        for line in row.budget_lines:
            yield line.contribution.quantity.name, line.source, _figure(round_to_place(line.size, -3), row.budget_unit)


def stated_results(view: ResultView, with_budget: bool) -> Stated:
    found: Stated = {}
    for phase, own in (pair for part in view.parts for pair in (("", part), (_("As found"), part.before))):
        for row in own.points if own else ():
            place = " · ".join(filter(None, [phase, row.place.replace("\u00a0", " ")]))
            found |= {
                (bool(phase), row.point.channel, row.point.nominal, key): (f"{place} · {what}", value)
                for key, what, value in _of_point(row, own.columns if own else (), with_budget)
            }
    for name, what in (
        ("item_stability_K", _("Item's stability")),
        ("item_self_heating_K", _("Item's self-heating")),
        ("item_hysteresis_K", _("Item's hysteresis")),
    ):
        for own_result in view.result.by_channel():
            unit = own_result.points[0].measurand.symbol
            size, label = getattr(own_result, name), " · ".join(filter(None, [own_result.channel, what]))
            found[name, own_result.channel] = label, "" if size is None else _figure(round_to_place(size, -4), unit)
    for number, table in enumerate(view.further_tables):
        for at, cells in enumerate(table.rows):
            found["table", number, at] = f"{table.title} · {cells[0]}", "; ".join(cells[1:])
    found["best_class"] = _("Best class"), view.result.best_class or "" if view.specification.tolerance_class else ""
    for fit in view.fits:
        name = fit.name
        for one in fit.coefficients:
            digits: Any = one["value"], one["digits"]
            found[name, one["name"]] = f"{fit.title} · {one['name']}", figure(f"{round_significant(*digits):g}")
        for count, (celsius, residual, expanded) in enumerate(fit.rows):
            place = f"{fit.title} · {figure(celsius)} °C"
            found[name, count, "residual"] = f"{place} · " + _("Residual (mK)"), _figure(residual)
            found[name, count, "U"] = f"{place} · U(t)", _figure(expanded, "°C")
        found[name, "U"] = f"{fit.title} · U", _figure(fit.expanded_everywhere, "°C")
    return found


def stated_table(view: ResultView) -> Stated:
    tables = [(fit, fit.table(Decimal(view.table_step))) for fit in view.fits if view.table_step]
    return {
        (fit.title, t): (f"{fit.title} · {fit.signal_heading} · {figure(t)} °C", _figure(signal))
        for fit, rows in tables
        for t, signal in rows
    }


def _fields(model: Any, source: Any, names: str, prefix: str = "") -> Stated:
    """Named as the fields of the record that they were copied from."""
    own = {name: model._meta.get_field(name) for name in names.split()}
    return {
        (model, name): (prefix + str(capfirst(f.verbose_name)), field_text(f, getattr(source, name)))
        for name, f in own.items()
    }


def deviation_texts(content: Content) -> list[str]:
    found = [f"{sentence(one)} {_('Reason')}: {why}" if why else sentence(one) for one, why in content.deviations]
    return [*found, *content.described_deviations]


def stated(content: Content) -> Stated:
    view, item, method = result_view(content), content.item, content.method
    found = _fields(
        Instrument,
        item,
        "code description manufacturer model serial_number nominal_ohms wires element declared_class "
        "resolution length_mm",
        _("Item") + " · ",
    )
    found |= _fields(
        Job,
        content,
        "customer_reference received_on performed_on finished_on place adjustment table_step with_budget remarks",
    )
    if content.inputs.item.details or content.channels:
        del found[Instrument, "resolution"]
        found |= {("fact", str(what)): (f"{_('Item')} · {what}", value) for what, value in item_facts(content)}
        found["set-up"] = _("Remarks"), " ".join(kinds_remarks(content))
        found["legend"] = _("Results"), " ".join(part.legend for part in view.parts)
    if content.finished_on == content.performed_on:
        del found[Job, "finished_on"]
    found |= _fields(
        Job,
        content.conditions,
        "ambient_celsius ambient_variation humidity_percent humidity_variation immersion_mm current_mA",
    )
    found |= _fields(Job, item, "inspection")
    for key, what, party in (
        ("customer", _("Customer"), content.customer),
        ("laboratory", _("Laboratory"), content.laboratory),
    ):
        lines = [party.name, *party.address.splitlines(), party.contact, party.email, party.phone]
        found[key] = what, ", ".join(filter(None, lines))
    issuer, language = content.laboratory, Job._meta.get_field("language")
    found |= {
        "deviations": (_("Deviations from the method"), " ".join(deviation_texts(content))),
        "marking": (_("Marking"), item.marking),
        "condition": (_("Condition on receipt"), item.condition),
        "operator": (_("Calibrated by"), content.operator),
        "language": (
            str(capfirst(language.verbose_name)),
            field_text(language, BOTH if content.second_language else content.language),
        ),
        "accreditation": (
            _("Accreditation"),
            f"{issuer.accreditation_body} {issuer.accreditation_number}" * content.is_accredited,
        ),
        "method": (_("Procedure"), f"{method.code} rev. {method.revision}"),
        "specification": (_("Specification"), view.specification_text),
        "rule": (_("Decision rule"), view.rule_text),
        "leads": (
            str(capfirst(Job._meta.get_field("lead_ohms").verbose_name)),
            figure(f"{content.inputs.item.lead_ohms or ''}"),
        ),
        "recalibration": (_("Recalibration date"), text(content.recalibration_on)),
    }
    for one in content.standards:
        found["standard", one.code] = (
            _("Standard") + f" {one.code}",
            " · ".join(filter(None, [one.issuer, one.certificate_number, text(one.calibrated_on)])),
        )
    found |= stated_results(view, content.with_budget)
    if content.format >= 2:
        del found["best_class"]
    return found


def differences(old: Stated, new: Stated) -> tuple[Difference, ...]:
    blank = "", ""
    pairs = [(old.get(key, blank), new.get(key, blank)) for key in old | new]
    return tuple(Difference(is_now[0] or was[0], was[1], is_now[1]) for was, is_now in pairs if was[1] != is_now[1])
