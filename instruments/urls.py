from instruments.views.equipment import CalibrationPages, EquipmentPages, ItemPages, items_panel
from instruments.views.studies import StudyPages
from laboratory.models import Organisation
from ui.pages import extra_panels

extra_panels[Organisation].append(items_panel)

urlpatterns = [*EquipmentPages().urls, *ItemPages().urls, *CalibrationPages().urls, *StudyPages().urls]
