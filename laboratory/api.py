from typing import Any

from django.core.files import File
from rest_framework import serializers
from rest_framework.routers import SimpleRouter

from laboratory.forms import LaboratoryForm, OrganisationForm, PersonForm, ScopeEntryForm
from laboratory.models import Laboratory, Organisation, ScopeEntry, User
from laboratory.services.laboratory import save_laboratory
from laboratory.services.people import save_person
from ui.api.serializers import RecordSerializer
from ui.api.views import WritableViewSet


class PictureField(serializers.FileField):
    """Written as a file in a multipart request, or as null to remove it. Read as the file's SHA-256."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(required=False, allow_null=True, help_text=self.__doc__, **kwargs)

    def run_validation(self, data: Any = serializers.empty) -> "File[bytes] | bool":
        return super().run_validation(data) or False

    def to_representation(self, value: Any) -> Any:
        return value or None


class LaboratorySerializer(RecordSerializer):
    logo = PictureField()
    accreditation_mark = PictureField()

    class Meta:
        model = Laboratory
        fields = [*LaboratoryForm.Meta.fields, "logo", "accreditation_mark", "is_demo"]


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
        fields = [*PersonForm.Meta.fields, "password"]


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


class PersonViewSet(WritableViewSet):
    """People and their roles."""

    model = User
    serializer_class = PersonSerializer
    save = staticmethod(save_person)
    filterset_fields = ["username", "is_active", "organisation"]


router = SimpleRouter()
router.register("laboratory", LaboratoryViewSet, "laboratory")
router.register("scope", ScopeViewSet, "scopeentry")
router.register("organisations", OrganisationViewSet, "organisation")
router.register("people", PersonViewSet, "user")
