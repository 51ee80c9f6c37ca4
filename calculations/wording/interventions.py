from calculations.messages import gettext_noop
from calculations.vocabulary import Intervention

INTERVENTIONS: dict[str, str] = {
    Intervention.SCRAPE_12X: gettext_noop("Scraper or robot, 12 times a day"),
    Intervention.WATER_3L: gettext_noop("Water, 3 l/m² in 6 passes a day"),
    Intervention.WATER_6L: gettext_noop("Water, 6 l/m² in 12 passes a day"),
    Intervention.RUBBER_40: gettext_noop("Rubber on 40%% of the solid floor"),
    Intervention.RUBBER_90: gettext_noop("Rubber on 90%% of the solid floor"),
}
