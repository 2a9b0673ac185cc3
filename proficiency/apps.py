from django.apps import AppConfig


class ProficiencyConfig(AppConfig):
    name = "proficiency"

    def ready(self) -> None:
        from instruments.services.plan import needing_no_calibration
        from proficiency.blinding import hang_veils
        from proficiency.models import Standard

        hang_veils()
        needing_no_calibration.append(lambda: Standard.objects.values_list("instrument", flat=True))
