from django.apps import AppConfig


class ProficiencyConfig(AppConfig):
    name = "proficiency"

    def ready(self) -> None:
        from proficiency.blinding import hang_veils

        hang_veils()
