from uuid import UUID

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.models import MODELS, estimate
from compliance.accounts.access import require_official, signed_in
from compliance.factors import downloads, selectors, serializers
from compliance.factors.results import Results
from compliance.factors.serializers import CampaignResultsSerializer, GrantSerializer, MeasuringDaySerializer
from compliance.factors.services import campaigns, grants
from compliance.factors.urls import CAMPAIGN, DAY, SITE
from compliance.factors.wording import DATES
from compliance.registry.selectors import get_stable
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.language import LANGUAGE
from compliance.web.parsers import StrictJSONParser
from compliance.web.serializers import validated

tagged = extend_schema(tags=["factors"])


@tagged
class Estimate(Endpoint):
    @extend_schema(
        parameters=[OpenApiParameter("model", enum=list(MODELS), location="path")],
        request=OpenApiTypes.OBJECT,
        responses=OpenApiTypes.OBJECT,
    )
    def post(self, request: Request, model: str) -> Response:
        """The input and output of `stalboek estimate`. Nothing is stored."""
        if model not in MODELS:
            raise Http404
        return Response(estimate(model, request.data, LANGUAGE))


@tagged
class Campaigns(Endpoint):
    serializer_class = serializers.CampaignSerializer

    @extend_schema(operation_id="campaigns_list", responses=serializers.CampaignSerializer(many=True))
    def get(self, request: Request) -> Response:
        return self.paged(selectors.campaigns(signed_in(request)))

    @extend_schema(
        request=serializers.NewCampaignSerializer, responses=dict.fromkeys([201, 200], CampaignResultsSerializer)
    )
    def post(self, request: Request) -> Response:
        user, sent = signed_in(request), validated(serializers.NewCampaignSerializer, request.data)
        campaign, created = campaigns.register(user=user, stable=get_stable(user, sent.pop("stable")), **sent)
        return stored(serializers.campaign_data(Results(user, campaign)), created=created)


@tagged
class OneCampaign(Endpoint):
    @extend_schema(responses=CampaignResultsSerializer)
    def get(self, request: Request, campaign_id: UUID) -> Response:
        user = signed_in(request)
        return Response(serializers.campaign_data(Results(user, selectors.get_campaign(user, campaign_id))))

    @extend_schema(request=serializers.CampaignNameSerializer, responses=CampaignResultsSerializer)
    def patch(self, request: Request, campaign_id: UUID) -> Response:
        user = signed_in(request)
        campaign, sent = selectors.get_campaign(user, campaign_id), request.data
        campaign = campaigns.rename(user=user, campaign=campaign, **validated(serializers.CampaignNameSerializer, sent))
        return Response(serializers.campaign_data(Results(user, campaign)))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, campaign_id: UUID) -> Response:
        """A campaign can be deleted until one of its days is measured."""
        user = signed_in(request)
        campaigns.delete(user=user, campaign=selectors.get_campaign(user, campaign_id))
        return Response(status=status.HTTP_204_NO_CONTENT)


@tagged
class OneSite(Endpoint):
    @extend_schema(request=serializers.DatesSerializer, responses=dict.fromkeys([201, 200], CampaignResultsSerializer))
    def put(self, request: Request, campaign_id: UUID, stable_id: UUID) -> Response:
        """Add a stable, or change its dates."""
        user = signed_in(request)
        campaign, stable = selectors.get_campaign(user, campaign_id), get_stable(user, stable_id)
        dates = validated(serializers.DatesSerializer, request.data)
        _site, created = campaigns.plan(user=user, campaign=campaign, stable=stable, **dates)
        return stored(serializers.campaign_data(Results(user, campaign)), created=created)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, campaign_id: UUID, stable_id: UUID) -> Response:
        """Until one of its days is measured."""
        user = signed_in(request)
        campaigns.remove(user=user, site=selectors.get_site(user, campaign_id, stable_id))
        return Response(status=status.HTTP_204_NO_CONTENT)


@tagged
class OneDay(Endpoint):
    parser_classes = [StrictJSONParser, MultiPartParser]

    @extend_schema(request=serializers.NewDaySerializer, responses=dict.fromkeys([201, 200], MeasuringDaySerializer))
    def put(self, request: Request, campaign_id: UUID, stable_id: UUID, number: int) -> Response:
        """Enter a day's means, or upload its series. With neither, the day keeps the file that it has."""
        user = signed_in(request)
        site = selectors.get_site(user, campaign_id, stable_id, number)
        sent = validated(serializers.NewDaySerializer, request.data)
        about_the_file = {
            name: sent.pop(name) for name in ("file", "outside_points", "columns", "header_row") if name in sent
        }
        sent |= {name: str(sent.get(name, "")) for name in ("date", *DATES)}
        _entry, created = campaigns.enter_day(user=user, site=site, number=number, data=sent, **about_the_file)
        day = serializers.day_data(Results(user, site.campaign).day(site, number))
        return stored(MeasuringDaySerializer(day).data, created=created)


@tagged
class Series(FileEndpoint):
    def get(self, request: Request, campaign_id: UUID, stable_id: UUID, number: int) -> FileResponse:
        return downloads.series_download(signed_in(request), campaign_id, stable_id, number)


@tagged
class Report(FileEndpoint):
    def get(self, request: Request, campaign_id: UUID) -> FileResponse:
        return downloads.report_download(signed_in(request), campaign_id)


@tagged
class Grants(Endpoint):
    serializer_class = GrantSerializer

    @extend_schema(responses=GrantSerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        return self.paged(selectors.get_stable_for_grants(signed_in(request), stable_id).grants.standing())

    @extend_schema(request=serializers.NewGrantSerializer, responses=dict.fromkeys([201, 200], GrantSerializer))
    def post(self, request: Request, stable_id: UUID) -> Response:
        """An enrolment that is then made with this factor says that it was granted."""
        user = signed_in(request)
        stable = selectors.get_stable_for_grants(user, stable_id)
        grant, created = grants.record_grant(
            user=user, stable=stable, **validated(serializers.NewGrantSerializer, request.data)
        )
        return stored(GrantSerializer(grant).data, created=created)


@tagged
class GrantWithdrawal(Endpoint):
    @extend_schema(request=serializers.GrantWithdrawalSerializer, responses={204: None})
    def post(self, request: Request, stable_id: UUID, grant_id: UUID) -> Response:
        user = signed_in(request)
        grant = get_object_or_404(selectors.get_stable_for_grants(user, stable_id).grants, id=grant_id)
        require_official(user)
        grants.withdraw_grant(user=user, grant=grant, **validated(serializers.GrantWithdrawalSerializer, request.data))
        return Response(status=status.HTTP_204_NO_CONTENT)


urlpatterns = [
    path("estimates/<slug:model>/", Estimate.as_view(), name="api-estimate"),
    path("campaigns/", Campaigns.as_view(), name="api-campaigns"),
    path(f"{CAMPAIGN}/", OneCampaign.as_view(), name="api-campaign"),
    path(f"{CAMPAIGN}/report/", Report.as_view(), name="api-campaign-report"),
    path(f"{SITE}/", OneSite.as_view(), name="api-site"),
    path(f"{DAY}/", OneDay.as_view(), name="api-measuring-day"),
    path(f"{DAY}/file/", Series.as_view(), name="api-series"),
    path("stables/<uuid:stable_id>/grants/", Grants.as_view(), name="api-grants"),
    path(
        "stables/<uuid:stable_id>/grants/<uuid:grant_id>/withdraw/",
        GrantWithdrawal.as_view(),
        name="api-withdraw-grant",
    ),
]
