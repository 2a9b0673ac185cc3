from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Job, JobPoint, MonteCarloCheck
from calibration.services.monte_carlo import SIMULATE, check_point
from calibration.views.readings import within_job
from metrology.monte_carlo import FEWEST_TRIALS, MOST_TRIALS, USUAL_TRIALS, Agreement, Simulation, agreement_in_words
from metrology.rounding import round_like, round_significant
from records.access import require
from records.localisation import sentence
from ui.display import badge
from ui.fields import form_field
from ui.pages import Column, Pages, actor
from ui.plots import Line, plot
from ui.views.submission import posted, submit

_AGREEMENTS = {
    Agreement.CONFIRMED: (_("Confirmed"), "good"),
    Agreement.CAUTIOUS: (_("On the safe side"), "busy"),
    Agreement.REFUTED: (_("Not confirmed"), "bad"),
}


def check_status(check: MonteCarloCheck) -> str:
    if check.result:
        return badge(*_AGREEMENTS[check.result.agreement])
    return badge(gettext("Failed"), "bad") if check.problems else badge(gettext("Waiting"), "quiet")


def _histogram(found: Simulation) -> str:
    if not found.u:
        return ""
    shares = [100 * count / found.trials for count in found.counts]
    steps = [(found.edges[at + side], share) for at, share in enumerate(shares) for side in (0, 1)]
    lines = [Line([(found.edges[0], 0.0), *steps, (found.edges[-1], 0.0)], gettext("Trials"), is_filled=True)]
    for ends, label, tone in (
        ((found.low, found.high), gettext("Monte Carlo interval"), "good"),
        (found.first_order, gettext("First-order interval"), "bad"),
    ):
        lines += [Line([(end, 0.0), (end, max(shares))], label, tone) for end in ends]
    return plot(gettext("Value"), gettext("Share (per cent)"), lines=lines)


class MonteCarloPages(Pages[MonteCarloCheck]):
    model = MonteCarloCheck
    path = "monte-carlo"
    how_to_start = _("Start one from a budget on a job's page, or from the budget calculator.")
    columns = ("title", "created_at", "trials", Column(_("Conclusion"), check_status))
    facts = "job created_at trials seed"
    template = "calibration/monte_carlo.html"

    def parent(self, record: MonteCarloCheck) -> Job | None:
        return record.job

    def status(self, record: MonteCarloCheck) -> str:
        return check_status(record)

    def context(self, request: HttpRequest, record: MonteCarloCheck) -> dict[str, object]:
        if (found := record.result) is None:
            return {"work": SIMULATE.latest(record)}
        budget, place = record.measurement.budget(), round_significant(found.u, 3)
        rows = {
            gettext("Monte Carlo"): (found.value, found.u, found.low, found.high),
            gettext("First order"): (budget.value, budget.u, *found.first_order),
            gettext("Monte Carlo, shortest interval"): (None, None, *found.shortest),
        }
        return {
            "found": found,
            "verdict": sentence(agreement_in_words(found.agreement)),
            "rows": {label: [None if x is None else round_like(x, place) for x in row] for label, row in rows.items()},
            "histogram": _histogram(found),
        }


class TrialsForm(forms.Form):
    nominal = form_field(JobPoint._meta.get_field("nominal"))
    channel = forms.CharField(required=False, widget=forms.HiddenInput)
    trials = forms.IntegerField(label=_("Trials"), initial=USUAL_TRIALS, min_value=FEWEST_TRIALS, max_value=MOST_TRIALS)
    seed = forms.IntegerField(
        label=_("Seed"),
        initial=1,
        min_value=0,
        max_value=2**31 - 1,
        help_text=_("The same seed gives the same result."),
    )


def check_job(request: HttpRequest, pages: Pages[Job], pk: int) -> HttpResponse:
    job = pages.get(request, pk)
    require(actor(request), MonteCarloCheck.writers)
    form = TrialsForm(*posted(request), initial={name: request.GET.get(name) for name in ("nominal", "channel")})
    if job.measurand.is_of_moist_air:
        vars(form.fields["nominal"]).update(label=gettext("Point"), unit="")
    context = within_job(pages, job, gettext("Check by Monte Carlo")) | {"button": gettext("Start"), "is_narrow": True}
    return submit(
        request, form, lambda: check_point(actor(request), job, **form.cleaned_data).get_absolute_url(), context
    )
