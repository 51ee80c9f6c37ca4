from django import forms

from compliance.accounts.models import Token, User


class PreferencesForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["name", "wants_reminder_mail"]


class TokenForm(forms.ModelForm):
    prefix = "token"

    class Meta:
        model = Token
        fields = ["name"]


class NewAccountForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["email", "name", "role", "area"]


class AccountForm(NewAccountForm):
    class Meta(NewAccountForm.Meta):
        fields = [*NewAccountForm.Meta.fields, "is_active"]
