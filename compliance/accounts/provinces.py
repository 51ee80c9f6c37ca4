import re

from django.db import models
from django.utils.translation import gettext_lazy as _


class Province(models.TextChoices):
    ANTWERP = "antwerpen", _("Antwerp")
    LIMBURG = "limburg", _("Limburg")
    EAST_FLANDERS = "oost-vlaanderen", _("East Flanders")
    FLEMISH_BRABANT = "vlaams-brabant", _("Flemish Brabant")
    WEST_FLANDERS = "west-vlaanderen", _("West Flanders")


def province_code(name: str) -> str:
    """Return the code for a province's Dutch or English name, however it is capitalised or joined. Other text stays."""
    words = re.split(r"[\s_-]+", name.strip())
    if english := Province.__members__.get("_".join(words).upper()):
        return english.value
    dutch = "-".join(words).lower()
    return dutch if dutch in Province.values else name
