from django.contrib.auth import views as auth_views
from django.urls import path

from laboratory.models import Organisation, User
from laboratory.views import (
    account,
    competence,
    documents,
    impartiality,
    invitations,
    pages,
    seal,
    signing_in,
    training,
)
from ui.pages import extra_panels

for model in (Organisation, User):
    extra_panels[model].append(impartiality.conflicts_panel)

urlpatterns = [
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", auth_views.LogoutView.as_view(), name="sign-out"),
    path("second-factor/", signing_in.second_factor, name="second-factor"),
    path("password/", signing_in.forgotten, name="password-reset"),
    path("password/<int:pk>/<str:token>/", signing_in.reset, name="password-reset-link"),
    path("account/", account.account, name="account"),
    path("account/tokens/", account.tokens, name="tokens"),
    path("invitation/<int:pk>/<str:token>/", invitations.accept, name="invitation"),
    path("sealing-keys/<int:pk>/", seal.public_half, name="sealkey-download"),
    *competence.AuthorisationPages().urls,
    *training.RequirementPages().urls,
    *training.TrainingPages().urls,
    *impartiality.UndertakingPages().urls,
    *impartiality.ConflictPages().urls,
    *documents.DocumentPages().urls,
    *pages.LaboratoryPages().urls,
    *pages.ScopePages().urls,
    *pages.OrganisationPages().urls,
    *pages.PersonPages().urls,
]
