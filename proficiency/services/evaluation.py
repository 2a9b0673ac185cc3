"""Scoring a round, in the background."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import msgspec
from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibration.models import Certificate
from metrology.messages import InputError
from metrology.proficiency.hints import Hint, hints
from metrology.proficiency.results import Measured, Method, Scores, point_name
from metrology.proficiency.scoring import evaluate
from metrology.scope import Capability, cmc_at
from proficiency.content import line_of
from proficiency.models import Evaluation, Exclusion, Reference, Round, Submission
from proficiency.models.figures import measured
from proficiency.route import Route
from proficiency.services.stability import undecided
from proficiency.services.submissions import submitted
from records.access import Actor
from records.changes import change
from records.errors import Obstacle
from records.localisation import sentences
from records.services.work import Progress, WorkKind

EVALUATE = WorkKind("proficiency.evaluate")
OUTDATED = gettext_lazy("These scores take a U as it was reported, though its k is not for 95 percent. Evaluate again.")


@dataclass(frozen=True)
class Inputs:
    results: tuple[Measured, ...]
    method: Method
    references: tuple[Measured, ...]
    sigma_pt: Decimal | None
    brings_to_k2: bool = False  # which the evaluations of 0.1.0 did not


def _data(inputs: Inputs) -> object:
    return msgspec.json.decode(msgspec.json.encode(inputs))


class Standing:
    """What a round's scores rest on now, and whether its last evaluation still holds."""

    def __init__(self, round: Round) -> None:
        self.round, self.route = round, Route(round)

    @cached_property
    def submissions(self) -> list[Submission]:
        return sorted(submitted(self.route).values(), key=lambda one: one.participant.code)

    @cached_property
    def exclusions(self) -> list[Exclusion]:
        return list(self.round.exclusions.filter(is_void=False).select_related("participant"))

    @cached_property
    def references(self) -> list[Reference]:
        own = self.round.references.filter(is_void=False, standard__in=self.round.loops.values("standard"))
        return list(own.select_related("standard__instrument"))

    def _results(self) -> Iterator[Measured]:
        for one in self.submissions:
            loop, own = one.visit.loop, [e for e in self.exclusions if e.participant_id == one.participant_id]
            for result in measured(one.results, one.participant.code, one.measured_on, str(loop.standard)):
                hits = [e for e in own if not e.nominal or point_name(e.nominal) == result.point]
                if not loop.is_discarded and all(e.is_scored for e in hits):
                    yield replace(result, is_excluded=bool(hits))

    @cached_property
    def inputs(self) -> Inputs:
        references = [
            row for one in self.references for row in measured(one.results, "", one.measured_on, str(one.standard))
        ]
        sigma = self.round.sigma_pt
        return Inputs(
            tuple(self._results()),
            Method(self.round.method),
            tuple(references),
            Decimal(sigma) if sigma else None,
            True,
        )

    @cached_property
    def inputs_data(self) -> object:
        return _data(self.inputs)

    @cached_property
    def evaluation(self) -> Evaluation | None:
        latest = self.round.evaluations.last()
        # One from before U was brought to k = 2 rests on the same results, and `is_outdated` says if that matters.
        stored = latest and _data(replace(msgspec.convert(latest.inputs_data, Inputs), brings_to_k2=True))
        return latest if stored == self.inputs_data else None

    @cached_property
    def is_outdated(self) -> bool:
        """Whether its En took as reported a U that is not for 95 %."""
        if not self.evaluation or self.evaluation.inputs_data.get("brings_to_k2") or not self.scores:
            return False
        if not any(one.U_at_k2 for one in (*self.inputs.results, *self.inputs.references)):
            return False
        return list(map(line_of, scores_of(self.inputs).rows)) != list(map(line_of, self.scores.rows))

    @property
    def scores(self) -> Scores | None:
        return self.evaluation.scores if self.evaluation else None

    def obstacles(self) -> Iterator[Obstacle]:
        """To reporting."""
        address = self.round.url("scores")
        yield from undecided(self.route)
        for one in self.references:
            if one.certificate and one.certificate.state != Certificate.State.VALID:
                text = _("The certificate %(number)s of a reference measurement is no longer valid.")
                yield Obstacle(text % {"number": one.certificate_number}, one.url("edit"))
        if self.evaluation is None:
            yield Obstacle(_("There are no scores for the results as they stand. Evaluate the round."), address)
        elif self.is_outdated:
            yield Obstacle(str(OUTDATED), address)
        elif not self.inputs.results:
            yield Obstacle(_("There is no result to score."), address)
        else:
            yield from (Obstacle(text, address) for text in sentences(self.evaluation.problems))

    def hints(self) -> list[Hint]:
        declared = {}
        for one in self.submissions:
            scope = [
                Capability(Decimal(row["lower"]), Decimal(row["upper"]), Decimal(row["cmc"]))
                for row in one.participant.capabilities
            ]
            at_points = {name: cmc_at(scope, Decimal(name)) for name in self.round.point_names}
            declared[one.participant.code] = {name: cmc for name, cmc in at_points.items() if cmc}
        found = hints(self.scores.rows, declared, self.inputs.method) if self.scores else []
        return [replace(hint, text=self.round.measurand.about(hint.text)) for hint in found]


def scores_of(inputs: Inputs) -> Scores:
    return evaluate(
        inputs.results, inputs.method, inputs.references, float(inputs.sigma_pt or 0) or None, inputs.brings_to_k2
    )


def run_evaluation(round: Round, user: Actor | None, progress: Progress) -> None:
    now = Standing(round)
    if now.evaluation and not now.is_outdated:
        return
    evaluation = Evaluation(round=round, inputs_data=now.inputs_data, software_version=settings.LIMS_VERSION)
    progress(30)
    try:
        evaluation.scores_data = msgspec.to_builtins(scores_of(now.inputs))
    except InputError as error:
        evaluation.problems_data = msgspec.to_builtins(error.messages)
    with change(user):
        evaluation.save()
