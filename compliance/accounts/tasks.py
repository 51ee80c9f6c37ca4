from compliance.accounts.mailing import send_due_mail
from compliance.celery import app
from compliance.web.jobs import aside


@app.task
def send_mail() -> None:
    aside(send_due_mail)
