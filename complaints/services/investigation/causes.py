"""The causes that the records can point to, and what each would call for."""

from dataclasses import dataclass

from complaints.models import Complaint
from metrology.messages import Message
from metrology.messages import message as _

Finding = Complaint.Finding


@dataclass(frozen=True)
class Kind:
    title: Message
    finding: str
    root_cause: Message
    why_not: Message  # when nothing in the budget points to it
    # Each with what it opens: `replacement`, `nonconformity` or `impact` on the instrument, `action` or `risk`.
    proposals: tuple[tuple[str, Message], ...]


_RECALIBRATE = ("replacement", _("Recalibrate the item, and replace the certificate"))

_NO_BUDGET = Message("")
_EXAMINE = ("nonconformity", _("Examine the other jobs that used this equipment"))
_CORRECT = ("replacement", _("Correct the job, and replace the certificate"))
_AGAIN = ("", _("Ask for the item, and measure it again"))

# Those that only the growth of a budget can show.
OF_THE_BUDGET = ("equipment", "calibration", "entry", "item", "need", "procedure", "resolution", "extra", "scope")

KINDS = {
    "equipment": Kind(
        _("Coarser equipment was used"),
        Finding.JUSTIFIED,
        _("Equipment was chosen or changed without a new contract review."),
        _("The equipment was the usual, or what differs adds little."),
        (
            _RECALIBRATE,
            ("nonconformity", _("Examine the other jobs that used this equipment")),
            ("action", _("Review the contract again whenever equipment is changed")),
            ("risk", _("There is no spare for the usual equipment")),
        ),
    ),
    "calibration": Kind(
        _("A standard's new calibration has a larger uncertainty"),
        Finding.JUSTIFIED,
        _("The calibration was confirmed although our CMC, or this customer's need, no longer held with it."),
        _("No standard's calibration has become notably worse."),
        (
            ("nonconformity", _("Treat every job since that calibration as nonconforming work")),
            ("action", _("Review the scope, and tell the customers and the accreditation body")),
            ("action", _("Have the standard calibrated to the uncertainty that our CMC needs")),
            _RECALIBRATE,
        ),
    ),
    "entry": Kind(
        _("An uncertainty of the equipment was entered wrongly"),
        Finding.JUSTIFIED,
        _("Nobody checked the entry against its certificate."),
        _("No uncertainty of the equipment has grown much by an edit, or by a power of ten."),
        (
            ("calibration", _("Compare the figure with its certificate, and correct it")),
            ("nonconformity", _("Replace every certificate that used the figure")),
            ("action", _("Have a second person check each entered figure")),
        ),
    ),
    "item": Kind(
        _("The item itself is unstable"),
        Finding.UNJUSTIFIED,
        _("The thermometer is unstable, and the certificate rightly says so."),
        _("The item's stability, scatter and hysteresis add little."),
        (
            ("", _("Explain with this evidence. Advise repair, and a review of the work done with the item")),
            ("action", _("Warn the customer before issuing such a result")),
        ),
    ),
    "steadiness": Kind(
        _("There was no steady state, or the room was out of limits"),
        Finding.JUSTIFIED,
        _("Readings were taken in unsuitable conditions: a matter of training or of the environment."),
        _("The references were steady, and the room was within its limits."),
        (
            _RECALIBRATE,
            ("nonconformity", _("Examine the other jobs of that period")),
            ("action", _("Retrain the operator, or put the room right")),
        ),
    ),
    "need": Kind(
        _("The request named no uncertainty, and a coarser procedure was used"),
        Finding.PARTLY,
        _("The contract review did not capture the customer's need."),
        _("The need was on record, or the procedure was the usual one."),
        (
            _RECALIBRATE,
            ("item", _("Record the customer's criteria on the item, so that every request carries them")),
            ("action", _("Ask for the required uncertainty in every contract review")),
        ),
    ),
    "procedure": Kind(
        _("The procedure counts more than it did"),
        Finding.PARTLY,
        _("The procedure or its budget changed, and the customer was not told of the effect."),
        _("The procedure's contributions and coverage rule add nothing new."),
        (
            ("action", _("Confirm that the change is right, and whether the earlier certificates understated U")),
            ("action", _("Tell the customers when a procedure changes their uncertainty")),
        ),
    ),
    "drift": Kind(
        _("A standard has drifted"),
        Finding.JUSTIFIED,
        _("The standard moves more than its checks and its interval allow for."),
        _("The standards' drift adds little, the references agree, and no next check has failed."),
        (
            ("nonconformity", _("Quarantine the standard, and analyse the impact")),
            _RECALIBRATE,
            ("action", _("Shorten the standard's intervals, or replace it")),
        ),
    ),
    "resolution": Kind(
        _("The item's resolution limits the result"),
        Finding.PARTLY,
        _("The item was read or recorded with too coarse a resolution for the uncertainty that is needed."),
        _("The item's resolution adds little."),
        (("item", _("Check the item's resolution and its record")), _RECALIBRATE),
    ),
    "extra": Kind(
        _("This job added a contribution of its own"),
        Finding.PARTLY,
        _("Something unusual in this job was allowed for, and not put right."),
        _("The job added no large contribution of its own."),
        (("job", _("Judge the reason given for the contribution")), _RECALIBRATE),
    ),
    "scope": Kind(
        _("Our CMC sets the uncertainty"),
        Finding.PARTLY,
        _("The accredited scope does not allow the uncertainty that was expected, and the customer was not told."),
        _("U was not raised to a larger CMC."),
        (("action", _("Check the scope's entry, and tell the customers who need less")),),
    ),
    "unfit": Kind(
        _("Equipment was used without a valid calibration or check"),
        Finding.JUSTIFIED,
        _("The equipment's plan was not followed."),
        _("The standards were in service and in date, and no check had failed or was overdue."),
        (("nonconformity", _("Check the equipment, and examine the jobs that used it")),),
    ),
    "operator": Kind(
        _("The operator was not authorised"),
        Finding.JUSTIFIED,
        _("Work was given to someone without a recorded authorisation."),
        _("The operator was authorised on the day."),
        (("nonconformity", _("Examine that operator's other jobs")), _RECALIBRATE),
    ),
    "software": Kind(
        _("The certificate does not recompute"),
        Finding.JUSTIFIED,
        _("The calculation has changed since the issue, or the stored data has."),
        _("Every figure recomputes from the frozen inputs."),
        (("nonconformity", _("Verify the trail and the software, and examine the other certificates")),),
    ),
    "correction": Kind(
        _("U includes that of a correction for a standard's error"),
        Finding.JUSTIFIED,
        _("The result was corrected by an estimate, and not measured again."),
        _NO_BUDGET,
        (_RECALIBRATE,),
    ),
    "coefficient": Kind(
        _("A standard's coefficient or value was entered wrongly"),
        Finding.JUSTIFIED,
        _("Nobody checked the entry against its certificate."),
        _NO_BUDGET,
        (
            ("calibration", _("Compare the figure with its certificate, and correct it")),
            ("nonconformity", _("Replace every certificate that used the figure")),
            ("action", _("Have a second person check each entered figure")),
        ),
    ),
    "reading": Kind(
        _("A reading was mistyped or misplaced"),
        Finding.JUSTIFIED,
        _("A slip in the readings passed both the operator and the review."),
        _NO_BUDGET,
        (_CORRECT, ("action", _("Import the readings, or have a second person check those that are typed"))),
    ),
    "edit": Kind(
        _("An edit of the job spoilt the result"),
        Finding.JUSTIFIED,
        _("A record was changed without a check against the original observation."),
        _NO_BUDGET,
        (_CORRECT, ("action", _("Review each edit against the original observation"))),
    ),
    "mix_up": Kind(
        _("Another standard was on the bench than the job names"),
        Finding.JUSTIFIED,
        _("The equipment's identity was not checked against the job."),
        _NO_BUDGET,
        (_CORRECT, ("action", _("Check each standard's label against the job before measuring"))),
    ),
    "references": Kind(
        _("The two references disagreed"),
        Finding.JUSTIFIED,
        _("The certificate was issued although one of the references was out."),
        _NO_BUDGET,
        (("nonconformity", _("Check both references, and examine the jobs that used them")), _RECALIBRATE),
    ),
    "medium": Kind(
        _("A bath or block was worse than its record"),
        Finding.JUSTIFIED,
        _("The medium changed between two studies, or its figures were wrong."),
        _NO_BUDGET,
        (_EXAMINE, _RECALIBRATE),
    ),
    "common": Kind(
        _("Other items measured with the same standards moved the same way"),
        Finding.JUSTIFIED,
        _("Something that those jobs had in common was out."),
        _NO_BUDGET,
        (("nonconformity", _("Check the equipment, and examine the jobs that used it")), _RECALIBRATE),
    ),
    "odd": Kind(
        _("Our result is out of line with those before and after it"),
        Finding.JUSTIFIED,
        _("Something went wrong in this job, and the records do not show what."),
        _NO_BUDGET,
        (_RECALIBRATE, ("nonconformity", _("Examine the other jobs of that period"))),
    ),
    "other_result": Kind(
        _("Another of our results for this item is wrong"),
        Finding.PARTLY,
        _("The fault lies behind the certificate that this one is compared with."),
        _NO_BUDGET,
        (("nonconformity", _("Check the equipment, and examine the jobs that used it")), _AGAIN),
    ),
    "set_up": Kind(
        _("The item was badly set up: immersion, leads or self-heating"),
        Finding.JUSTIFIED,
        _("The procedure does not suit the item, or was not followed."),
        _NO_BUDGET,
        (_RECALIBRATE,),
    ),
    "moved": Kind(
        _("The item has really moved"),
        Finding.UNJUSTIFIED,
        _("The thermometer changed between two measurements, and the certificate was right on its day."),
        _NO_BUDGET,
        (("", _("Explain with this evidence. Advise repair, and a review of the work done with the item")), _AGAIN),
    ),
    "theirs": Kind(
        _("The complainant's own measurement is wrong"),
        Finding.UNJUSTIFIED,
        _("Their figures are out by more than their uncertainty."),
        _NO_BUDGET,
        (_AGAIN,),
    ),
    "sign": Kind(
        _("An error and a correction were confused"),
        Finding.UNJUSTIFIED,
        _("Error and correction have opposite signs, and one was read as the other."),
        _NO_BUDGET,
        (("", _("Explain the sign that the certificate uses")),),
    ),
}
