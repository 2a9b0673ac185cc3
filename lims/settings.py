"""docs/operations.md lists the environment variables."""

import datetime as dt
import hashlib
import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.utils.translation import gettext_lazy
from font_source_sans_pro import font_directory

from lims import __version__
from lims.home import key, prepare_home

django_stubs_ext.monkeypatch()
env = environ.Env()
env.ENVIRON = {name: value for name, value in os.environ.items() if value}  # Compose passes what is not set as blank
PACKAGE = Path(__file__).parent

LIMS_VERSION = __version__
LIMS_HOME = prepare_home()
LIMS_TRAIL_KEY = key(LIMS_HOME, "trail")
SECRET_KEY = key(LIMS_HOME, "django")
DEBUG = env.bool("LIMS_DEBUG", False)
LIMS_URL = env.str("LIMS_URL", "http://127.0.0.1:8000").rstrip("/")  # `lims serve` puts in its own address
LIMS_URL_IS_CHOSEN = True  # and then turns this off
LIMS_TIME_STAMP_URL = env.str("LIMS_TIME_STAMP_URL", "").strip()  # an RFC 3161 service
if LIMS_TIME_STAMP_URL and not LIMS_TIME_STAMP_URL.startswith(("http://", "https://")):
    raise SystemExit("LIMS_TIME_STAMP_URL must begin with http:// or https://.")
_backups, _passphrase_file = env.str("LIMS_BACKUP_DIR", ""), env.str("LIMS_BACKUP_PASSPHRASE_FILE", "")
LIMS_BACKUP_DIR = Path(_backups).expanduser().resolve() if _backups else None
LIMS_BACKUP_PASSPHRASE = os.environ.get("LIMS_BACKUP_PASSPHRASE", "")  # `env` would take a leading $ for a variable
LIMS_BACKUP_PASSPHRASE_FILE = Path(_passphrase_file).expanduser().resolve() if _passphrase_file else None
if LIMS_BACKUP_PASSPHRASE_FILE and LIMS_BACKUP_PASSPHRASE_FILE.is_relative_to(LIMS_HOME / "keys"):
    raise SystemExit("LIMS_BACKUP_PASSPHRASE_FILE must not be among the keys, which go into every backup.")
ALLOWED_HOSTS = [
    *(name.strip() for name in env.list("LIMS_ALLOWED_HOSTS", default=[])),
    "localhost",
    "127.0.0.1",
    "[::1]",
    urlsplit(LIMS_URL).hostname or "",
]

LIMS_HTTPS = env.bool("LIMS_HTTPS", False)  # behind a proxy that does TLS
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = LIMS_HTTPS
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if LIMS_HTTPS else None
SECURE_HSTS_SECONDS = 365 * 86400 if LIMS_HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = LIMS_HTTPS
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SILENCED_SYSTEM_CHECKS = [
    "security.W021",  # the HSTS preload list binds a whole domain, which is for its owner to decide
    "axes.W006",  # a lock-out goes by the account: a laboratory shares one address
]

INSTALLED_APPS = [
    "lims",
    "audits",
    "complaints",
    "assurance",
    "proficiency",
    "calibration",
    "instruments",
    "laboratory",
    "ui",
    "records",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "bootstrap",
    "django_filters",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "ui.middleware.content_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "laboratory.middleware.laboratory_middleware",
    "laboratory.middleware.session_middleware",
    "lims.views.first_run.SignInOrFirstRunMiddleware",
    "ui.middleware.RefusalMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "lims.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel has them inside this package, where APP_DIRS finds them.
        "DIRS": [] if (PACKAGE / "templates").is_dir() else [PACKAGE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "lims.navigation.navigation",
            ]
        },
    }
]
FORM_RENDERER = "ui.rendering.Renderer"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a grid sends each cell
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 1024 * 1024  # a pasted table may be as large as a file

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": LIMS_HOME / "lims.sqlite3"}
if env.str("DATABASE_URL", ""):
    _database = env.db_url("DATABASE_URL")
if "sqlite" in _database["ENGINE"]:
    # In the default mode a reader that starts to write fails at once if another is writing.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": "PRAGMA journal_mode=WAL"}
_database["ENGINE"] = _database["ENGINE"].replace("django.db.backends.", "records.databases.")
DATABASES = {"default": _database | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

MEDIA_ROOT = LIMS_HOME / "files"
STORAGES = {
    "default": {"BACKEND": "records.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
STATIC_URL = "/static/"
STATICFILES_DIRS = [("fonts", font_directory)]
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "laboratory.User"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["laboratory.authentication.LockOut", "laboratory.authentication.Backend"]
AXES_FAILURE_LIMIT, AXES_COOLOFF_TIME = 5, dt.timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = ["username"]
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_CALLABLE = "laboratory.authentication.attempted_name"
AXES_LOCKOUT_CALLABLE = "laboratory.views.signing_in.locked_out"
OTP_TOTP_ISSUER = "Kelvin LIMS"
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("es", "Español")]
LOCALE_PATHS = [PACKAGE / "locale"]
FORMAT_MODULE_PATH = "lims.formats"
TIME_ZONE = "UTC"  # the laboratory's own is in its record

EMAIL_HOST = env.str("EMAIL_HOST", "")
EMAIL_BACKEND = "records.mail.Backend"
EMAIL_USE_SSL = env.bool("EMAIL_USE_SSL", False)
EMAIL_USE_TLS = env.bool("EMAIL_USE_TLS", False) and not EMAIL_USE_SSL  # which is encrypted from the start
EMAIL_PORT = env.int("EMAIL_PORT", 465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = env.str("EMAIL_HOST_USER", ""), env.str("EMAIL_HOST_PASSWORD", "")
EMAIL_TIMEOUT = max(env.int("EMAIL_TIMEOUT", 60), 1)  # seconds for each answer
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", "") or EMAIL_HOST_USER or "lims@localhost"
PASSWORD_RESET_TIMEOUT = 14 * 86400  # how long an invitation holds

REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"socket_connect_timeout": 2, "socket_timeout": 3, "max_retries": 0} if REDIS_URL else {"polling_interval": 0.05}
)
# Installations that share a Redis must not take each other's messages.
CELERY_TASK_DEFAULT_QUEUE = f"lims-{hashlib.sha256(SECRET_KEY.encode()).hexdigest()[:8]}"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "laboratory.authentication.Tokens",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    # Counted in each process's memory, so that the API does not depend on Redis.
    "DEFAULT_THROTTLE_CLASSES": [
        "rest_framework.throttling.UserRateThrottle",
        "rest_framework.throttling.AnonRateThrottle",
    ],
    "DEFAULT_THROTTLE_RATES": {"user": env.str("LIMS_API_RATE", "3000/minute"), "anon": "120/minute"},
    "NUM_PROXIES": int(LIMS_HTTPS),
    "DEFAULT_PARSER_CLASSES": [
        "ui.api.transport.ExactJSONParser",
        "rest_framework.parsers.MultiPartParser",
        "rest_framework.parsers.FormParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "ui.api.transport.Pagination",
    "DEFAULT_FILTER_BACKENDS": ["ui.api.transport.Filters"],
    "DEFAULT_SCHEMA_CLASS": "ui.api.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "ui.api.errors.exception_handler",
}
FILTERS_EMPTY_CHOICE_LABEL = gettext_lazy("All")
REST_KNOX = {"TOKEN_TTL": dt.timedelta(days=365)}
SPECTACULAR_SETTINGS = {
    "TITLE": "Kelvin LIMS",
    "VERSION": __version__,
    "DESCRIPTION": (
        "Send `Authorization: Token …`. Figures are decimal text, and keep their digits. "
        "400 names the fields at fault; 409 lists what stands in the way."
    ),
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay beside their fields.
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enum_id_removal", "ui.api.openapi.add_faults"],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "axes": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
