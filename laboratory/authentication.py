"""Signing in and API tokens, which end with a person's last day of access."""

from collections.abc import Mapping
from typing import Any

from axes.backends import AxesStandaloneBackend
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest
from django.utils.translation import gettext as _
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from knox.auth import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

BACKEND = "laboratory.authentication.Backend"


class LockOut(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: object) -> None:
        """A program on the server itself has no request, and is not counted."""
        if request is not None:
            super().authenticate(request, **credentials)


class Backend(ModelBackend):
    def user_can_authenticate(self, user: Any) -> bool:
        return bool(user.has_access)


class Tokens(TokenAuthentication):
    def validate_user(self, auth_token: Any) -> Any:
        if not auth_token.user.has_access:
            raise AuthenticationFailed(_("This account no longer has access."))
        return super().validate_user(auth_token)


class TokensInTheSchema(KnoxTokenScheme):
    target_class = "laboratory.authentication.Tokens"


def attempted_name(request: HttpRequest, credentials: Mapping[str, object] | None) -> str:
    """Under which wrong passwords are counted. A user name's case does not matter."""
    return str((credentials or request.POST).get("username", "")).casefold()
