import atexit
import os
import shutil
import tempfile

# Before the real settings are read, so that tests never touch the user's data folder.
os.environ["STALBOEK_DATA"] = tempfile.mkdtemp(prefix="stalboek-tests-")
atexit.register(shutil.rmtree, os.environ["STALBOEK_DATA"], ignore_errors=True)

from compliance.settings import *  # noqa: E402, F403

ALLOWED_HOSTS = ["testserver", "localhost"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Tests in this process keep off Redis. Those in `end_to_end` start real servers and workers, which use it.
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
CELERY_BROKER_URL = "memory://localhost"
