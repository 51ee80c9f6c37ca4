"""From asking for a statement to its signed PDF and bundle, beside assessing its stables and signing a bare PDF."""

from tests.benchmarks.database import throwaway_installation
from tests.benchmarks.measuring import medians, timed

ROUNDS = 7


def main():
    from django.db import connection
    from django.utils import timezone

    from compliance.accounts.services import create_user
    from compliance.assessments.services import assess_year
    from compliance.demo.logbooks import dairy_year
    from compliance.documents import Document, Paragraph
    from compliance.documents.pdf import typeset
    from compliance.logbook.services import API, enrol, log_records
    from compliance.registry.services import create_farm, create_stable, update_farm
    from compliance.statements import producing, services
    from compliance.statements.evidence.pdf_signing import sign_pdf
    from compliance.statements.keys import installation_signer
    from tests.farm import DAIRY

    user = create_user(email="farmer@example.org", role="farmer")
    farm, _ = create_farm(user=user, name="Made-up farm")
    stables = [create_stable(user=user, farm=farm, name=f"Barn {number}")[0] for number in range(3)]
    for herd, stable in enumerate(stables, start=90):
        by = {"user": user, "stable": stable, "origin": API}
        enrol(**by, year=2025, data=DAIRY | {"floor": "c", "interventions": ["scrape_12x"]})
        log_records(**by, data=list(dairy_year(2025, herd=herd, robot=True)))
    connection.cursor().execute("ANALYZE")

    def assess():
        return [assess_year(stable, 2025) for stable in stables]

    def bare_pdf(name):
        page = {"title": name, "subtitle": "", "footer": "", "language": "en", "blocks": [Paragraph(name)]}
        sign_pdf(typeset(Document(**page, made_at=timezone.now())), installation_signer())

    def issue():
        assert services.issue(user=user, farm=farm, year=2025, language="en")[1]

    def one_round(number):
        # Other names each time: that makes a new version, and keeps Typst from reusing its earlier work.
        update_farm(user=user, farm=farm, name=f"Farm {number}")
        for stable in stables:
            enrol(
                user=user,
                stable=stable,
                origin=API,
                year=2025,
                data=DAIRY | {"floor": "c", "interventions": ["scrape_12x"], "places": 100 + number},
            )
        times = timed(assess), timed(bare_pdf, f"Page {number}"), timed(issue)
        statement = farm.statements.first()
        return *times, timed(producing.make_bundle, statement), timed(producing.make_translations, statement)

    one_round(0)
    assessing, bare, issuing, packing, translating = medians(one_round(number + 1) for number in range(ROUNDS))
    entries = sum(part["length"] for part in farm.statements.first().content["stables"])
    print(f"A statement of {entries} entries on {connection.vendor}")
    print(f"  baseline: assessing {assessing * 1000:.0f} ms, a bare signed PDF {bare * 1000:.0f} ms")
    print(f"  issuing {issuing * 1000:.0f} ms, PDF and bundle {packing * 1000:.0f} ms")
    print(f"  {(issuing + packing) / (assessing + bare):.1f} times")
    print(f"  the PDF in the other language, afterwards: {translating * 1000:.0f} ms")


if __name__ == "__main__":
    with throwaway_installation():
        main()
