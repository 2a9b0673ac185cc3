from proficiency.views import parts
from proficiency.views.external import ExternalRoundPages
from proficiency.views.participants import ParticipantPages
from proficiency.views.rounds import RoundPages

urlpatterns = [
    url for pages in (RoundPages, ParticipantPages, ExternalRoundPages, *parts.PAGES) for url in pages().urls
]
