"""A person's own account."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from laboratory.forms import AccountForm
from laboratory.services.people import issue_token, revoke_token, save_own_account
from ui.views.submission import posted, submit


def account(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    form = AccountForm(*posted(request), initial={"language": user.language})

    def save() -> str:
        given = form.cleaned_data
        person = save_own_account(user, given["language"], given["old_password"], given["new_password"])
        update_session_auth_hash(request, person)
        with translation.override(person.language or translation.get_language_from_request(request)):
            messages.success(request, _("Saved."))
        return request.path

    return submit(request, form, save, {"title": user.name, "is_narrow": True}, "laboratory/account.html")


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    if "revoke" in request.POST:
        revoke_token(user, request.POST["revoke"])
        return redirect("tokens")
    new_token = issue_token(user) if request.method == "POST" else ""
    context = {"title": _("API tokens"), "new_token": new_token, "tokens": user.auth_token_set.order_by("created")}
    return render(request, "laboratory/tokens.html", context)
