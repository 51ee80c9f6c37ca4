from django.urls import path

from compliance.logbook.views import enrolments, machines, reading, writing

STABLE = "stables/<uuid:stable_id>"
RECORD = f"{STABLE}/records/<uuid:record_id>"

urlpatterns = [
    path(f"{STABLE}/years/<year:year>/enrol/", enrolments.enrol, name="enrol"),
    path("farms/<uuid:farm_id>/years/<year:year>/enrol/", enrolments.carry_over, name="carry-over"),
    path(f"{STABLE}/holds/<uuid:hold_id>/lift/", enrolments.lift_hold, name="lift-hold"),
    path(f"{STABLE}/records/", reading.logbook, name="logbook"),
    path(f"{STABLE}/machines/", machines.machines, name="machines"),
    path(f"{STABLE}/machines/<uuid:machine_id>/revoke/", machines.revoke_machine, name="revoke-machine"),
    path(f"{STABLE}/chain/", reading.check_chain, name="check-chain"),
    path(f"{STABLE}/records/new/<slug:kind>/", writing.add_record, name="add-record"),
    path(f"{STABLE}/batches/<uuid:batch_id>/undo/", writing.undo_batch, name="undo-batch"),
    path(f"{RECORD}/", reading.record, name="record"),
    path(f"{RECORD}/correct/", writing.correct_record, name="correct-record"),
    path(f"{RECORD}/close/", writing.close_record, name="close-record"),
    path(f"{RECORD}/withdraw/", writing.withdraw_record, name="withdraw-record"),
]
