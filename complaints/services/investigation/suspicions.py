"""Every hypothesis about a certificate's values, in an order in which no fault is counted twice."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from calibration.models import Certificate
from calibration.services.later_knowledge import later_knowledge
from complaints.content import Outcome
from complaints.services.investigation import incidents, items, media, mix_ups, readings
from complaints.services.investigation.coefficients import Coefficients
from complaints.services.investigation.dossier import Dossier
from complaints.services.investigation.drift import Drift
from complaints.services.investigation.standard import Standard
from complaints.services.investigation.values import Effect, Suspicion, Values, found, ruled_out
from instruments.models import BATHS, THERMOMETERS
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, finding, findings_in


def standards_of(values: Values) -> list[Standard]:
    standards = [Standard(values, known) for known in later_knowledge(values.now)]
    references = [one for one in standards if one.kind in THERMOMETERS and one.nominals]
    if len(references) == 2:
        references[0].partner, references[1].partner = references[1], references[0]
    return [one for one in standards if one.nominals]


def _part(standards: Sequence[Standard]) -> None:
    """The references' difference is accounted for, and tells nothing more."""
    for standard in standards:
        standard.partner = None


def _is_as_before(standard: Standard) -> Iterator[Evidence]:
    """The figures that were used agree with the calibration before, so the edit since may be the slip."""
    before, now, day = standard.previous, standard.on_record, standard.used.calibrated_on
    if before and now and standard.matters(standard.against(now, day)):
        error = standard.against(before, day)
        if standard.can_vouch(error, before) and not standard.matters(error):
            text = _(
                "The figures that were used for %(code)s agree with its calibration of %(day)s. Today's do not.",
                code=standard.code,
                day=before.calibrated_on,
            )
            yield doubt(text, before)


def _weighed(standard: Standard, one: Suspicion) -> Suspicion:
    """A record that accuses a standard may itself be wrong, or be of a later time."""
    values = standard.values
    if not one.is_found or values.explains_most(one.effect):
        return one
    belying = values.belying(one.effect)
    against = [items.testimony(witness) for witness in belying]
    if against:
        against.append(doubt(_("With this cause taken out, those results would no longer agree.")))
    if (
        one.key == "drift"
        and one.settle
        and values.complainant in belying
        and values.is_confirmed_at(standard.nominals)
    ):
        return ruled_out(one.key, conforms(_("The complainant's figures agree at every point.")), *one.evidence)
    if one.key == "coefficient":
        against += _is_as_before(standard)
        settle = _("Compare the record of %(code)s with its certificate.", code=standard.code)
    else:
        settle = _("Measure the item again, against other standards.")
    return replace(one, evidence=[*one.evidence, *against], settle=one.settle or settle) if against else one


def _of_the_standards(standards: Sequence[Standard]) -> Iterator[Suspicion]:
    entries = {one.code: Coefficients(one) for one in standards if Coefficients(one).applies}
    typed = {code: entry.suspicion() for code, entry in entries.items()}
    if any(one.mistyped and one.partner for one in standards):
        _part(standards)
    drifts = {one.code: Drift(one) for one in standards if one.kind not in BATHS}
    for each in drifts.values():
        each.partner = drifts[each.standard.partner.code] if each.standard.partner else None
    moved = {code: drift.suspicion() for code, drift in drifts.items()}
    for standard in standards:
        code, drift = standard.code, drifts.get(standard.code)
        if drift and drift.is_steady and code in typed and typed[code].outcome is Outcome.NOT_EXAMINED:
            typed[code] = entries[code].despite_checks(moved[code].evidence) or typed[code]
        is_unchecked = code in typed and typed[code].outcome is Outcome.NOT_EXAMINED
        if drift and moved[code].is_found and is_unchecked and not drift.has_failed_a_check:
            moved[code].settle = moved[code].settle or typed[code].settle  # a wrong entry would look the same
        own = [_weighed(standard, one) for one in (typed.get(code), moved.get(code)) if one]
        own += incidents.unfit(standard)
        if standard.kind in BATHS:
            own += [*media.unsteady(standard), media.worse_than_stated(standard)]
        yield from map(standard.own, own)


def _references_disagree(
    values: Values, standards: Sequence[Standard], known: Sequence[Suspicion]
) -> Iterator[Suspicion]:
    """Neither is named, since either may be sound."""
    first = next((one for one in standards if one.partner and one.is_beyond_partner(one.above_partner)), None)
    if (
        first
        and first.partner
        and not any(one.is_found and one.code in (first.code, first.partner.code) for one in known)
    ):
        apart = first.above_partner
        text = _(
            "On the day, %(code)s less %(other)s was at most %(size)s.",
            code=first.code,
            other=first.partner.code,
            size=first.amount(apart),
        )
        effect = Effect({t: abs(apart.get(t, 0.0)) / 2 for t in values.yardstick}, is_bound=True)
        settle = _("Check both references, and compare their records with their certificates.")
        yield found("references", [finding(text, values.now.job)], effect, settle)


def _with_analyses(values: Values, known: list[Suspicion]) -> None:
    """A case's own analysis stands, unless the same fault is already found."""
    for one in incidents.analysed(values):
        same = [own for own in known if own.instrument == one.instrument and own.key in ("drift", "coefficient")]
        if already := next((own for own in same if own.is_found), None):
            already.evidence += one.evidence
            already.effect = already.effect or one.effect
        else:
            known[:] = [*(own for own in known if not (own in same and own.key == one.key)), one]


def _has_proof(one: Suspicion) -> bool:
    """More than that it fits the figures."""
    on_record = any(said.record_type.startswith("instruments.") for said in findings_in(one.evidence))
    return bool(one.effect and not one.effect.is_bound and (on_record or not one.settle))


def _on_record(values: Values, standards: Sequence[Standard]) -> list[Suspicion]:
    """Of the readings, and then of the standards."""
    swapped = mix_ups.swapped_references(values, standards)
    if swapped:
        _part(standards)
    known = [swapped or readings.slips(values), *_of_the_standards(standards)]
    _with_analyses(values, known)
    return known


def _faults_behind(channel: str, certificate: Certificate) -> list[Suspicion]:
    """Of another certificate of the item."""
    values = Values(Dossier(certificate, channel=channel))
    return [one for one in _on_record(values, standards_of(values)) if one.is_found]


def suspicions(values: Values, standards: Sequence[Standard]) -> list[Suspicion]:
    known = _on_record(values, standards)

    def is_explained(by: Callable[[Suspicion], bool] = lambda one: True) -> bool:
        return sum(values.explains(one.effect) or 0 for one in known if one.is_found and by(one)) >= 0.5

    mixed = list(mix_ups.mix_ups(values, standards, is_explained(_has_proof)))
    for one in (one for one in mixed if one.is_found):  # it is the better account of a drift that only the day shows
        known = [
            replace(own, outcome=Outcome.NOT_EXAMINED) if own.settle and own.code == one.code else own for own in known
        ]
    known += mixed
    if known[0].is_found and any(one.is_found and one.key == "steadiness" for one in known):
        # In a moving bath, sound readings stand apart too.
        known[0].settle = _("Compare the readings with the bench's sheet or the readout's file.")
    if known[0].settle and any(one.is_found and one.instrument and values.explains_most(one.effect) for one in known):
        known[0].outcome = Outcome.NOT_EXAMINED  # a standard or a medium has put that point out of line
    edits = readings.edits(values)
    if edits.is_found and known[0].is_found:  # the edit made the slip
        known[0].evidence += edits.evidence
    else:
        known.append(edits)
    known += list(_references_disagree(values, standards, known))
    common = items.other_items(values, standards)
    blamed = [one for one in known if one.is_found and one.instrument and one.effect]
    if common.is_found and blamed:
        max(blamed, key=lambda one: values.in_U(one.effect)).evidence += common.evidence
    else:
        known.append(common)
    if not is_explained():
        known += items.sign_confused(values)
    if not is_explained():
        known += items.other_result_wrong(values, partial(_faults_behind, values.dossier.channel))
    return [*known, *items.the_item(values, known), items.set_up(values)]
