from django.urls import path

from ui.views import files, notices, work

urlpatterns = [
    path("attachments/<int:pk>/", files.attachment, name="attachment-download"),
    path("notices/", notices.listing, name="notice-list"),
    path("notices/read/", notices.read, name="notice-read"),
    path("work/count/", work.progress_of_all, name="work-count"),
    path("work/<uuid:pk>/", work.progress, name="work-progress"),
]
