from uuid import UUID

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.wording import worded
from compliance.accounts.access import signed_in
from compliance.assessments import selectors
from compliance.assessments.serializers import AssessmentSerializer
from compliance.registry.selectors import get_stable
from compliance.web.api import Endpoint
from compliance.web.language import LANGUAGE


@extend_schema(tags=["assessments"])
class YearAssessment(Endpoint):
    serializer_class = AssessmentSerializer

    def get(self, request: Request, stable_id: UUID, year: int) -> Response:
        """Get the reduction that the records prove. After a change, ask again until `up_to_date` is true."""
        standing = selectors.standing(get_stable(signed_in(request), stable_id), year)
        if standing is None:
            raise Http404
        committed = standing.enrolment.details["committed_percent"]
        answer = {"year": year, "up_to_date": standing.up_to_date, "committed_percent": committed}
        answer["required_percent"] = None if standing.required_percent is None else str(standing.required_percent)
        if assessment := standing.assessment:
            answer |= {"last_entry": assessment.last_entry, **worded(assessment.result, LANGUAGE)}
        return Response(answer)


urlpatterns = [
    path("stables/<uuid:stable_id>/years/<int:year>/assessment/", YearAssessment.as_view(), name="api-assessment"),
]
