from django.apps import AppConfig


class ProficiencyConfig(AppConfig):
    name = "proficiency"

    def ready(self) -> None:
        from instruments.services.plan import needing_no_calibration
        from proficiency.blinding import restrict_access
        from proficiency.models import Standard

        restrict_access()
        needing_no_calibration.append(lambda: Standard.objects.values_list("instrument", flat=True))
