from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import DefaultRouter

import assurance.api
import audits.api
import calibration.api
import calibration.api.due_dates
import calibration.api.instruments
import complaints.api
import instruments.api
import laboratory.api
import proficiency.api
from audits.retention_api import ErasureViewSet, RetentionPeriodViewSet
from audits.views.retention import ErasurePages, RetentionPeriodPages
from calibration.views.verification import VerifyView
from lims.backups.views import BackupPages, BackupSchedulePages, BackupScheduleViewSet, BackupViewSet
from lims.calculators import api as calculators_api
from lims.moving_in.views import DataImportPages, DataImportViewSet
from lims.setting_up.api import CalibratedEquipmentView
from lims.setting_up.views import calibrated_equipment
from lims.validation.views import ValidationPages, ValidationViewSet
from lims.views.demo import demo_progress
from lims.views.first_run import first_run
from lims.views.health import health
from lims.views.home import home
from lims.views.logo import logo
from lims.views.search import SearchView, search
from ui.api.notices import NoticeViewSet
from ui.api.views import AttachmentDownload

handler500 = "lims.views.errors.server_error"

router = DefaultRouter()
router.include_format_suffixes = False
for app in (laboratory.api, instruments.api, calibration.api, proficiency.api, complaints.api, audits.api):
    router.registry.extend(app.router.registry)

router.register("backups", BackupViewSet, "backup")
router.register("backup-schedules", BackupScheduleViewSet, "backupschedule")
router.register("erasures", ErasureViewSet, "erasure")
router.register("retention-periods", RetentionPeriodViewSet, "retentionperiod")
router.registry.extend(assurance.api.router.registry)
router.register("imports", DataImportViewSet, "dataimport")
router.register("notices", NoticeViewSet, "notice")
router.register("validations", ValidationViewSet, "validation")

api = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    path("attachments/<int:pk>/", AttachmentDownload.as_view(), name="attachment-download"),
    path("calibrated-equipment/", CalibratedEquipmentView.as_view(), name="calibrated-equipment"),
    path("search/", SearchView.as_view(), name="search"),
    path("verify/<slug:token>/", VerifyView.as_view(), name="verify"),
    *calibration.api.instruments.urlpatterns,
    *calibration.api.due_dates.urlpatterns,
    *audits.api.urlpatterns,
    *calculators_api.urlpatterns,
    *router.urls,
]

urlpatterns = [
    path("", home, name="home"),
    path("search/", search, name="search"),
    path("logo/", logo, name="portal-logo"),
    path("healthz", health, name="health"),
    path("demo-progress/", demo_progress, name="demo-progress"),
    path("first-run/", first_run, name="first-run"),
    path("equipment/new-with-calibration/", calibrated_equipment, name="calibrated-equipment"),
    path("api/v1/", include((api, "api"))),
    path("", include("audits.urls")),
    path("", include("assurance.urls")),
    path("", include("complaints.urls")),
    path("", include("proficiency.urls")),
    path("", include("calibration.urls")),
    path("", include("instruments.urls")),
    path("", include("laboratory.urls")),
    path("", include("lims.calculators.views")),
    *BackupPages().urls,
    *BackupSchedulePages().urls,
    *ErasurePages().urls,
    *RetentionPeriodPages().urls,
    *DataImportPages().urls,
    *ValidationPages().urls,
    path("", include("ui.urls")),
]
