from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext as _
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST, require_safe

from calculations import InvalidInput
from calculations.reading import read_json
from calculations.times import TIME_OF_DAY
from compliance.accounts.access import signed_in
from compliance.assessments.selectors import standings
from compliance.logbook.models import Entry
from compliance.registry import selectors as registry
from compliance.registry.access import require_farmer
from compliance.statements.reminders import statements_due
from compliance.today.cards import Card
from compliance.today.situation import situation
from compliance.today.taps import WrongClock, store_tap

USER_HEADER = "Stalboek-User"


@require_safe
@ensure_csrf_cookie
def today(request: HttpRequest) -> HttpResponse:
    user, now = signed_in(request), timezone.now()
    require_farmer(user)
    farms = list(registry.farms(user))
    stables = [one for one in registry.stables(user).order_by("farm__name", "name") if one.is_in_use(one.today())]
    latest = {one.stable.id: one for one in standings(stables) if one.year <= one.stable.today().year}
    cards = [Card(stable, user, latest.get(stable.id), situation(stable, now)) for stable in stables]
    context = {
        "farms": farms,
        "cards": cards,
        "statements_due": statements_due(user, farms),
        "has_records": Entry.objects.filter(stable__in=stables).records().exists(),
        "can_tap": any(card.situation for card in cards),
        "is_updating": any(not one.up_to_date for one in latest.values()),
        "time_of_day": TIME_OF_DAY.pattern,
    }
    response = render(request, "today/today.html", context)
    response.headers[USER_HEADER] = str(user.id)
    response.headers["Stalboek-Time"] = timezone.now().isoformat()
    return response


@login_not_required
@require_POST
def tap(request: HttpRequest) -> HttpResponse:
    """Only a `refused` answer makes a phone stop trying. A tap waits for the user who made it."""
    if not request.user.is_authenticated or request.headers.get(USER_HEADER) != str(request.user.pk):
        return JsonResponse({}, status=401)
    try:
        store_tap(user=signed_in(request), data=read_json(request.body))
    except InvalidInput as error:
        suggestion = {"suggested": error.suggested} if isinstance(error, WrongClock) else {}
        return JsonResponse(
            {"refused": " ".join(one.text(gettext) for one in error.problems), **suggestion}, status=400
        )
    except PermissionDenied as error:
        return JsonResponse({"refused": str(error)}, status=403)
    except Http404:
        return JsonResponse({"refused": _("The stable or record is not there, or no longer yours.")}, status=404)
    return JsonResponse({"stored": True})
