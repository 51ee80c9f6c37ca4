"""Stables that share their buttons on Today. A shared button only presses theirs, so each keeps its own records."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby

from compliance.today.cards import Button, Card

# Herds that went out this close together are taken to do so again. Emptying compartments takes longer.
SAME_TURNOUT, SAME_EMPTYING = timedelta(minutes=30), timedelta(hours=24)
MOST_UNFOLDED = 4


@dataclass
class Together:
    cards: Sequence[Card]
    is_daily: bool = False
    """It has only the chore that is asked every day, and has that for all compartments that are empty."""
    is_folded: bool = False

    @property
    def kind(self) -> str:
        return self.cards[0].kind

    @property
    def chore_buttons(self) -> list[Button]:
        chores = [one for card in self.cards for one in card.chores if one.chore.is_daily == self.is_daily]
        buttons = (button for one in chores for button in (one.buttons if self.is_daily else [one.main_button]))
        return list(dict.fromkeys(filter(None, buttons)))


def shared_cards(cards: Sequence[Card]) -> list[Together]:
    """Return what the cards of each farm share, and fold the cards that need not be open."""
    shared = []
    for _farm, of_the_farm in groupby(cards, lambda card: card.stable.farm_id):
        tapping = [card for card in of_the_farm if card.situation and not card.groups]
        runs = [run for run in _moving_together(tapping) if len(run) > 1]
        # A vacancy takes a few taps in weeks, so several of them need not all be open.
        rare = [run for run in runs if run[0].situation and not run[0].situation.lasts_hours]
        shared += [Together(run, is_folded=len(rare) > 1 and run in rare) for run in runs]
        daily = [card for card in tapping if any(one.chore.is_daily for one in card.chores)]
        shared += [Together(daily, is_daily=True)] * (len(daily) > 1)
    sharing = {card.stable.id for one in shared for card in one.cards}
    for card in cards:
        card.is_folded = card.stable.id in sharing or len(cards) - len(sharing) > MOST_UNFOLDED
    return shared


def _moving_together(cards: Sequence[Card]) -> list[list[Card]]:
    """Stables that have never been out are taken to start together."""
    runs: list[list[Card]] = []
    for card in cards:
        run = next((run for run in runs if _moved_alike(run[0], card)), None)
        if run is None:
            runs.append(run := [])
        run.append(card)
    return runs


def _moved_alike(card: Card, other: Card) -> bool:
    assert card.situation is not None
    assert other.situation is not None
    last, others_last = card.situation.away, other.situation.away
    if card.kind != other.kind or last is None or others_last is None:
        return card.kind == other.kind and last is others_last
    return abs(last.start - others_last.start) <= (SAME_TURNOUT if card.situation.lasts_hours else SAME_EMPTYING)
