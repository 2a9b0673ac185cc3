from django.apps import AppConfig


class LaboratoryConfig(AppConfig):
    name = "laboratory"

    def ready(self) -> None:
        from django.contrib.auth.signals import user_logged_in

        from laboratory.middleware import start_session

        user_logged_in.connect(start_session)
