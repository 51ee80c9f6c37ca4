from uuid import uuid4

from django.db import models

from calculations.enrolment import Enrolment
from calculations.measures import definition_of
from compliance.accounts.models import User
from compliance.registry.models import Stable


class Hold(models.Model):
    """An inspector's word on one field of a stable's enrolment. It binds from its year on, until it is lifted."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="holds")
    first_year = models.PositiveSmallIntegerField()
    field = models.CharField(max_length=30)
    value = models.JSONField(null=True)
    is_barred = models.BooleanField(help_text="The field cannot have the value. Otherwise it must have it.")
    record_id = models.UUIDField(help_text="The enrolment that was corrected or rejected.")
    sequence = models.PositiveIntegerField(help_text="The entry that did so.")
    reason = models.TextField()
    lifted_at = models.DateTimeField(null=True)
    lifted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    lifted_because = models.TextField(blank=True)

    class Meta:
        ordering = ["first_year", "sequence", "field"]

    def __str__(self) -> str:
        return f"{self.field} from {self.first_year}"

    def is_broken_by(self, enrolment: Enrolment) -> bool:
        values = [state.as_dict()[self.field] for state in enrolment.states()]
        if self.is_barred:
            return self.value in values
        if self.field == "interventions":
            # Claiming less than the inspector found earns less.
            return any(set(claim) - set(self.value or ()) for claim in values)
        is_not_asked = {
            "floor": enrolment.floor is None,
            "sick_bay_places": not definition_of(enrolment.measure).has_sick_bay,
        }
        return not is_not_asked.get(self.field) and any(value != self.value for value in values)


class Slip(models.Model):
    """The inspector who rejected a record by this entry took it for a slip, which the farm may enter again."""

    stable = models.ForeignKey(Stable, models.PROTECT, related_name="slips")
    sequence = models.PositiveIntegerField()

    def __str__(self) -> str:
        return str(self.sequence)
