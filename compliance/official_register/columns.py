"""The register's columns. The first header of each is the template's English one, and the second its Dutch."""

from calculations.reading.words import plain_words

OF_THE_FARM = {
    "name": ("Name", "Naam", "farm", "farm name", "bedrijf", "bedrijfsnaam", "exploitant"),
    "address": ("Address", "Adres", "street", "straat", "straat en nummer"),
    "house_number": ("House number", "Huisnummer"),
    "postcode": ("Postcode", "Postcode", "postal code"),
    "town": ("Town", "Gemeente", "municipality", "city", "plaats"),
    "province": ("Province", "Provincie"),
    "enterprise_number": ("Enterprise number", "Ondernemingsnummer", "enterprise", "kbo", "kbo nummer", "btw nummer"),
    "farm_number": ("Farm number", "Landbouwernummer", "exploitatienummer", "bedrijfsnummer"),
    "herd_number": ("Herd number", "Beslagnummer"),
    "phone": ("Phone", "Telefoon", "telephone", "phone number", "telefoonnummer", "tel", "gsm"),
    "email": ("Mail", "E-mail", "email", "email address", "e mail address", "e mailadres", "mailadres"),
    "reports_until": ("Reports until", "Rapporteert tot"),
}
OF_THE_PERMIT = {
    "reference": ("Permit", "Vergunning", "reference", "permit reference", "referentie", "kenmerk"),
    "first_year": ("First year", "Eerste jaar"),
    "last_year": ("Last year", "Laatste jaar"),
    "ceiling_kg": ("Ceiling (kg)", "Emissieplafond (kg)", "ceiling kg", "plafond", "plafond kg"),
    "other_kg": ("Other species (kg)", "Andere diersoorten (kg)", "other kg", "other"),
    "counts_animals": ("Counts animals", "Telt dieren"),
    "timely_only": ("In time only", "Alleen tijdig", "timely only"),
}
OF_THE_STABLE = {
    "stable": ("Stable", "Stal"),
    "category": ("Category", "Diercategorie", "categorie"),
    "places": ("Places", "Dierplaatsen", "animal places", "plaatsen"),
    "floor": ("Floor", "Vloer", "vloertype"),
    "measure": ("Measure", "Maatregel"),
    "rules": ("Rules", "Rekenregels", "regelgeving", "rule set"),
    "required_percent": ("Required (%)", "Vereist (%)", "required percent", "vereiste reductie", "reductie"),
    "emission_factor": ("Emission factor", "Emissiefactor"),
}
COLUMNS = OF_THE_FARM | OF_THE_PERMIT | OF_THE_STABLE
ADDRESS = ("address", "house_number", "postcode", "town")
NUMBERS = ("enterprise_number", "farm_number")

_BY_HEADER = {plain_words(header): column for column, headers in COLUMNS.items() for header in headers}


def column_of(header: str) -> str | None:
    return _BY_HEADER.get(plain_words(header))


def blank_header(language: str) -> list[str]:
    return [headers[language == "nl"] for column, headers in COLUMNS.items() if column not in ADDRESS[1:]]
