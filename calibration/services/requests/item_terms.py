"""What an item will itself add to U: its scatter, stability, self-heating, hysteresis and leads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Q

from calibration.models import Certificate
from calibration.services.item_history import Earlier, usual_uncertainty
from instruments.models import Instrument
from metrology.comparison.forecast import item_allowance, usual_item_term
from metrology.comparison.results import Result
from metrology.enclosures import TERM_NAMES
from metrology.messages import Message, listed
from metrology.messages import message as _
from metrology.rounding import round_uncertainty
from metrology.sensors.sensor import Method

_OF_THE_SENSOR = (
    "item_repeatability",
    "item_stability",
    "item_self_heating",
    "item_hysteresis",
    *TERM_NAMES,
)
_FROM_THE_ITEM = (*_OF_THE_SENSOR, "item_leads")
_TELLS_WITHIN_K = 50
_MOST_ITEMS = 10


@dataclass(frozen=True)
class ItemTerm:
    u: float
    source: Message


def _at(result: Result, celsius: Decimal, names: Sequence[str] = _FROM_THE_ITEM) -> tuple[float, bool]:
    """At its nearest point, and whether that is near enough to tell."""
    point = min(result.of_its_points().points, key=lambda point: abs(point.nominal - celsius))
    sizes = [c.size for c in point.budget.contributions if c.quantity.name in names]
    return math.hypot(*sizes), abs(point.nominal - celsius) <= _TELLS_WITHIN_K


class ItemTerms:
    """Reads each group of like items once."""

    def __init__(self) -> None:
        self._groups: dict[Q, dict[int, Result]] = {}

    def _others(self, item: Instrument, alike: Q, celsius: Decimal, names: Sequence[str]) -> list[float]:
        """From the last valid certificate of each of the latest items."""
        alike &= Q(item__kind=item.kind)
        if alike not in self._groups:
            valid = Certificate.objects.filter(alike, state=Certificate.State.VALID).order_by("-pk")
            latest: dict[int, int] = {}
            for owner, pk in valid.values_list("item", "pk")[: 10 * _MOST_ITEMS]:
                latest.setdefault(owner, pk)
            own = Certificate.objects.filter(pk__in=list(latest.values())[:_MOST_ITEMS])
            self._groups[alike] = {one.item_id: one.content.result for one in own}
        found = (_at(result, celsius, names) for pk, result in self._groups[alike].items() if pk != item.pk)
        return [u for u, is_near in found if is_near]

    def _estimate(self, item: Instrument, celsius: Decimal, nominals: Sequence[Decimal]) -> ItemTerm:
        customers, wired = Q(item__owner__isnull=False), Q(item__wires=item.wires)
        model = Q(item__manufacturer__iexact=item.manufacturer, item__model__iexact=item.model)
        if item.model and (sizes := self._others(item, model & wired, celsius, _FROM_THE_ITEM)):
            return ItemTerm(usual_item_term(sizes), _("items of the same model (%(count)s)", count=len(sizes)))
        build = Q(item__nominal_ohms=item.nominal_ohms, item__resolution=item.resolution)
        build &= Q(*((f"item__details__{name}", text) for name, text in item.details.items()))
        if sizes := self._others(item, customers & build & wired, celsius, _FROM_THE_ITEM):
            return ItemTerm(usual_item_term(sizes), _("items of the same kind (%(count)s)", count=len(sizes)))
        # Another build may hide what this one will show, so it can only raise the allowance.
        sensor = item.item_kind.nominal(item.particulars)
        has_sensor = item.item_kind.method(item.particulars) in (Method.COMPARISON, Method.FIXED_POINTS)
        allowance = item_allowance(
            nominals, sensor.digit, sensor.unsteadiness or (sensor.wildness**2 if has_sensor else 0.1)
        )
        sizes = self._others(item, customers, celsius, _OF_THE_SENSOR)
        if sizes and usual_item_term(sizes) > allowance:
            return ItemTerm(usual_item_term(sizes), _("items of the same kind (%(count)s)", count=len(sizes)))
        return ItemTerm(allowance, _("the allowance for an unknown item"))

    def of(self, item: Instrument, history: list[Earlier], nominals: Sequence[Decimal]) -> dict[Decimal, ItemTerm]:
        """A point that only imported results cover has none: their U is the floor there."""
        last = next((one.record for one in reversed(history) if isinstance(one.record, Certificate)), None)
        found = {}
        for celsius in nominals:
            u, is_near = _at(last.content.result, celsius) if last else (0, False)
            terms = [ItemTerm(u, _("its last certificate"))] if last else []
            if not is_near and (last or not usual_uncertainty(history, celsius)):
                terms.append(self._estimate(item, celsius, nominals))
            if terms:
                found[celsius] = max(terms, key=lambda term: term.u)
        return found


def basis(terms: dict[Decimal, ItemTerm]) -> Iterator[Message]:
    """For the reviewer: one sentence for each source."""
    for source in {str(term.source): term.source for term in terms.values()}.values():
        own = {celsius: term.u for celsius, term in terms.items() if term.source == source}
        yield _(
            "At %(points)s °C, from %(source)s: u = %(sizes)s °C.",
            points=listed(f"{celsius:f}" for celsius in own),
            source=source,
            sizes=listed(_sizes(list(own.values()))),
        )


def _sizes(own: list[float]) -> list[str]:
    texts = [f"{round_uncertainty(u):f}" if u else "0" for u in own]
    return texts[:1] if len(set(texts)) == 1 else texts
