"""Rules on who may do what, which each laboratory turns on or off.

A release that adds one leaves it undecided, and so off, in a laboratory that already exists.
"""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Rule(models.TextChoices):
    AUTHORISED_READINGS = "authorised_readings", _("Only an authorised person enters readings")
    DUE_DATE_CONCESSION = "due_date_concession", _("Extending a due date needs a concession")
    INDEPENDENT_AUTHORISATION = "independent_authorisation", _("Nobody authorises themselves")
    INDEPENDENT_COMPLAINTS = "independent_complaints", _("Someone independent is in charge of a complaint")
    OWN_PASSWORD = "own_password", _("Only a password that its owner chose can sign")
    EXPERT_COMMENT = "expert_comment", _("A round's report needs expert comment")
    CODED_SCORING = "coded_scoring", _("A round is scored under codes")
    VALIDATED_METHODS = "validated_methods", _("A revised method is validated before its approval")

    @property
    def explanation(self) -> StrOrPromise:
        return _EXPLANATIONS[self]


_EXPLANATIONS = {
    Rule.VALIDATED_METHODS: _(
        "Once a procedure has a verification or validation, a revision is approved only if its method has met "
        "the criteria (ISO/IEC 17025, 7.2)."
    ),
    Rule.AUTHORISED_READINGS: _(
        "Whoever types or imports a job's readings must be authorised to calibrate by its procedure, "
        "as its operator must."
    ),
    Rule.DUE_DATE_CONCESSION: _(
        "Once a standard's calibration is confirmed, its due date is put off only by a concession, "
        "with its reason, and not by an edit."
    ),
    Rule.INDEPENDENT_AUTHORISATION: _(
        "Another administrator or quality manager grants or widens a person's authorisation. "
        "Where there is no other, as in a one-person laboratory, they do it themselves, and the authorisation says so."
    ),
    Rule.INDEPENDENT_COMPLAINTS: _(
        "Whoever entered or confirmed a standard's calibration had a part in the work that used it. "
        "Where someone had no part, they take charge of a complaint, and an outside approval needs a reason."
    ),
    Rule.OWN_PASSWORD: _(
        "A password that an administrator set lets a person sign in. "
        "They must change it before it counts as their signature."
    ),
    Rule.EXPERT_COMMENT: _(
        "The report of an intercomparison is signed only once each hint is answered and the comments on performance "
        "are written (ISO/IEC 17043, 7.4.3)."
    ),
    Rule.CODED_SCORING: _(
        "Whoever evaluates an intercomparison sees codes in place of names. Uncovering a name needs a reason, and "
        "goes on record."
    ),
}
