from django import template

from compliance.logbook.models import Entry
from compliance.registry.models import Stable
from compliance.sensors.gates import gates_watched

register = template.Library()


@register.filter
def has_a_gates_times(entry: Entry, stable: Stable) -> bool:
    """A window that was tapped or typed can agree with the gate as well."""
    return entry.end is not None and any(
        gate.agrees_with(entry.record) for gate in gates_watched(stable, entry.start, entry.end)
    )
