from django.urls import path

from compliance.inspections.views import area, cases, farms, observations, planning, rulings, service, visits

FARM = "farms/<uuid:farm_id>"
STABLE = "stables/<uuid:stable_id>"
VISIT = "inspections/<uuid:visit_id>"
RECORD = f"{VISIT}/{STABLE}/records/<uuid:record_id>"
OBSERVATION = f"{VISIT}/observations/<uuid:observation_id>"

urlpatterns = [
    path("work-list/", area.work_list, name="work-list"),
    path("work-list.<slug:ending>", area.export_work_list, name="export-work-list"),
    path("work-list/farms/", area.farms_to_chase, name="silent-farms"),
    path("out-now/", area.out_now, name="out-now"),
    path("samples/", area.samples, name="samples"),
    path("samples/<uuid:sample_id>/", area.sample, name="sample"),
    path("inspections/", planning.visits, name="visits"),
    path(f"{FARM}/inspections/plan/", planning.plan_visit, name="plan-visit"),
    path(f"{VISIT}/", visits.visit, name="visit"),
    path("inspections/calendar/", planning.calendar, name="calendar"),
    path("calendar/<slug:feed>.ics", planning.calendar_feed, name="calendar-feed"),
    path("admin/service/", service.service, name="service"),
    path("admin/service/removals/", service.removals, name="removals"),
    path(f"{VISIT}/taps/", visits.tap, name="visit-tap"),
    path(f"{VISIT}/change/", planning.change_visit, name="change-visit"),
    path(f"{VISIT}/start/", visits.start_visit, name="start-visit"),
    path(f"{VISIT}/cancel/", planning.cancel_visit, name="cancel-visit"),
    path(f"{VISIT}/finish/", visits.finish_visit, name="finish-visit"),
    path(f"{VISIT}/report/", visits.report, name="visit-report"),
    path(f"{VISIT}/{STABLE}/", visits.stable_at_visit, name="visit-stable"),
    path(f"{VISIT}/{STABLE}/observe/", observations.observe, name="observe"),
    path(f"{RECORD}/correct/", rulings.overrule, name="overrule"),
    path(f"{RECORD}/reject/", rulings.reject, name="reject"),
    path(f"{VISIT}/{STABLE}/years/<year:year>/disallow/", rulings.disallow, name="disallow"),
    path(
        f"{STABLE}/disallowances/<uuid:ruling_id>/withdraw/",
        rulings.withdraw_disallowance,
        name="withdraw-disallowance",
    ),
    path(f"{OBSERVATION}/photos/", observations.add_photos, name="add-photos"),
    path(f"{OBSERVATION}/withdraw/", observations.withdraw, name="withdraw-observation"),
    path(f"{OBSERVATION}/respond/", observations.reply, name="reply"),
    path("attachments/<uuid:attachment_id>/", visits.attachment, name="attachment"),
    path("cases/", cases.cases, name="cases"),
    path(f"{VISIT}/case/", cases.case_from_visit, name="case-from-visit"),
    path(f"{STABLE}/years/<year:year>/case/", cases.case_from_shortfall, name="case-from-shortfall"),
    path("cases/<uuid:case_id>/", cases.case, name="case"),
    path("cases/<uuid:case_id>/steps/<uuid:step_id>/paper/", cases.paper, name="case-paper"),
    path("cases/<uuid:case_id>/<slug:step>/", cases.take_step, name="take-step"),
    path(f"{FARM}/inspections/", farms.farm_inspections, name="farm-inspections"),
    path(f"{FARM}/notes/", farms.add_internal_note, name="add-note"),
    path(f"{STABLE}/force-majeure/", farms.record_force_majeure, name="force-majeure"),
    path(
        f"{STABLE}/force-majeure/<uuid:force_majeure_id>/withdraw/",
        farms.withdraw_force_majeure,
        name="withdraw-force-majeure",
    ),
    path(f"{STABLE}/years/<year:year>/as-it-stood/", farms.as_it_stood, name="as-it-stood"),
]
