from django.dispatch import Signal

retirement_changing = Signal()
"""Sent with `stable` and the date that `was`, in the transaction. A receiver can object with a `ValidationError`."""

farm_moving = Signal()
"""Sent with `farm` and `user` in the transaction that changes its province. A receiver can object in the same way."""

farms_merging = Signal()
"""Sent with a `farm` from the register that goes `into` another, and `stables`, which maps its stables' ids."""

farm_exporting = Signal()
"""Sent with `farm` and the `archive` of its export, to which later apps add what the farm itself may see."""
