"""The scope, in the form in which accreditation bodies publish one (ILAC P14, 4.1)."""

from collections.abc import Sequence

from django.template.loader import render_to_string
from django.utils.text import capfirst
from django.utils.translation import get_language, gettext

from calibration.models import Procedure
from laboratory.models import Laboratory, ScopeEntry
from laboratory.models.scope import scope_items
from metrology.measurands import DEW_POINT, HUMIDITY, MEASURANDS
from records.fields import valid_on
from records.localisation import figure
from ui.pdf import render_pdf


def claimed(entry: ScopeEntry) -> str:
    constant = f"{figure(entry.cmc)}\u00a0{entry.measurand.symbol}"
    symbol = "h" if entry.measurand is HUMIDITY else "t"
    return f"{constant} + {figure(entry.cmc_per_degree)}·|{symbol}|" if entry.capability().cmc_per_degree else constant


def _row(entry: ScopeEntry, in_force: Sequence[Procedure]) -> dict[str, object]:
    """The procedure is that of its budget, or else each that covers its items."""
    evidence = entry.evidence.select_related("procedure").defer("content_data").first()
    serving = [one for one in in_force if one.serves(entry.item_kind)]
    own = [one for one in serving if evidence and one.code == evidence.procedure.code] or serving
    sites = {ScopeEntry.Site.LABORATORY: gettext("Permanent laboratory"), ScopeEntry.Site.CUSTOMER: gettext("On site")}
    return {
        "items": entry.get_item_kind_display(),
        "range": f"{figure(entry.lower_celsius)}\u00a0°C ({entry})" if entry.fixed_point else str(entry),
        "cmc": claimed(entry),
        "procedures": [(one, (get_language() == "es" and one.title_es) or one.title) for one in own],
        "sites": [label for site, label in sites.items() if entry.site in ("", site)],
    }


def scope_html() -> str:
    laboratory = Laboratory.current()
    day, in_force = laboratory.today(), list(Procedure.objects.filter(state=Procedure.State.APPROVED))
    entries = sorted(
        ScopeEntry.objects.filter(valid_on(day)),
        key=lambda one: (list(scope_items).index(one.item_kind), not one.fixed_point, one.capability().lower),
    )
    names = {HUMIDITY: gettext("Relative humidity"), DEW_POINT: gettext("Dew-point temperature")}
    groups = [
        (capfirst(names.get(measurand, gettext("Temperature"))), rows)
        for measurand in MEASURANDS.values()
        if (rows := [_row(one, in_force) for one in entries if one.measurand is measurand])
    ]
    context = {
        "language": get_language(),
        "title": gettext("Scope of accreditation"),
        "number": day.isoformat(),
        "issuer": laboratory.name,
        "is_demo": laboratory.is_demo,
        "laboratory": laboratory,
        "day": day,
        "is_suspended": laboratory.is_suspended(day, day),
        "groups": groups,
        "has_formulas": any(one.capability().cmc_per_degree for one in entries),
    }
    return render_to_string("assurance/scope.html", context)


def scope_pdf() -> bytes:
    return render_pdf(scope_html())
