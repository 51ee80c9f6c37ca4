from django import template

from compliance.official_register import wording

register = template.Library()
register.filter(wording.column_name)
register.filter(wording.problem_text)
