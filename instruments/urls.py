from django.urls import path

from instruments.views import plan
from instruments.views.calibrations import CalibrationPages, PastResultPages
from instruments.views.equipment import EquipmentPages, ItemPages, items_panel
from instruments.views.studies import StudyPages
from instruments.views.suppliers import SupplierEvaluationPages, SupplierOrderPages, SupplierPages
from instruments.views.upkeep import CheckPages, LogEntryPages, RoutinePages
from instruments.views.water_point import WaterPointUpdatePages
from laboratory.models import Organisation
from ui.pages import extra_panels

extra_panels[Organisation].append(items_panel)

_PAGES = (
    EquipmentPages,
    ItemPages,
    CalibrationPages,
    PastResultPages,
    StudyPages,
    RoutinePages,
    CheckPages,
    LogEntryPages,
    WaterPointUpdatePages,
    SupplierPages,
    SupplierEvaluationPages,
    SupplierOrderPages,
)

urlpatterns = [
    path("plan/", plan.listing, name="plan-list"),
    path("plan/year/", plan.year_view, name="plan-year"),
    path("plan/feed/<int:pk>/<str:token>.ics", plan.feed, name="plan-feed"),
    *(url for pages in _PAGES for url in pages().urls),
]
