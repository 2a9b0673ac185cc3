"""The pages around signing in: the second factor, a lock-out and a forgotten password."""

from base64 import b32encode

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice

from laboratory.forms import FirstPasswordForm
from laboratory.middleware import SECOND_FACTOR
from laboratory.models import Laboratory, User
from laboratory.services import signing_in
from laboratory.services.lock_out import lock_out_obstacle
from records.changes import change
from records.errors import Obstacle
from ui.pdf import qr_code
from ui.views.submission import posted, submit


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {"invalid_login": _("The user name or the password is wrong.")}


class SignIn(LoginView):
    template_name = "laboratory/sign_in.html"
    form_class = SignInForm


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code from your authenticator app"),
        max_length=12,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code", "autofocus": True}),
    )


@never_cache
def second_factor(request: HttpRequest) -> HttpResponse:
    """Asks for the code. Without a second factor it sets one up, and once past it, it can remove it."""
    person = request.user
    assert isinstance(person, User)
    device, has_passed = signing_in.second_factor_of(person), request.session.get(SECOND_FACTOR) == "passed"
    is_new, is_removal = device is None, bool(device and has_passed)
    if device is None:
        drafts = request.session.setdefault("second_factor_draft", TOTPDevice(user=person).key)
        device = TOTPDevice(user=person, key=drafts, name="app", confirmed=False)
    form = CodeForm(*posted(request))

    def check() -> str:
        with change(person):  # so that guesses take turns, and each is counted
            own = device if is_new else signing_in.second_factor_of(person)
            assert own
            is_right = own.verify_token(form.cleaned_data["code"].replace(" ", ""))
            if is_new and is_right:
                signing_in.adopt_second_factor(person, own)
            elif is_new and own.pk:
                own.delete()
        if not is_right:
            raise signing_in.wrong_code()
        request.session.pop("second_factor_draft", None)
        if is_removal:
            signing_in.clear_sign_in(person, person, second_factor=True)
        request.session.cycle_key()
        request.session[SECOND_FACTOR] = "" if is_removal else "passed"
        if is_new:
            messages.success(request, gettext("A second factor was set up."))
        elif is_removal:
            messages.success(request, gettext("The second factor was removed."))
        onward = request.GET.get("next", "")
        return onward if url_has_allowed_host_and_scheme(onward, None) else "/"

    context = {
        "title": gettext("Second factor"),
        "is_narrow": True,
        "button": gettext("Remove the second factor") if is_removal else gettext("Continue"),
        "is_removal": is_removal,
        **(
            {}
            if is_removal or (is_new and not signing_in.must_have_second_factor(person, Laboratory.current()))
            else {"navigation": None}
        ),
        "secret": is_new and b32encode(device.bin_key).decode(),
        "qr_code": is_new and qr_code(device.config_url),
    }
    return submit(request, form, check, context, "laboratory/second_factor.html")


def locked_out(request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
    return render(request, "ui/refused.html", {"obstacles": [lock_out_obstacle()]}, status=429)


class ForgottenForm(forms.Form):
    name = forms.CharField(label=_("User name or e-mail"), max_length=254)


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    title, form = gettext("Forgotten password"), ForgottenForm(*posted(request))
    if not settings.EMAIL_HOST:
        text = gettext("This installation sends no e-mail. Ask the laboratory's administrator for a new password.")
        return render(request, "ui/page.html", {"title": title, "empty": text})

    def ask() -> str:
        signing_in.ask_for_reset(form.cleaned_data["name"])
        messages.success(request, gettext("If there is such an account with an address, a link is on its way to it."))
        return reverse("sign-in")

    return submit(request, form, ask, {"title": title, "button": gettext("Send"), "is_narrow": True})


@login_not_required
@never_cache
def reset(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    try:
        signing_in.resetting_person(pk, token)
    except Http404:
        obstacle = Obstacle(
            gettext("This link has been used or has run out. Ask for a new one."), reverse("password-reset")
        )
        return render(request, "ui/refused.html", {"obstacles": [obstacle]}, status=404)
    form = FirstPasswordForm(*posted(request))

    def save() -> str:
        signing_in.reset_password(pk, token, form.cleaned_data["password"])
        messages.success(request, gettext("A new password was set."))
        return reverse("sign-in")

    return submit(request, form, save, {"title": gettext("Choose your password"), "is_narrow": True})
