"""The public page behind a certificate's QR code, and its API route."""

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.models import Certificate
from calibration.services.verification import verify
from ui.api.serializers import StrictSerializer
from ui.views.submission import posted


class CopyForm(forms.Form):
    wants_file_again = False
    file = forms.FileField(
        label=_("Your copy of the PDF"), help_text=_("It is compared with the original, and not kept.")
    )


@login_not_required
@never_cache
def page(request: HttpRequest, token: str) -> HttpResponse:
    form = CopyForm(*posted(request))
    try:
        found = verify(token, form.cleaned_data["file"].read() if form.is_valid() else None)
    except Http404:
        found = None
    context = {"title": gettext("Check a certificate"), "found": found, "form": form}
    response = render(request, "calibration/verify.html", context, status=200 if found else 404)
    response["X-Robots-Tag"] = "noindex"
    return response


class StandingSerializer(serializers.Serializer[object]):
    laboratory = serializers.CharField()
    number = serializers.CharField()
    issued_on = serializers.DateField()
    state = serializers.ChoiceField(Certificate.State.values)
    ended_on = serializers.DateField(allow_null=True)
    replaced_by = serializers.CharField()
    sha256 = serializers.CharField()
    matches = serializers.BooleanField(allow_null=True)


class CopySerializer(StrictSerializer):
    file = serializers.FileField()


class VerifyView(APIView):
    authentication_classes = ()
    permission_classes = (permissions.AllowAny,)

    @extend_schema(responses=StandingSerializer)
    def get(self, request: Request, token: str) -> Response:
        """Whether a certificate is valid. It needs no sign-in."""
        return Response(StandingSerializer(verify(token)).data)

    @extend_schema(request=CopySerializer, responses=StandingSerializer)
    def post(self, request: Request, token: str) -> Response:
        """The same, and whether the file is the certificate's PDF."""
        given = CopySerializer(data=request.data)
        given.is_valid(raise_exception=True)
        return Response(StandingSerializer(verify(token, given.validated_data["file"].read())).data)
