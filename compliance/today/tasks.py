from compliance.celery import app
from compliance.today.mailing import mail_due_reminders
from compliance.today.pushing import push_due_reminders


@app.task
def mail_reminders() -> None:
    mail_due_reminders()


@app.task
def push_reminders() -> None:
    push_due_reminders()
