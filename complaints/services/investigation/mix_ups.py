"""Whether the job names one resistor or reference, and another was on the bench."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calibration.services.later_knowledge import with_figures_of
from complaints.services.investigation.standard import Standard, references_apart
from complaints.services.investigation.values import Effect, Suspicion, Values, found, not_examined, ruled_out
from instruments.models import REFERENCES, Calibration, Instrument, Kind
from instruments.services.drift import histories
from metrology.messages import message as _
from records.evidence import conforms, doubt, fact

KEY = "mix_up"


def _others(standard: Standard, taken: Sequence[int]) -> Iterator[Calibration]:
    """Of the same kind, as calibrated on the day."""
    alike = Instrument.objects.filter(owner=None, kind=standard.kind).exclude(pk__in=taken)
    for history in histories(alike, standard.values.now.first_day).values():
        yield from history.calibrations[-1:]


def mix_ups(values: Values, standards: Sequence[Standard], is_explained: bool) -> Iterator[Suspicion]:
    """Among several instruments one may fit by chance, so this counts only where nothing else explains the figures."""
    taken, day = [one.instrument.pk for one in standards], values.now.first_day
    for standard in (one for one in standards if one.kind in (*REFERENCES, Kind.RESISTOR)):
        tried: list[tuple[Calibration, Effect, bool]] = []
        for other in _others(standard, taken):
            inputs = with_figures_of(values.inputs, standard.code, other, day)
            if (effect := values.with_inputs(inputs)) and values.is_material(effect):
                agree = not standard.is_beyond_partner(references_apart(inputs))
                restores = agree and standard.is_beyond_partner(standard.above_partner)
                tried.append(
                    (other, effect, agree and (values.reconciles(effect) or (restores and not values.disputed)))
                )
        if not tried:
            continue
        code, job = standard.code, values.now.job
        settle = _("See in the bench's notes or the readout's file whether %(code)s was really used.", code=code)
        names = ", ".join(other.instrument.code for other, _effect, _fits in tried)
        if (fitting := [one for one in tried if one[2]]) and not is_explained:
            other, effect, _fits = max(fitting, key=lambda one: values.explains(one[1]) or 0)
            text = _(
                "With %(other)s in place of %(code)s, the result comes right.", other=other.instrument.code, code=code
            )
            yield standard.own(found(KEY, [doubt(text, other.instrument)], effect, settle))
        elif standard.partner and standard.above_partner and not standard.is_beyond_partner(standard.above_partner):
            text = _("%(code)s agreed with %(other)s on the day.", code=code, other=standard.partner.code)
            yield standard.own(ruled_out(KEY, conforms(text, job)))
        elif values.is_confirmed:
            yield standard.own(ruled_out(KEY, conforms(_("The complainant's figures agree at every point."))))
        else:
            text = _("In place of %(code)s, these would give other results: %(others)s.", code=code, others=names)
            yield standard.own(not_examined(KEY, settle, fact(text, job)))


def swapped_references(values: Values, standards: Sequence[Standard]) -> Suspicion | None:
    """Their errors nearly cancel in the mean, so it shows as a difference between them."""
    first = next((one for one in standards if one.partner), None)
    if not (first and first.partner and first.is_beyond_partner(first.above_partner)):
        return None
    inputs = replace(values.dossier.without_slips, references=values.inputs.references[::-1])
    effect = values.with_inputs(inputs)
    if not effect or first.is_beyond_partner(references_apart(inputs)):
        return None
    text = _("With their columns exchanged, %(code)s and %(other)s agree.", code=first.code, other=first.partner.code)
    return found("reading", [doubt(text, values.now.job)], effect)
