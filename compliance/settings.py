"""Settings from the environment. `docs/running.md` lists the variables."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from compliance import environment
from compliance.data_folder import data_folder, secret_key
from compliance.environment import env
from compliance.web.versions import folder_digest

PACKAGE = Path(__file__).resolve().parent

DEMO = env.bool("STALBOEK_DEMO", False)
DATA_FOLDER = data_folder(demo=DEMO)
SECRET_KEY = environment.secret("STALBOEK_SECRET_KEY") or secret_key(DATA_FOLDER)
SIGNING_KEY_FILE = env.str("STALBOEK_SIGNING_KEY", "")
TSA_URL = environment.url("STALBOEK_TSA_URL", "https", "http")
METRICS_TOKEN = environment.secret("STALBOEK_METRICS_TOKEN")

PUBLIC_URL = environment.public_url()
DEBUG = environment.debug(PUBLIC_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *filter(None, [urlsplit(PUBLIC_URL).hostname])]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
IS_HTTPS = PUBLIC_URL.startswith("https:")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = IS_HTTPS
SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = IS_HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if IS_HTTPS else 0
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if IS_HTTPS else None
# Stalboek speaks no TLS itself, so with https there is at least one.
PROXIES = environment.number("STALBOEK_PROXIES", int(IS_HTTPS), at_least=0)
SESSION_COOKIE_NAME = "stalboek-demo" if DEMO else "stalboek"
SESSION_COOKIE_AGE = 90 * 24 * 3600
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024

INSTALLED_APPS = [
    "compliance.web",
    "compliance.accounts",
    "compliance.registry",
    "compliance.permits",
    "compliance.logbook",
    "compliance.assessments",
    "compliance.files",
    "compliance.sensors",
    "compliance.timestamps",
    "compliance.statements",
    "compliance.inspections",
    "compliance.region",
    "compliance.official_register",
    "compliance.factors",
    "compliance.dashboard",
    "compliance.today",
    "compliance.operations",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "compliance.web.middleware.behind_a_proxy",
    "compliance.web.logs.log_requests",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "compliance.web.middleware.protect_pages",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "compliance.accounts.middleware.prefer_chosen_language",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "compliance.accounts.middleware.demand_second_factor",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
]
ROOT_URLCONF = "compliance.urls"
WSGI_APPLICATION = "compliance.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # Beside the package in a checkout, and inside it in a wheel.
        "DIRS": [PACKAGE / "templates" if (PACKAGE / "templates").is_dir() else PACKAGE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "compliance.web.templatetags.components",
                "compliance.web.templatetags.slots",
                "compliance.web.templatetags.wording",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "compliance.accounts.context_processors.installation",
            ],
        },
    }
]
FORM_RENDERER = "compliance.web.forms.FormRenderer"
STATICFILES_DIRS = [PACKAGE / "static"]
# The version in the address keeps a phone from pairing a new page with an old script.
STATIC_VERSION = folder_digest(PACKAGE / "static")
STATIC_URL = f"/static/{STATIC_VERSION}/"
WHITENOISE_MAX_AGE = 24 * 3600
# Served from the packages themselves, so that an installation needs no collectstatic.
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en"
LANGUAGES = [("nl", "Nederlands"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = "Europe/Brussels"

DATABASE_URL = environment.url("DATABASE_URL", "postgres", "postgresql", "sqlite")
DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(DATABASE_URL)
    if DATABASE_URL
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_FOLDER / "stalboek.sqlite3"}
}
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        # Without recursive triggers, INSERT OR REPLACE would delete an entry past the logbook's trigger.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA recursive_triggers=ON;"
        f"PRAGMA journal_size_limit={8 * 2**20}",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
else:
    DATABASES["default"]["OPTIONS"] = {"connect_timeout": 5, **DATABASES["default"].get("OPTIONS", {})}
    # They outlive their transaction, which PgBouncer does not allow for.
    DATABASES["default"]["DISABLE_SERVER_SIDE_CURSORS"] = True
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = environment.redis_url()
REDIS_TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 2}
# Installations that share a Redis, such as a demo and a real one, must not take each other's jobs.
NAMESPACE = f"stalboek.{Path(DATABASES['default']['NAME']).stem}{'.demo' if DEMO else ''}"
CACHES: dict[str, dict[str, Any]] = {
    "default": {
        "BACKEND": "compliance.web.cache.ForgivingRedisCache",
        "LOCATION": REDIS_URL,
        "KEY_PREFIX": NAMESPACE,
        "OPTIONS": REDIS_TIMEOUTS,
    }
    if REDIS_URL
    else {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 10_000}}
}

CELERY_BROKER_URL = REDIS_URL or "memory://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS = REDIS_TIMEOUTS | {"max_retries": 0} if REDIS_URL else {"polling_interval": 0.05}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_DEFAULT_QUEUE = NAMESPACE
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_SOFT_TIME_LIMIT, CELERY_TASK_TIME_LIMIT = 15 * 60, 16 * 60
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = CELERY_WORKER_REDIRECT_STDOUTS = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
SWEEP_SECONDS = environment.number("STALBOEK_SWEEP_SECONDS", 60.0, at_least=0.1)
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "sweep": {"task": "compliance.assessments.tasks.sweep", "schedule": SWEEP_SECONDS},
    "imports": {"task": "compliance.files.tasks.sweep_imports", "schedule": SWEEP_SECONDS},
    "statements": {"task": "compliance.statements.tasks.sweep_statements", "schedule": SWEEP_SECONDS},
    "statement-reminders": {"task": "compliance.statements.tasks.remind_to_issue", "schedule": 60 * SWEEP_SECONDS},
    "leads": {"task": "compliance.inspections.tasks.sweep_leads", "schedule": SWEEP_SECONDS},
    "reports": {"task": "compliance.inspections.tasks.sweep_reports", "schedule": SWEEP_SECONDS},
    "deadlines": {"task": "compliance.inspections.tasks.watch_deadlines", "schedule": 5 * SWEEP_SECONDS},
    "forecasts": {"task": "compliance.assessments.tasks.sweep_forecasts", "schedule": SWEEP_SECONDS},
    "statuses": {"task": "compliance.statements.tasks.sweep_statuses", "schedule": SWEEP_SECONDS},
    "stamps": {"task": "compliance.timestamps.tasks.stamp_logbooks", "schedule": 5 * SWEEP_SECONDS},
    "referrals": {"task": "compliance.inspections.tasks.sweep_case_papers", "schedule": SWEEP_SECONDS},
    "totals": {"task": "compliance.region.tasks.add_up", "schedule": 10 * SWEEP_SECONDS},
    "mail": {"task": "compliance.accounts.tasks.send_mail", "schedule": SWEEP_SECONDS / 6},
    "pushes": {"task": "compliance.today.tasks.push_reminders", "schedule": SWEEP_SECONDS},
    "reminders": {"task": "compliance.today.tasks.mail_reminders", "schedule": SWEEP_SECONDS},
}

if DEMO:
    CELERY_IMPORTS = ["compliance.demo.sensors"]
    CELERY_BEAT_SCHEDULE["demo"] = {"task": "compliance.demo.sensors.run_sensors", "schedule": SWEEP_SECONDS}
for periodic in CELERY_BEAT_SCHEDULE.values():
    # One that no worker took up in time makes way for the next.
    periodic["options"] = {"expires": max(periodic["schedule"], 5)}

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "compliance.accounts.adapter.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[Stalboek] "
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_DEFAULT_HTTP_PROTOCOL = "https" if SESSION_COOKIE_SECURE else "http"
MAIL_ENABLED = bool(env.str("EMAIL_URL", ""))
# Not every address is verified, so one alone never grants anything: invitations carry a secret link.
ACCOUNT_EMAIL_VERIFICATION = "mandatory" if MAIL_ENABLED else "none"
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Stalboek"
SOCIALACCOUNT_ADAPTER = "compliance.accounts.adapter.StaffAdapter"
SOCIALACCOUNT_PROVIDERS = environment.staff_provider()
# Our content security policy lets no form lead to another host, so a link starts it.
SOCIALACCOUNT_LOGIN_ON_GET = True
SOCIALACCOUNT_EMAIL_VERIFICATION = "none"

vars().update(env.email_url_config(env.str("EMAIL_URL", "") or "dummymail://"))
EMAIL_TIMEOUT = 120
DEFAULT_FROM_EMAIL = env.str("STALBOEK_FROM_EMAIL", "stalboek@localhost")

PUSH_SERVICES = environment.origins("STALBOEK_PUSH_SERVICES")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["compliance.accounts.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": [
        "rest_framework.permissions.IsAuthenticated",
        "compliance.accounts.authentication.MachinesOnlyAddRecords",
    ],
    "DEFAULT_THROTTLE_CLASSES": ["compliance.accounts.authentication.TokenThrottle"],
    "DEFAULT_THROTTLE_RATES": {"token": f"{environment.number('STALBOEK_API_RATE', 1000, at_least=1)}/min"},
    "DEFAULT_PARSER_CLASSES": ["compliance.web.parsers.StrictJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "compliance.web.pagination.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "compliance.web.api_errors.handle_exception",
    # Escaped, so that an error can quote even text that is not valid Unicode.
    "UNICODE_JSON": False,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Stalboek",
    "DESCRIPTION": "Log what happened in a stable, and read the ammonia reduction that the records prove.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "PATH_CONVERTER_OVERRIDES": {"year": int},
    "COMPONENT_SPLIT_REQUEST": True,
    # Enums stay inline: several fields share a name but not their values.
    "POSTPROCESSING_HOOKS": ["compliance.web.api_errors.document_errors"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    # Deep links put a link inside each button, which a screen reader cannot reach.
    "SWAGGER_UI_SETTINGS": {"deepLinking": False, "defaultModelsExpandDepth": -1},
}

LOG_FORMAT = environment.one_of("STALBOEK_LOG_FORMAT", "plain", "json")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"()": "compliance.web.logs.PlainFormatter"},
        "json": {"()": "compliance.web.logs.JsonFormatter"},
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": LOG_FORMAT}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "compliance": {
            "level": environment.one_of("STALBOEK_LOG_LEVEL", "WARNING", "DEBUG", "INFO", "ERROR", "CRITICAL")
        },
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
