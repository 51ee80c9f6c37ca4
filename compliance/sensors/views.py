from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from compliance.accounts.access import signed_in
from compliance.accounts.selectors import network_tokens
from compliance.accounts.services import revoke_token
from compliance.registry.access import role_at
from compliance.registry.selectors import get_own_stable, get_stable
from compliance.sensors import services
from compliance.sensors.models import Watches
from compliance.sensors.movements import steps
from compliance.sensors.webhooks import state_in
from compliance.web.forms import errors_into, posted, refusal_as_message
from compliance.web.links import absolute_url

UPLINKS_SHOWN = 20


class NetworkForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the network"), max_length=100)


class SensorForm(forms.Form):
    dev_eui = forms.CharField(label="DevEUI", help_text=gettext_lazy("It is on the sensor’s label."))
    watches = forms.ChoiceField(label=gettext_lazy("Where is it?"), choices=Watches, widget=forms.RadioSelect)


def sensors(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    is_a_network, secret = "name" in request.POST, None
    network = NetworkForm(request.POST if is_a_network else None)
    form = SensorForm(None if is_a_network else posted(request))
    if network.is_valid():
        with errors_into(network):
            secret, network = (
                services.add_network(user=user, farm=stable.farm, data=network.cleaned_data)[1],
                NetworkForm(),
            )
    if form.is_valid():
        with errors_into(form):
            return redirect(services.add_sensor(user=user, stable=stable, data=form.cleaned_data)[0])
    tokens = network_tokens(stable.farm_id)
    context = {
        "stable": stable,
        "form": form,
        "network": network,
        "secret": secret,
        "address": absolute_url(request, reverse("api-uplinks")),
        "networks": [(token, token.user.is_active and role_at(token.user, stable.farm)) for token in tokens],
        "sensors": stable.sensors.in_place(),
    }
    return render(request, "sensors/sensors.html", context)


def sensor(request: HttpRequest, stable_id: UUID, sensor_id: UUID) -> HttpResponse:
    """An inspector can read what a sensor sent, also after it was removed."""
    user = signed_in(request)
    stable = get_stable(user, stable_id)
    sensor = get_object_or_404(stable.sensors, id=sensor_id)
    if request.method == "POST":
        with refusal_as_message(request):
            if "field" in request.POST:
                picked = {name: request.POST.get(name) for name in ("field", "was_open")}
                services.pick_field(user=user, sensor=sensor, data=picked)
                messages.success(request, _("Saved."))
            else:
                services.remove_sensor(user=user, sensor=sensor)
                return redirect("sensors", stable.id)
        return redirect(sensor)
    context = {
        "stable": stable,
        "sensor": sensor,
        "steps": list(steps(list(sensor.uplinks.reverse()[: UPLINKS_SHOWN + 1])[::-1]))[::-1][:UPLINKS_SHOWN],
        "is_silent": sensor.is_silent(timezone.now()),
        "fields": {name: value for name, value in sensor.last_payload.items() if state_in(value) is not None},
        "may_change": sensor.removed_at is None and role_at(user, stable.farm),
    }
    return render(request, "sensors/sensor.html", context)


@require_POST
def revoke_network(request: HttpRequest, stable_id: UUID, network_id: UUID) -> HttpResponse:
    stable = get_own_stable(signed_in(request), stable_id)
    revoke_token(token=get_object_or_404(network_tokens(stable.farm_id), id=network_id))
    messages.success(request, _("The token is revoked."))
    return redirect("sensors", stable.id)
