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
    COMPETENCE_REQUIREMENTS = "competence_requirements", _("An authorisation needs its requirements met")
    SIGNED_UNDERTAKINGS = "signed_undertakings", _("Work on a job needs a signed undertaking")
    REQUIRED_READING = "required_reading", _("A procedure is read before it is used")
    APPROVED_SUPPLIERS = "approved_suppliers", _("Outside work comes from approved suppliers")
    ROOM_LOG = "room_log", _("A room's log must cover a job's hours")
    PARTICIPANTS_UNDERTAKING = "participants_undertaking", _("Participants give an undertaking against collusion")
    VALIDATED_METHODS = "validated_methods", _("A revised method is validated before its approval")

    @property
    def explanation(self) -> StrOrPromise:
        return _EXPLANATIONS[self]


_EXPLANATIONS = {
    Rule.ROOM_LOG: _(
        "In a room that has a logger, a gap in the log or a logger that was not in date is a query, "
        "which must be answered before the job is submitted."
    ),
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
    Rule.COMPETENCE_REQUIREMENTS: _(
        "Where an act has requirements of training or supervised jobs, an authorisation is granted or widened "
        "only once the person meets them."
    ),
    Rule.SIGNED_UNDERTAKINGS: _(
        "Once the terms of the staff's undertaking are in force as a document, a job's operator, supervisor and "
        "signatory must have signed them within the last year."
    ),
    Rule.REQUIRED_READING: _(
        "Where a procedure is required reading, a job's operator, supervisor and signatory must have confirmed "
        "that they have read its revision."
    ),
    Rule.APPROVED_SUPPLIERS: _(
        "Once the register has a supplier, a calibration by a laboratory that is not in it is queried. "
        "An item is subcontracted only to a supplier that is approved for that."
    ),
    Rule.PARTICIPANTS_UNDERTAKING: _(
        "A participant in an intercomparison submits its results only once it has undertaken neither to collude nor "
        "to falsify them (ISO/IEC 17043, 7.2.1.3)."
    ),
}
