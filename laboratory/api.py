from typing import Any

from django.core.files import File
from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from laboratory import personnel_api
from laboratory.forms import (
    AuthorisationForm,
    DocumentForm,
    LaboratoryForm,
    OrganisationForm,
    PersonForm,
    ScopeEntryForm,
)
from laboratory.models import Authorisation, Document, Laboratory, Organisation, ScopeEntry, SealKey, User, today
from laboratory.services import invitations
from laboratory.services.authorisations import competence_matrix, save_authorisation
from laboratory.services.documents import DOCUMENTS, document_file, save_document
from laboratory.services.laboratory import save_laboratory
from laboratory.services.people import save_person
from laboratory.services.seal import load_key
from laboratory.services.signing_in import reset_sign_in
from laboratory.services.staff import NEWCOMER, TERMS, Grant, authorise_staff
from records.access import require
from ui.api.serializers import PartSerializer, RecordSerializer, StrictSerializer
from ui.api.views import FILE_RENDERERS, RecordViewSet, WritableViewSet
from ui.forms import upload_of
from ui.pages import actor
from ui.views.files import download


class PictureField(serializers.FileField):
    """Written as a file in a multipart request, or as null to remove it. Read as the file's SHA-256."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(required=False, allow_null=True, help_text=self.__doc__, **kwargs)

    def run_validation(self, data: object = serializers.empty) -> "File[bytes] | bool":
        return super().run_validation(data) or False

    def to_representation(self, value: object) -> str | None:
        return str(value) if value else None


class LaboratorySerializer(RecordSerializer):
    logo = PictureField()
    accreditation_mark = PictureField()

    class Meta:
        model = Laboratory
        fields = [*LaboratoryForm.Meta.fields, "logo", "accreditation_mark", "rules_on", "rules_off", "is_demo"]


class ScopeEntrySerializer(RecordSerializer):
    class Meta:
        model = ScopeEntry
        fields = ScopeEntryForm.Meta.fields


class OrganisationSerializer(RecordSerializer):
    class Meta:
        model = Organisation
        fields = OrganisationForm.Meta.fields


class PersonSerializer(RecordSerializer):
    password = serializers.CharField(write_only=True, trim_whitespace=False)

    class Meta:
        model = User
        fields = [*PersonForm.Meta.fields, "password", "has_provisional_password"]


class InvitationSerializer(StrictSerializer):
    name = serializers.CharField(max_length=200)
    email = serializers.EmailField(max_length=150)
    link = serializers.URLField(read_only=True, allow_null=True, help_text="To pass on; null if it goes by e-mail.")


class AuthorisationSerializer(RecordSerializer):
    is_self_granted = serializers.BooleanField(read_only=True)

    class Meta:
        model = Authorisation
        fields = [*AuthorisationForm.Meta.fields, "granted_by", "is_self_granted"]


class NewcomerSerializer(PartSerializer):
    password = serializers.CharField(write_only=True, trim_whitespace=False)

    class Meta:
        model = User
        fields = NEWCOMER


class GrantSerializer(PartSerializer):
    new_person = NewcomerSerializer(required=False, help_text="In place of `person`. Only for an administrator.")

    class Meta:
        model = Authorisation
        fields = ["person", "new_person", "acts"]
        extra_kwargs = {"person": {"required": False}}

    def validate(self, given: dict[str, object]) -> dict[str, object]:
        if ("person" in given) == ("new_person" in given):
            raise serializers.ValidationError(gettext("Give either a person or a new person."))
        return given


class SeveralAuthorisationsSerializer(PartSerializer):
    people = GrantSerializer(many=True)

    class Meta:
        model = Authorisation
        fields = ["people", *TERMS]


class CompetenceSerializer(serializers.Serializer[object]):
    person = serializers.IntegerField()
    name = serializers.CharField()
    acts = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="For each act, the codes of the procedures. An empty code is every procedure.",
    )


REVISION_FIELDS = ["revision", "previous", "state", "approved_on", "withdrawn_on"]


class DocumentSerializer(RecordSerializer):
    file = serializers.FileField(required=False, write_only=True)

    class Meta:
        model = Document
        fields = [*DocumentForm.Meta.fields, "file", *REVISION_FIELDS]


class SealKeySerializer(RecordSerializer):
    class Meta:
        model = SealKey
        fields = ["subject", "issuer", "fingerprint", "valid_until", "is_provisional", "chain"]


class NewSealKeySerializer(StrictSerializer):
    file = serializers.FileField(help_text="PKCS#12.")
    passphrase = serializers.CharField(default="", allow_blank=True, trim_whitespace=False)


class SealKeyViewSet(RecordViewSet):
    """The certificates of the keys that seal PDFs. The first is in use."""

    model = SealKey
    serializer_class = SealKeySerializer

    @extend_schema(request=NewSealKeySerializer, responses={201: SealKeySerializer})
    def create(self, request: Request) -> Response:
        require(actor(request), SealKey.writers)
        given = NewSealKeySerializer(data=request.data)
        given.is_valid(raise_exception=True)
        return self.respond(
            load_key(actor(request), given.validated_data["file"].read(), given.validated_data["passphrase"]), 201
        )


class LaboratoryViewSet(WritableViewSet):
    """The one laboratory of this installation. The first-run page creates it."""

    model = Laboratory
    serializer_class = LaboratorySerializer
    save = staticmethod(save_laboratory)


class ScopeViewSet(WritableViewSet):
    """The accredited scope: ranges and fixed points, each with its CMC."""

    model = ScopeEntry
    serializer_class = ScopeEntrySerializer


class OrganisationViewSet(WritableViewSet):
    """Customers and participating laboratories."""

    model = Organisation
    serializer_class = OrganisationSerializer

    @extend_schema(request=InvitationSerializer, responses={201: InvitationSerializer})
    @action(["post"], detail=True)
    def invite(self, request: Request, pk: str) -> Response:
        """Gives one of the customer's people an account in the portal."""
        organisation, given = self.given(InvitationSerializer, Organisation.writers)
        person = invitations.invite(actor(request), organisation, **given)
        link = (
            None
            if invitations.is_invited_by_email(person)
            else request.build_absolute_uri(invitations.invitation_path(person))
        )
        return Response(given | {"link": link}, status=201)


class PersonViewSet(WritableViewSet):
    """People and their roles."""

    model = User
    serializer_class = PersonSerializer
    save = staticmethod(save_person)
    steps = (reset_sign_in,)
    filterset_fields = ["username", "is_active", "organisation"]


class AuthorisationViewSet(WritableViewSet):
    """What each person is authorised to do, by procedure and dates."""

    model = Authorisation
    serializer_class = AuthorisationSerializer
    related = ("person",)
    save = staticmethod(save_authorisation)
    filterset_fields = ["person", "procedure_code"]

    @extend_schema(
        request=SeveralAuthorisationsSerializer, responses={201: AuthorisationSerializer(many=True)}, filters=False
    )
    @action(["post"], detail=False, pagination_class=None)
    def several(self, request: Request) -> Response:
        """One authorisation for each person, or none. An error about the first is named `people-0-<field>`."""
        require(actor(request), Authorisation.writers)
        given = SeveralAuthorisationsSerializer(data=request.data, context={"request": request})
        given.is_valid(raise_exception=True)
        terms = dict(given.validated_data)
        grants = {
            f"people-{index}": Grant(row.get("person") or row["new_person"], row["acts"])
            for index, row in enumerate(terms.pop("people"))
        }
        return Response(self.get_serializer(authorise_staff(actor(request), grants, terms), many=True).data, status=201)

    @extend_schema(responses=CompetenceSerializer(many=True), filters=False)
    @action(["get"], detail=False, pagination_class=None)
    def matrix(self, request: Request) -> Response:
        """Who is authorised today."""
        require(actor(request), Authorisation.readers)
        day = today()
        return Response(
            [
                {
                    "person": row.person.pk,
                    "name": row.person.name,
                    "acts": {
                        act: [one.procedure_code for one in own if one.holds_on(day)] for act, own in row.acts.items()
                    },
                }
                for row in competence_matrix(day)
            ]
        )


class DocumentViewSet(WritableViewSet):
    """Controlled documents, one record for each revision."""

    model = Document
    serializer_class = DocumentSerializer
    save = staticmethod(save_document)
    steps = DOCUMENTS.steps
    filterset_fields = ["code", "category", "state"]

    def values(self, given: dict[str, Any]) -> dict[str, object]:
        return given | {"file": upload_of(given.get("file"))}

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def file(self, request: Request, pk: str) -> HttpResponse:
        return download(*document_file(self.get_object()))


router = SimpleRouter()
router.register("authorisations", AuthorisationViewSet, "authorisation")
router.register("documents", DocumentViewSet, "document")
router.register("laboratory", LaboratoryViewSet, "laboratory")
router.register("sealing-keys", SealKeyViewSet, "sealkey")
router.register("scope", ScopeViewSet, "scopeentry")
router.register("organisations", OrganisationViewSet, "organisation")
router.register("people", PersonViewSet, "user")
router.registry.extend(personnel_api.router.registry)
