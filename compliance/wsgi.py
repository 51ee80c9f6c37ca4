import os

from django.core.wsgi import get_wsgi_application

from compliance.web.bodies import with_known_lengths

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "compliance.settings")

application = with_known_lengths(get_wsgi_application())
