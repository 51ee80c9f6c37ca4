import secrets

from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.inspections.models import Sample
from compliance.registry import selectors as registry

MAX_SIZE = 500


def draw_sample(*, user: User, size: int, seed: str = "") -> Sample:
    """Draw from every farm in the area, enrolled or not, so that keeping quiet is no way to stay out of it."""
    require_inspector(user)
    population = sorted(map(str, registry.farms(user).values_list("id", flat=True)))
    return Sample.objects.create(
        inspector=user, area=user.area, seed=seed or secrets.token_hex(8), size=size, population=population
    )
