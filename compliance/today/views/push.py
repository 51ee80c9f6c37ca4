from django import forms
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from compliance.accounts.access import signed_in
from compliance.registry.access import require_farmer
from compliance.today import pushing
from compliance.web.forms import errors_into


class SubscriptionForm(forms.Form):
    endpoint = forms.CharField()
    p256dh = forms.CharField(required=False)
    auth = forms.CharField(required=False)


@require_POST
def subscribe(request: HttpRequest) -> HttpResponse:
    """An endpoint without its keys ends the subscription."""
    user, form = signed_in(request), SubscriptionForm(request.POST)
    require_farmer(user)
    if form.is_valid():
        with errors_into(form):
            if form.cleaned_data["p256dh"]:
                pushing.subscribe(user=user, **form.cleaned_data)
            else:
                user.push_subscriptions.filter(endpoint=form.cleaned_data["endpoint"]).delete()
    return JsonResponse(form.errors, status=400 if form.errors else 200)
