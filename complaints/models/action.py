from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from complaints.models.case import Analysed, Sourced, day_field
from laboratory.models import User
from records.access import MEMBERS, Role
from records.errors import Obstacle

DOERS = MEMBERS - {Role.AUDITOR}


class Action(Analysed, Sourced):
    """A corrective action (ISO/IEC 17025, 8.7), or one for a risk or an improvement (8.5, 8.6)."""

    prefix = "AC"
    owner_roles = DOERS

    class Kind(models.TextChoices):
        CORRECTIVE = "corrective", _("Corrective action")
        IMPROVEMENT = "improvement", _("Improvement or prevention")

    class State(models.TextChoices):
        OPEN = "open", _("Analysis")
        PLANNED = "planned", _("Under way")
        DONE = "done", _("Awaiting its check")
        CLOSED = "closed", _("Effective")
        CANCELLED = "cancelled", _("Dropped")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.CORRECTIVE)
    correction = models.TextField(
        _("immediate correction"), max_length=3000, blank=True, help_text=_("What was done about this very case.")
    )
    similar_cases = models.TextField(
        _("similar cases"),
        max_length=3000,
        blank=True,
        help_text=_("Where else it has happened or could, or where you looked and found none."),
    )
    plan = models.TextField(_("planned action"), max_length=3000, blank=True)
    criterion = models.TextField(_("effectiveness criterion"), max_length=2000, blank=True)
    done_on = day_field(_("done on"))
    done_by = models.ForeignKey(User, models.PROTECT, "+", null=True, blank=True, editable=False)
    result = models.TextField(_("what was done"), blank=True)
    check_on = day_field(_("check its effect from"))
    effectiveness = models.TextField(_("check of effectiveness"), blank=True)
    state = FSMField(_("stage"), choices=State, default=State.OPEN, db_index=True)

    class Meta(Sourced.Meta):
        verbose_name = _("action")
        verbose_name_plural = _("actions")

    @property
    def is_planned(self) -> bool:
        return self.state not in (self.State.OPEN, self.State.CANCELLED)

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.DONE:
            return Obstacle(gettext("It has been carried out, and awaits its check."))
        return super().frozen()

    def needs_reason(self) -> bool:
        return self.is_planned

    @transition(state, State.OPEN, State.PLANNED)
    def start(self) -> None:
        pass

    @transition(state, State.PLANNED, State.DONE)
    def complete(self) -> None:
        pass

    @transition(state, State.DONE, State.CLOSED)
    def verify(self) -> None:
        pass

    @transition(state, State.DONE, State.OPEN)
    def fail(self) -> None:
        pass

    @transition(state, [State.OPEN, State.PLANNED], State.CANCELLED)
    def cancel(self) -> None:
        pass


class Risk(Sourced):
    """A risk or an opportunity (ISO/IEC 17025, 8.5). `due_on` is its next review."""

    prefix = "RK"
    MEDIUM, HIGH = 6, 15  # the least score of each
    owner_roles = DOERS

    class Kind(models.TextChoices):
        RISK = "risk", _("Risk")
        OPPORTUNITY = "opportunity", _("Opportunity")

    class Likelihood(models.IntegerChoices):
        RARE = 1, _("1 · Rare")
        UNLIKELY = 2, _("2 · Unlikely")
        POSSIBLE = 3, _("3 · Possible")
        LIKELY = 4, _("4 · Likely")
        ALMOST_CERTAIN = 5, _("5 · Almost certain")

    class Size(models.IntegerChoices):
        NEGLIGIBLE = 1, _("1 · Negligible")
        MINOR = 2, _("2 · Minor")
        MODERATE = 3, _("3 · Moderate")
        MAJOR = 4, _("4 · Major")
        CRITICAL = 5, _("5 · Critical")

    class State(models.TextChoices):
        OPEN = "open", _("In the register")
        CLOSED = "closed", _("No longer applies")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.RISK)
    likelihood = models.PositiveSmallIntegerField(_("likelihood"), choices=Likelihood)
    impact = models.PositiveSmallIntegerField(_("impact"), choices=Size)
    treatment = models.TextField(
        _("treatment"), max_length=3000, blank=True, help_text=_("Or why it is accepted as it is.")
    )
    due_on = models.DateField(_("next review"), blank=True, db_index=True, help_text=_("If blank, in a year."))
    reviewed_on = day_field(_("last reviewed"))
    state = FSMField(_("state"), choices=State, default=State.OPEN, db_index=True)

    class Meta(Sourced.Meta):
        verbose_name = _("risk or opportunity")
        verbose_name_plural = _("risks and opportunities")

    @property
    def score(self) -> int:
        return self.likelihood * self.impact

    @transition(state, State.OPEN, State.CLOSED)
    def close(self) -> None:
        pass
