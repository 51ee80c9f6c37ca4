"""What a farm has said about its files, by header, so that it is asked only once."""

from collections.abc import Collection, Mapping

from calculations.reading import Assignment, Question, Reading
from calculations.reading.columns import PASS_LOG, ROLES
from calculations.reading.questions import OPTIONS, Source
from compliance.files.models import ColumnChoice
from compliance.registry.models import Farm, Stable


def assignments(farm: Farm, layouts: Collection[str] = tuple(ROLES)) -> dict[str, Assignment]:
    chosen = farm.column_choices.filter(layout__in=layouts)
    return {one.signature: Assignment(one.layout, tuple(one.roles)) for one in chosen}


def answers(stable: Stable) -> dict[str, dict[str, str]]:
    def of(choice: ColumnChoice) -> dict[str, str]:
        names = {id: name for name, id in choice.stables.items()}
        return {**choice.answers, "only": names.get(str(stable.id), "")}

    return {choice.signature: of(choice) for choice in stable.farm.column_choices.all()}


def stables_by_name(farm: Farm, signature: str) -> dict[str, Stable]:
    """Return the stables in use that the names in such a file were said to be."""
    choice = farm.column_choices.filter(signature=signature).first()
    in_use = {str(stable.id): stable for stable in farm.stables.all() if stable.is_in_use(stable.today())}
    return {name: in_use[id] for name, id in (choice.stables if choice else {}).items() if id in in_use}


def remember_assignments(farm: Farm, chosen: Mapping[str, Assignment]) -> None:
    for signature, (layout, roles) in chosen.items():
        choice = _locked(farm, signature)
        choice.layout, choice.roles = layout, roles
        choice.answers.pop("layout", None)
        choice.save()


def remember_answers(stable: Stable, reading: Reading) -> None:
    # A log may name its robot in one month's rows and not in the next's.
    logs = {part.table.signature for part in reading.parts if part.table.layout == PASS_LOG}
    for choice in (_locked(stable.farm, signature) for signature in logs):
        choice.answers["layout"] = PASS_LOG
        choice.save()
    for question in reading.questions:
        if question.source == Source.GIVEN and OPTIONS[question.option].is_remembered:
            _remember(stable, question)


def _remember(stable: Stable, question: Question) -> None:
    choice = _locked(stable.farm, question.signature)
    if question.option == "only":
        others = {name: id for name, id in choice.stables.items() if id != str(stable.id)}
        choice.stables = others | {question.answer: str(stable.id)}
    else:
        choice.answers[question.option] = question.answer
    if question.option == "layout" and question.answer != choice.layout:
        choice.layout, choice.roles = "", []
    choice.save()


def _locked(farm: Farm, signature: str) -> ColumnChoice:
    """Two stables may be importing one file at the same moment."""
    return ColumnChoice.objects.select_for_update().get_or_create(farm=farm, signature=signature)[0]
