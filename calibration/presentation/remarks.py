"""What a certificate says of its item, beside the results."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.content import Content
from calibration.presentation.results import ResultView
from instruments.kinds import kind_of
from instruments.kinds.kind import Fact, Particulars
from metrology.comparison.inputs import Item
from metrology.rounding import round_to_place
from metrology.sensors.sensor import Method
from records.localisation import figure


def item_facts(content: Content) -> Iterator[Fact]:
    first = content.inputs.item
    yield from kind_of(first).facts(Particulars(Particulars.of(content.item) | first.details))

    def channel(item: Item) -> str:
        is_own = item.resolution != float(content.item.resolution or 0)
        resolution = f"{figure(Decimal(str(item.resolution)).normalize())}\u00a0{item.unit.symbol}" if is_own else ""
        own = "; ".join(filter(None, [item.details.get("probe"), resolution]))
        return f"{item.channel} ({own})" if own else item.channel

    if first.channel and not kind_of(first).own_channels:
        yield _("Channels"), ", ".join(channel(one.item) for one in content.inputs.by_channel())


def _changes(view: ResultView, wires: int | None) -> Iterator[str]:
    """Of one channel."""
    item, result = view.inputs.item, view.result

    def size(kelvin: float, places: int) -> str:
        return figure(round_to_place(kelvin, -places))

    if result.item_stability_K is not None:
        yield _("When the point %(nominal)s °C was repeated, the item had changed by %(change)s °C.") % {
            "nominal": figure("" if result.repeated_at is None else result.repeated_at),
            "change": size(result.item_stability_K, view.change_places),
        }
    if result.item_self_heating_K is not None:
        text = _("Self-heating at the measuring current was %(heating)s °C. The results are not corrected for it.")
        yield text % {"heating": size(result.item_self_heating_K, 4)}
    if item.lead_ohms:
        text = _("A lead resistance of %(ohms)s Ω has been subtracted from every resistance.")
        yield text % {"ohms": size(item.lead_ohms, 4)}
    elif wires == 2:
        yield _("The resistances include that of the thermometer's two leads.")
    if item.sensor.is_averaged or (
        view.inputs.moisture and item.sensor.is_read_both_ways and result.item_hysteresis_K is None
    ):
        yield from [_("Hysteresis was not measured, and U does not include it.")] * (result.item_hysteresis_K is None)
    elif result.item_hysteresis_K is not None:
        text = _("Hysteresis, between rising and falling temperatures, was %(change)s °C.")
        if view.inputs.moisture:
            text = view.inputs.measurand.worded(_("Hysteresis, between the ways up and down, was %(change)s °C."))
        yield text % {"change": size(result.item_hysteresis_K, view.change_places)}
    elif item.method is Method.COMPARISON and item.sensor.is_repeated:
        yield _(
            "Hysteresis was not measured. If the thermometer is used in another order of temperatures, "
            "it may add to the uncertainty."
        )


def kinds_remarks(content: Content) -> list[str]:
    return list(kind_of(content.inputs.item).remarks(content.inputs.item, content.result))


def remarks(content: Content) -> list[str]:
    """What holds for all of its channels is said once."""
    said, names = defaultdict[str, list[str]](list), content.channels or [""]
    names = names[:1] if kind_of(content.inputs.item).own_channels else names  # its temperature has none
    for name in names:
        own = content.of_channel(name)
        for text in _changes(ResultView(own.inputs, own.result, own.specification), content.item.wires):
            said[text].append(name)
    changes = (text if own == names else f"{', '.join(own)}: {text}" for text, own in said.items())
    return [*kinds_remarks(content), *changes]
