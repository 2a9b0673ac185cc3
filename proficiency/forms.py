from typing import Any, Unpack

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from instruments.supplier_forms import offer_suppliers
from laboratory.models import Language, Organisation, User, people_with
from laboratory.models.scope import lines_of
from metrology.measurands import HUMIDITY
from metrology.proficiency.results import FROM_CONSENSUS, point_name
from proficiency import plan
from proficiency.models import Exclusion, ExternalRound, Handover, Participant, Reference, Round, Standard, Submission
from proficiency.models.round import COORDINATORS
from proficiency.models.standard import travelling_kinds
from proficiency.services import collusion
from proficiency.services.custody import CORRECTABLE
from proficiency.services.participants import coordinates
from records.access import Actor, Role
from records.localisation import figure
from records.measured import measurand_of, said_of
from records.services.files import Upload
from ui.fields import GridField, PhotographsField, SearchSelect
from ui.form_types import FormOptions, Posted, field_as
from ui.forms import RecordForm, Section, given_table, table_fields, upload_of

_DESIGN = ("title", "coordinator", "language", "air_celsius", "points")
_SCORING = ("quantity", "method", "sigma_pt", "fewest_participants", "consensus_reason")
_CRITERIA = ("resolution_limit", "repeatability_limit", "ice_limit", "stability_limit")
_TIMES = ("starts_on", "stay_days", "reference_days", "loop_size", "report_days", "comment_days")


def _holders(role: frozenset[Role]) -> Q:
    return Q(pk__in=[person.pk for person in people_with(role)])


class RoundForm(RecordForm):
    sections = (
        Section(_("Round"), _DESIGN),
        Section(_("Assigned values and scores"), _SCORING),
        Section(_("Criteria for the travelling standard"), _CRITERIA),
        Section(_("Timetable"), _TIMES),
        Section(
            _("Plan"),
            " ".join(f"plan_{key}" for key in plan.TOPICS),
            _(
                "The topics of ISO/IEC 17043, 7.2.1.3. What you leave as it is, each participant reads in its own "
                "language."
            ),
        ),
    )
    shown_when = {"consensus_reason": ("method", tuple(map(str, FROM_CONSENSUS)))}

    class Meta(RecordForm.Meta):
        model = Round
        fields = [*_DESIGN, *_SCORING, *_CRITERIA, *_TIMES]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow("coordinator", _holders(COORDINATORS))
        if self.instance.air_celsius:
            self.fields["air_celsius"].required, self.fields["air_celsius"].help_text = True, ""
        else:
            del self.fields["air_celsius"]
        for key, text in plan.texts(self.instance.plan, self.instance.measurand).items():
            topic = plan.TOPICS[key]
            self.fields[f"plan_{key}"] = forms.CharField(
                label=f"{topic.letter}) {topic.title}" if topic.letter else topic.title,
                initial=text,
                required=False,
                max_length=4000,
                widget=forms.Textarea({"rows": 2}),
            )

    def values(self) -> dict[str, object]:
        values = super().values()
        texts = {key: values.pop(f"plan_{key}") for key in plan.TOPICS}
        usual = plan.texts([], self.instance.measurand)
        own = [{"topic": key, "text": text} for key, text in texts.items() if text not in ("", usual[key])]
        return values | {"plan": own}


class StandardForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Standard
        fields = ["instrument", "characterisation", "notes"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.narrow(
            "instrument", Q(owner=None, kind__in=travelling_kinds(self.instance.round.measurand)) & ~Q(state="retired")
        )
        grid = field_as(self, "characterisation", GridField)
        grid.widget.least_rows = 4


class _FiguresGrid(GridField):
    """Has a row for each of the round's points. One with neither value nor U is a point left out."""

    def is_left_out(self, row: dict[str, str]) -> bool:
        return not row["value"] and not row["U"]


class FiguresForm(RecordForm):
    """Results typed or pasted into a grid, or else given as a table."""

    def offer_points(self, round: Round) -> None:
        grid = field_as(self, "results", GridField)
        self.fields["results"] = _FiguresGrid(
            grid.columns,
            label=round.quantity_label,
            required=False,
            help_text=_("Leave a point blank if you did not measure it."),
        )
        given = {point_name(row["nominal"]): row for row in self.instance.results}
        self.initial["results"] = [given.get(name, {"nominal": name}) for name in round.point_names]
        self.fields["file"] = table_fields()["file"]
        self.fields["file"].label = _("Or upload a table with the columns point, value, U and k")

    def values(self) -> dict[str, object]:
        values = super().values()
        table = given_table(values, required=False)
        return values | {"table": table}


class ReferenceForm(FiguresForm):
    shown_when = dict.fromkeys(
        ["supplier", "laboratory", "certificate_number", "measured_on", "results", "file"], ("certificate", ("",))
    )

    class Meta(RecordForm.Meta):
        model = Reference
        fields = [
            "standard",
            "certificate",
            "supplier",
            "laboratory",
            "certificate_number",
            "measured_on",
            "results",
            "is_void",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        round = self.instance.round
        self.narrow("standard", Q(round=round))
        usable = Q(item__in=round.standards.values("instrument"), state="valid")
        self.narrow("certificate", usable | Q(pk=self.instance.certificate_id))
        self.offer_points(round)
        offer_suppliers(self)


class ResultsForm(FiguresForm):
    class Meta(RecordForm.Meta):
        model = Submission
        fields = ["measured_on", "method", "results", "remarks"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.offer_points(self.instance.participant.round)
        methods = Submission.methods_for(self.instance.participant.round)
        field_as(self, "method", forms.ChoiceField).choices = [(one.value, one.label) for one in methods]
        kept = self.instance.certificate
        self.fields["certificate"] = forms.FileField(
            label=_("Your certificate"),
            required=False,
            help_text=_("Attached: %(name)s") % {"name": kept.name} if kept else "",
        )
        self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput, initial=self.instance.version)
        self.fields.pop("reason", None)
        self.order_fields(["measured_on", "method", "results", "file", "certificate", "remarks"])

    def values(self) -> dict[str, object]:
        values = super().values()
        return values | {"certificate": upload_of(values["certificate"], "certificate")}


class ParticipantForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Participant
        fields = ["shipping_address", "shares_address", "absences", "capabilities", "place"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.fields["shipping_address"].required = bool(self.instance.organisation_id)
        if not coordinates(self.user, self.instance.round):
            del self.fields["place"], self.fields["reason"]


class EnrolmentForm(ParticipantForm):
    accepts_terms = forms.BooleanField(
        label=_("We have read the protocol and accept it, and will discuss our results with no other participant")
    )
    undertakes = forms.BooleanField(
        label=_("We give the undertaking against collusion"), help_text=collusion.UNDERTAKING, required=False
    )

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.undertaken_on or not collusion.is_required():
            del self.fields["undertakes"]


class HandoverForm(RecordForm):
    photographs = PhotographsField(label=_("Photographs"))

    class Meta(RecordForm.Meta):
        model = Handover
        fields = ["direction", "day", "condition", "ice_reading", "carrier", "remarks"]
        widgets = {"direction": forms.HiddenInput}

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        text = _("What the standard shows in your ice bath. Needed unless it is damaged.")
        self.fields["ice_reading"].help_text = said_of(measurand_of(self.instance), text)
        self.fields["carrier"].required = self.instance.direction == Handover.Direction.DEPARTURE

    def values(self) -> dict[str, object]:
        values = super().values()
        return values | {
            "photographs": [Upload(file.name, file.read(), "photographs") for file in self.cleaned_data["photographs"]]
        }


class HandoverCorrectionForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Handover
        fields = CORRECTABLE


class InvitationForm(forms.Form):
    sections = (
        Section(_("A laboratory"), ("organisation", "name", "address", "language", "contact", "email")),
        Section(
            _("Or one of our technicians"),
            ("staff_member",),
            _("They see nothing of the standard's records until the draft report."),
        ),
    )
    shown_when = dict.fromkeys(["name", "address", "language"], ("organisation", ("",)))

    organisation = forms.ModelChoiceField(
        Organisation.objects.none(), label=_("Known laboratory"), required=False, widget=SearchSelect, empty_label="—"
    )
    name = forms.CharField(label=_("Name of a new one"), required=False, max_length=200)
    address = forms.CharField(label=_("Address"), required=False, max_length=500, widget=forms.Textarea({"rows": 2}))
    language = forms.ChoiceField(label=_("Language"), choices=[("", "—"), *Language.choices], required=False)
    contact = forms.CharField(label=_("Contact"), required=False, max_length=200)
    email = forms.EmailField(
        label=_("E-mail"), required=False, max_length=150, help_text=_("Of a person who is to use the portal.")
    )
    staff_member = forms.ModelChoiceField(User.objects.none(), label=_("Technician"), required=False, empty_label="—")

    def __init__(self, *args: Any, user: Actor, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        known = field_as(self, "organisation", forms.ModelChoiceField)
        known.queryset = Organisation.visible_to(user)
        field = field_as(self, "staff_member", forms.ModelChoiceField)
        field.queryset = User.objects.filter(_holders(frozenset({Role.TECHNICIAN})))


class ExclusionForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Exclusion
        fields = ["participant", "nominal", "is_scored", "grounds", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        round = self.instance.round
        # Not the usual pick-list, whose search would find a code by its name.
        enrolled = {str(one.pk): one for one in round.participants.filter(state=Participant.State.ENROLLED)}
        codes = [("", "—"), *((pk, one.code) for pk, one in enrolled.items())]
        self.fields["participant"] = forms.TypedChoiceField(label=_("Participant"), choices=codes, coerce=enrolled.get)
        points = [
            ("", _("Every point")),
            *((name, f"{figure(name)} {round.measurand.symbol}") for name in round.point_names),
        ]
        self.fields["nominal"] = forms.ChoiceField(label=_("Point"), choices=points, required=False)


class ExternalRoundForm(RecordForm):
    humid_when = {"item_kind": lines_of(HUMIDITY)}

    class Meta(RecordForm.Meta):
        model = ExternalRound
        fields = [
            "supplier",
            "provider",
            "title",
            "day",
            "item_kind",
            "lower_celsius",
            "upper_celsius",
            "provider_assessment",
            "results",
            "review",
            "is_void",
        ]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        offer_suppliers(self)
