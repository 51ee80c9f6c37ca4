from django.utils.text import slugify


def stem_for(name: str) -> str:
    """Return the start of a download's name, from a name that a user chose."""
    return slugify(name)[:60] or "stalboek"
