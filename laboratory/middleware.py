import time
from collections.abc import Callable

from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from laboratory.models import Laboratory
from laboratory.services.signing_in import must_have_second_factor, second_factor_of
from records.access import Actor
from records.memory import remembered, remembering
from ui.requests import actor

SECOND_FACTOR, _SEEN = "second_factor", "seen"  # in the session


class LaboratoryRequest(HttpRequest):
    """The type of a request that has passed `laboratory_middleware`."""

    laboratory: Laboratory | None


def laboratory_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[LaboratoryRequest], HttpResponse]:
    """Sets `request.laboratory`, and activates the laboratory's time zone and the person's language."""

    def middleware(request: LaboratoryRequest) -> HttpResponse:
        with remembering(only_reads=request.method in ("GET", "HEAD")):
            return respond(request)

    def respond(request: LaboratoryRequest) -> HttpResponse:
        request.laboratory = remembered(Laboratory, Laboratory.objects.first)
        timezone.activate(request.laboratory.time_zone if request.laboratory else "UTC")
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        return get_response(request)

    return middleware


def start_session(request: HttpRequest, user: Actor, **kwargs: object) -> None:
    request.session.update({SECOND_FACTOR: "due" if second_factor_of(user) else "", _SEEN: time.time()})


def _mind_idleness(request: LaboratoryRequest) -> None:
    """A page that polls is no sign of a person."""
    idle = time.time() - request.session.get(_SEEN, 0)
    if request.laboratory and idle > 60 * request.laboratory.idle_minutes:
        logout(request)
        messages.warning(request, _("You were signed out after a time without use."))
    elif idle > 60 and not request.path.startswith("/work/"):
        request.session[_SEEN] = time.time()


def _owes_second_factor(request: LaboratoryRequest) -> bool:
    state = request.session.get(SECOND_FACTOR)
    is_owed = state == "due" or (state != "passed" and must_have_second_factor(actor(request), request.laboratory))
    return is_owed and request.path not in (reverse("second-factor"), reverse("sign-out"))


def session_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[LaboratoryRequest], HttpResponse]:
    """Ends a session that was left idle, and lets none on that still owes its second factor."""

    def middleware(request: LaboratoryRequest) -> HttpResponse:
        if request.user.is_authenticated and request.laboratory:
            _mind_idleness(request)
        if request.user.is_authenticated and _owes_second_factor(request):
            if request.path.startswith("/api/"):
                return JsonResponse({"detail": _("Give your second factor first.")}, status=403)
            return redirect_to_login(request.get_full_path(), reverse("second-factor"))
        return get_response(request)

    return middleware
