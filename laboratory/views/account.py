"""A person's own account."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from knox.models import AuthToken

from laboratory.forms import AccountForm
from laboratory.models import User
from laboratory.services.passwords import provisional_password_obstacles
from laboratory.services.people import revoke_token, save_own_account
from laboratory.services.signing_in import issue_own_token, second_factor_of
from laboratory.views.signing_in import CodeForm
from ui.forms import show_errors
from ui.views.submission import posted, submit


def account(request: HttpRequest) -> HttpResponse:
    user = request.user
    assert isinstance(user, User)
    form = AccountForm(*posted(request), initial={"language": user.language})

    def save() -> str:
        given = form.cleaned_data
        person = save_own_account(user, given["language"], given["old_password"], given["new_password"])
        update_session_auth_hash(request, person)
        with translation.override(person.language or translation.get_language_from_request(request)):
            messages.success(request, _("Saved."))
        return request.path

    explanation = " ".join(obstacle.text for obstacle in provisional_password_obstacles(user))
    context = {"title": user.name, "explanation": explanation, "is_narrow": True}
    return submit(request, form, save, context, "laboratory/account.html")


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = request.user
    assert isinstance(user, User)
    if "revoke" in request.POST:
        revoke_token(user, request.POST["revoke"])
        return redirect("tokens")
    new_token, form = "", CodeForm(*posted(request)) if second_factor_of(user) else None
    if request.method == "POST" and (form is None or form.is_valid()):
        try:
            new_token = issue_own_token(user, form.cleaned_data["code"] if form else "")
        except ValidationError as error:
            show_errors(form := form or CodeForm(request.POST), error)
    context = {
        "title": _("API tokens"),
        "form": form and (CodeForm() if new_token else form),
        "new_token": new_token,
        "tokens": AuthToken.objects.filter(user=user).order_by("created"),
    }
    return render(request, "laboratory/tokens.html", context)
