from django.apps import AppConfig


class LaboratoryConfig(AppConfig):
    name = "laboratory"

    def ready(self) -> None:
        from axes.signals import user_locked_out
        from django.contrib.auth.signals import user_logged_in

        from laboratory.middleware import start_session
        from laboratory.services import lock_out, passwords
        from records.services.signatures import password_given, signer_obstacles

        user_logged_in.connect(start_session)
        user_locked_out.connect(lock_out.note_lock_out_at_sign_in)
        password_given.connect(lock_out.count_password)
        signer_obstacles.extend([lock_out.lock_out_obstacles, passwords.provisional_password_obstacles])
