"""Computing an issued certificate again, from its frozen inputs alone."""

from dataclasses import replace

import msgspec
from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import Content, Difference
from calibration.models import Certificate, Recomputation
from calibration.presentation.stated import Stated, differences, result_view, stated_results, stated_table
from metrology.comparison.evaluation import evaluate
from metrology.messages import InputError
from records.access import MEMBERS, Actor
from records.localisation import sentences
from records.services.steps import Step


def _figures(content: Content) -> Stated:
    view = result_view(content)
    return stated_results(view, with_budget=True) | stated_table(view)


def compare(content: Content) -> tuple[int, tuple[Difference, ...]]:
    """How many figures it has, with those of its budgets, and each that comes out otherwise today."""
    issued = _figures(content)
    count = sum(bool(value) for _what, value in issued.values())
    try:
        return count, differences(issued, _figures(replace(content, result=evaluate(content.inputs))))
    except InputError as error:
        return count, (Difference(gettext("Results"), "", " ".join(sentences(error.messages))),)


def _recompute(user: Actor, certificate: Certificate) -> None:
    count, found = compare(certificate.content)
    Recomputation.objects.create(
        certificate=certificate,
        run_by_id=user.pk,
        software_version=settings.LIMS_VERSION,
        figures=count,
        differences_data=msgspec.to_builtins(found),
    )


recompute = Step[Certificate](
    name="recompute", label=_("Recompute"), done=_("It has been computed again."), roles=MEMBERS, effect=_recompute
)
