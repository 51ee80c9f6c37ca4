from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculations.reading import read_json
from calculations.times import TIME_OF_DAY
from compliance.accounts.access import signed_in
from compliance.accounts.taps import takes_taps, to_be_kept
from compliance.assessments.selectors import standings
from compliance.logbook.models import Entry
from compliance.logbook.new_year import new_year_offers
from compliance.registry import selectors as registry
from compliance.registry.access import require_farmer
from compliance.registry.models import Farm, FarmRole, Stable
from compliance.statements.reminders import statements_due
from compliance.today.cards import Card
from compliance.today.situation import situation
from compliance.today.taps import store_tap
from compliance.today.together import shared_cards

CHOSEN_FARM = "today_farm"


@require_safe
def today(request: HttpRequest) -> HttpResponse:
    user, now = signed_in(request), timezone.now()
    require_farmer(user)
    if chosen := request.GET.get("farm"):
        request.session[CHOSEN_FARM] = chosen
        return redirect("today")
    all_farms = list(registry.farms(user))
    farms = all_farms if len(all_farms) <= registry.MOST_FARMS_AS_CARDS else _few_of(all_farms, request)
    in_order = Stable.objects.filter(farm__in=farms).select_related("farm").order_by("farm__name", "farm", "name")
    stables = [one for one in in_order if one.is_in_use(one.today())]
    enrolled = standings(stables)
    offers = new_year_offers(stables, [one.enrolment for one in enrolled])
    latest = {one.stable.id: one for one in enrolled if one.year <= one.stable.today().year}
    cards = [Card(stable, user, latest.get(stable.id), situation(stable, now)) for stable in stables]
    context = {
        "farms": farms,
        "has_more_farms": farms != all_farms,
        "cards": cards,
        "together": shared_cards(cards),
        "offers": offers,
        "offered": {
            stable.id for offer in offers if offer.year == timezone.localdate().year for stable in offer.stables
        },
        "now": now,
        "statements_due": statements_due(user, farms),
        "has_records": Entry.objects.filter(stable__in=stables).records().exists(),
        "can_tap": any(card.situation for card in cards),
        "is_updating": any(not one.up_to_date for one in latest.values()),
        "time_of_day": TIME_OF_DAY.pattern,
    }
    return to_be_kept(request, render(request, "today/today.html", context))


def _few_of(farms: list[Farm], request: HttpRequest) -> list[Farm]:
    """Return the farm that was picked, or else those where the user does more than advise, if they are few."""
    if picked := [farm for farm in farms if str(farm.id) == request.session.get(CHOSEN_FARM)]:
        return picked
    own = set(signed_in(request).memberships.exclude(role=FarmRole.ADVISER).values_list("farm", flat=True))
    return [farm for farm in farms if farm.id in own] if len(own) <= registry.MOST_FARMS_AS_CARDS else []


@takes_taps
def tap(request: HttpRequest) -> None:
    store_tap(user=signed_in(request), data=read_json(request.body))
