"""Lays the growth of each source of the budget at the door of a cause, and ranks the causes by their share."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from complaints.content import Cause, ComparedPoint, Hypothesis, Outcome, Proposal, RuledOut
from complaints.presentation.sources import source_name
from complaints.services.investigation import equipment
from complaints.services.investigation.causes import KINDS, OF_THE_BUDGET
from complaints.services.investigation.changes import stated
from complaints.services.investigation.dossier import Dossier
from instruments.models import Calibration, Instrument
from instruments.services.findings import findings
from metrology.comparison.growth import COVERAGE, FLOOR, Growth, is_slipped_point
from metrology.comparison.model import CORRECTION, EXTRA
from metrology.measurands import HUMIDITY
from metrology.messages import Message
from metrology.messages import message as _
from metrology.rounding import round_significant
from metrology.sensors import TERM_NAMES
from records.evidence import Evidence, Standing, conforms, doubt, fact, finding, findings_in, standing_of

_OF_THE_ITEM = ("item_inhomogeneity", "item_zero_current", "item_expansion")
_LEAST_SHARE = 0.2  # of the growth at a point; or else
_LEAST_GROWTH = 1.2**2 - 1  # of the earlier variance, which alone would raise U by a fifth


@dataclass
class Lead:
    """What points to one cause."""

    shares: dict[Decimal, float] = field(default_factory=lambda: defaultdict(float))
    variances: dict[Decimal, float] = field(default_factory=lambda: defaultdict(float))
    terms: list[tuple[Decimal, Growth]] = field(default_factory=list)
    evidence: list[Evidence] = field(default_factory=list)
    calibration: Calibration | None = None


Attribution = tuple[str, list[Evidence], Calibration | None]


def _in_per_cent(text: Message) -> Message:
    grown = _("%(source)s at %(nominal)s °C: from %(before)s K to %(now)s K, %(percent)s %% of the growth.")
    new = _("%(source)s at %(nominal)s °C: %(now)s K, %(percent)s %% of the growth.")
    return replace(text, text=(grown if "before" in text.numbers else new).text)


class Ranking:
    def __init__(self, dossier: Dossier, owners: Mapping[tuple[Decimal, str], str] | None = None) -> None:
        """`owners` name, by point and source, the leads of terms that a wrong value has swollen."""
        self.owners = owners or {}
        self.dossier, self.now, self.inputs = dossier, dossier.now, dossier.content.inputs
        self.exceeded = [point for point in dossier.points if point.is_exceeded]
        self.leads: dict[str, Lead] = defaultdict(Lead)
        for point in self.exceeded:
            self._lay_out(point)

    def _lay_out(self, point: ComparedPoint) -> None:
        largest = ""
        for one in sorted(point.growth, key=lambda one: one.source == COVERAGE):
            if not one.share:
                continue
            key, evidence, calibration = self._attribute(point, one, largest)
            lead, largest = self.leads[key], largest or key
            lead.shares[point.nominal] += one.share
            lead.variances[point.nominal] += (one.now or 0) ** 2 - (one.before or 0) ** 2
            if one.share >= 0.02 or not lead.terms:
                lead.terms.append((point.nominal, one))
                lead.evidence += evidence
                lead.calibration = lead.calibration or calibration

    def _other_procedure(self) -> Evidence | None:
        """Than the baseline's, or than the one that was offered."""
        now, baseline, reviewed = self.dossier.content.method, self.dossier.baseline, self.now.reviewed
        before = (
            baseline.content.method.code if baseline else reviewed.procedure.partition(" rev. ")[0] if reviewed else ""
        )
        text = _("The procedure was %(now)s, in place of %(before)s.", now=now.code, before=before)
        return fact(text, self.now.job.procedure) if before not in ("", now.code) else None

    def _by_procedure(self, point: ComparedPoint, *evidence: Evidence) -> Attribution:
        other = self._other_procedure()
        if other and not self.dossier.asked(point.nominal):
            request = self.now.job.request_item or self.now.job
            return "need", [finding(_("The request named no required uncertainty."), request), other, *evidence], None
        procedure = self.now.job.procedure
        return "procedure", [other or fact(_("The procedure was %(name)s.", name=procedure), procedure)], None

    def _attribute(self, point: ComparedPoint, one: Growth, largest: str) -> Attribution:
        source, baseline = one.source, self.dossier.baseline and self.dossier.baseline.content.inputs
        if owner := self.owners.get((point.nominal, source)):
            return owner, [], None
        if source == CORRECTION:
            return "correction", [], None
        if source == FLOOR:
            text = _("At %(nominal)s °C U was raised to our CMC of %(cmc)s °C.", nominal=point.nominal, cmc=point.cmc)
            return "scope", [fact(text)], None
        if source == COVERAGE:  # it follows from the largest source, unless the rule itself is new
            is_new_rule = not largest or (baseline and baseline.coverage != self.inputs.coverage)
            return self._by_procedure(point) if is_new_rule else (largest, [], None)
        if source.startswith(EXTRA):
            own = [row for row in self.now.job.extras if f"{EXTRA}:{row['name']}" == source]
            reasons = [fact(_("The reason given: %(reason)s", reason=row["reason"]), self.now.job) for row in own]
            return ("extra", reasons, None) if own else self._by_procedure(point)
        if baseline and baseline.treatments.get(source) != self.inputs.treatments.get(source):
            return self._by_procedure(point)
        if source in equipment.FIGURES:
            return self._by_equipment(point, source)
        if source in TERM_NAMES and source not in _OF_THE_ITEM:  # a limit that the job's set-up states
            return "extra", [fact(_("It follows from the set-up that the job records."), self.now.job)], None
        return self._by_readings(point, one)

    def _by_readings(self, point: ComparedPoint, one: Growth) -> Attribution:
        if one.source == "reference_agreement":
            return "references", [], None
        if one.source == "item_resolution":
            return "resolution", [], None
        scatter = {growth.source: growth.now or 0 for growth in point.growth}
        references, own = scatter.get("reference_repeatability", 0), scatter.get("item_repeatability", 0)
        if one.source.endswith("repeatability"):
            if one.source.startswith("reference") or references >= own / 2:
                text = _("The references scatter as the item does, so the medium's temperature was moving.")
                return "steadiness", [finding(text, self.now.job)] * (own / 2 <= references <= own * 2), None
            if findings_in(self.dossier.records["steadiness"]):
                return "steadiness", [], None
        return "item", [], None

    def _stood_in(self, point: ComparedPoint, role: str, codes: list[str]) -> Iterator[Evidence]:
        usual = equipment.expected(self.dossier, role, point.nominal) or {}
        missing = [code for code in usual if code not in equipment.used(self.inputs, role, point.nominal)]
        names = {"now": ", ".join(codes), "before": ", ".join(missing)}
        instrument = self.now.standards[codes[0]].instrument
        yield fact(
            _("%(now)s stood in for %(before)s.", **names) if missing else _("%(now)s was added.", **names), instrument
        )
        for absent in Instrument.objects.filter(owner=None, code__in=missing):
            if (service := self.now.service(absent)).standing is not Standing.CONFORMS:
                yield fact(service.text, absent)
        if (reviewed := self.now.reviewed) and (offer := self.now.offer):
            planned = {*reviewed.standards, *(one.medium for one in reviewed.points)}
            if unplanned := ", ".join(code for code in codes if code not in planned):
                yield finding(
                    _("The review behind offer %(offer)s had not counted on %(now)s.", offer=offer, now=unplanned),
                    offer,
                )

    def _by_equipment(self, point: ComparedPoint, source: str) -> Attribution:
        role, t = equipment.FIGURES[source][0], point.nominal
        # In a fixed point there were no references, so their terms are then new because the medium is.
        if equipment.expected(self.dossier, role, t) == {} and equipment.newcomers(self.dossier, equipment.MEDIUM, t):
            role = equipment.MEDIUM
        codes = equipment.newcomers(self.dossier, role, t)
        worst = max(equipment.grown(self.dossier, source, t), key=lambda one: one.now, default=None)
        # A newcomer is not to blame for a figure that is its partner's, or that was mistyped.
        if codes and worst and (worst.ratio > 2 if worst.code not in codes else is_slipped_point(worst.ratio)):
            codes = []
        if codes:
            evidence = list(self._stood_in(point, role, codes))
            by_procedure = self._by_procedure(point, *evidence)
            return by_procedure if by_procedure[0] == "need" else ("equipment", evidence, self.now.standards[codes[0]])
        if worst:
            return self._by_figure(worst)
        code = next(iter(equipment.used(self.inputs, role, t)), "")
        return "equipment", [], self.now.standards.get(code)

    def _by_figure(self, one: equipment.Growth) -> Attribution:
        calibration = one.calibration
        entered = self.now.at_issue.of(calibration) or calibration
        values = {"code": one.code, "now": stated(one, one.now), "before": stated(one, one.before)}
        text = _(
            "%(code)s entered with %(now)s for “%(source)s”; before, with %(before)s.",
            source=source_name(one.source),
            **values,
        )
        evidence = [fact(text, calibration)]
        if one.source.endswith("drift"):
            typed = abs(float(entered.drift_celsius or entered.drift_relative or entered.drift_per_year or 0))
            if one.now > 1.05 * typed or not is_slipped_point(one.ratio):  # then its history has raised it
                return "drift", evidence, calibration
        if one.is_same_record:
            return (
                "entry",
                [*evidence, finding(_("The figure was edited in the same calibration record."), calibration)],
                calibration,
            )
        if is_slipped_point(one.ratio) and not calibration.study_id:
            text = _(
                "That is a power of ten, as from a slipped decimal point. If it is right, the calibration is worse."
            )
            return "entry", [*evidence, doubt(text, calibration)], calibration
        return "calibration", [*evidence, *self._confirmation(entered)], calibration

    def _confirmation(self, calibration: Calibration) -> Iterator[Evidence]:
        judged = findings(calibration)
        if not any(one.is_cmc for one in judged):
            yield finding(_("It was confirmed without a check against our CMC."), calibration)
        elif not all(one.holds for one in judged):
            yield finding(_("It was accepted by concession, although it missed a limit or our CMC."), calibration)
        since = calibration.uses.count()
        yield fact(_("Certificates that lean on that calibration: %(count)s.", count=since), calibration.instrument)

    def _is_material(self, lead: Lead) -> bool:
        def alone_raises(t: Decimal) -> bool:
            before = self.dossier.before(t)
            return bool(
                before and lead.variances[t] >= _LEAST_GROWTH * max(before.budget.u, float(before.reported.U) / 2) ** 2
            )

        return any(share >= _LEAST_SHARE or alone_raises(t) for t, share in lead.shares.items())

    def _largest_terms(self, lead: Lead) -> Iterator[Evidence]:
        largest = {one.source: (t, one) for t, one in sorted(lead.terms, key=lambda pair: pair[1].share)}
        for t, one in sorted(largest.values(), key=lambda pair: -pair[1].share):
            if one.now:
                per = 1 if self.inputs.measurand is HUMIDITY else 1000
                sizes = {"now": round_significant(one.now * per, 2), "percent": round(100 * one.share)}
                values = {"source": source_name(one.source), "nominal": t, **sizes}
                if one.before:
                    text = _(
                        "%(source)s at %(nominal)s °C: from %(before)s mK to %(now)s mK, %(percent)s %% of the growth.",
                        before=round_significant(one.before * per, 2),
                        **values,
                    )
                else:
                    text = _("%(source)s at %(nominal)s °C: %(now)s mK, %(percent)s %% of the growth.", **values)
                yield fact(_in_per_cent(text) if per == 1 else text)

    def _about_the_item(self) -> Iterator[Evidence]:
        job, change = self.now.job, self.dossier.content.result.item_stability_K
        if change and any(one.source == "item_stability" for _t, one in self.leads["item"].terms):
            yield fact(_("The item changed by %(change)s °C during the job.", change=round_significant(change, 2)), job)
        yield from self.now.checks()
        told = job.consultations.last() or self.now.bench_job.consultations.last()
        if told:
            yield fact(_("%(name)s was consulted on %(day)s.", name=told.contact, day=told.contacted_on), job)
        else:
            yield finding(_("The customer was not warned before the issue."), job)

    def proposals(
        self, key: str, calibration: Calibration | None, instrument: Instrument | None = None
    ) -> Iterator[Proposal]:
        instrument = instrument or (calibration.instrument if calibration else None)
        certificate = self.dossier.certificate
        pages = {"replacement": certificate, "calibration": calibration, "item": certificate.item, "job": self.now.job}
        for opens, text in KINDS[key].proposals:
            if opens in pages or not opens:
                yield Proposal(text, url=page.get_absolute_url() if (page := pages.get(opens)) else "")
            else:
                yield Proposal(text, opens, instrument=instrument.pk if instrument else None)

    def _share(self, key: str) -> float:
        return sum(self.leads[key].shares.values()) / len(self.exceeded) if self.exceeded else 0.0

    def accounted(self, owner: str) -> tuple[float | None, list[Evidence]]:
        """An owner's share of the growth, and the terms behind it."""
        lead = self.leads[owner]
        return (self._share(owner), list(self._largest_terms(lead))) if self._is_material(lead) else (None, [])

    def _cause(self, key: str) -> Cause | None:
        lead, kind, on_the_day = self.leads[key], KINDS[key], findings_in(self.dossier.records.get(key, ()))
        in_budget = self._is_material(lead)
        on_the_day *= key != "drift"  # the next checks are weighed with all else that is known of the standard
        if not (in_budget or on_the_day):
            return None
        evidence = [*self._largest_terms(lead), *lead.evidence] * in_budget + on_the_day
        evidence += self._about_the_item() if key == "item" else ()
        distinct = tuple({str(one.text): one for one in evidence}.values())
        proposals, share = tuple(self.proposals(key, lead.calibration)), self._share(key) if in_budget else None
        code = next((code for code, one in self.now.standards.items() if one == lead.calibration), "")
        return Cause(key, kind.title, share, kind.finding, kind.root_cause, distinct, proposals, code)

    def causes(self) -> list[Cause]:
        return sorted(filter(None, map(self._cause, KINDS)), key=lambda cause: -(cause.share or 0))

    def _of_the_day(self, key: str) -> Hypothesis:
        kind, records = KINDS[key], tuple(self.dossier.records[key])
        if key == "steadiness" and min(len(one.item) for one in self.inputs.series) < 3:
            records += (doubt(_("A series has too few readings to show a steady state."), self.now.job),)
        elif key == "steadiness":
            records += (conforms(_("The readings show no trend, and the references kept still."), self.now.job),)
        if standing_of(records) is Standing.CONFORMS:
            return Hypothesis(key, kind.title, Outcome.RULED_OUT, evidence=records)
        doubts = tuple(one for one in records if one.standing is Standing.JUDGEMENT)
        settle = _("Look for records of that day that are kept elsewhere.")
        return Hypothesis(key, kind.title, Outcome.NOT_EXAMINED, evidence=doubts, settle=settle)

    def _of_the_budget(self, key: str) -> Hypothesis:
        kind, baseline = KINDS[key], self.dossier.baseline
        if key == "item" and self.dossier.content.result.item_stability_K is None:
            settle = _("Measure the item again, and repeat the first point at the end.")
        elif key in ("equipment", "calibration", "entry", "procedure") and not all(
            self.dossier.before(point.nominal) for point in self.exceeded
        ):
            settle = _("No earlier budget is on record. Compare this one with that of a like item.")
        else:
            by = conforms(kind.why_not, baseline.certificate if baseline else self.dossier.certificate)
            return Hypothesis(key, kind.title, Outcome.RULED_OUT, evidence=(by,))
        return Hypothesis(key, kind.title, Outcome.NOT_EXAMINED, settle=settle)

    def hypotheses(self) -> Iterator[Hypothesis]:
        """Those that are not found. The budget is taken apart only where U is too large."""
        found = {cause.key for cause in self.causes()}
        yield from (self._of_the_day(key) for key in self.dossier.records if key not in {*found, "drift"})
        if self.exceeded:
            yield from (self._of_the_budget(key) for key in OF_THE_BUDGET if key not in found)
        elif all(point.offered or point.required or any(point.earlier) for point in self.dossier.points):
            by = conforms(_("U is within what was offered, needed and usual, as far as each is on record."))
            yield Hypothesis("uncertainty", _("U is too large"), Outcome.RULED_OUT, evidence=(by,))
        else:
            settle = _("Enter the U that the complainant needs: no offer or earlier result is on record.")
            yield Hypothesis("uncertainty", _("U is too large"), Outcome.NOT_EXAMINED, settle=settle)

    def ruled_out(self) -> Iterator[RuledOut]:
        for one in self.hypotheses():
            if one.outcome is Outcome.RULED_OUT:
                yield RuledOut(one.key, one.title, one.evidence[-1].text)
