from django.urls import path

from ui.views import files, work

urlpatterns = [
    path("attachments/<int:pk>/", files.attachment, name="attachment-download"),
    path("work/<uuid:pk>/", work.progress, name="work-progress"),
]
