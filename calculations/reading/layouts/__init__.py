"""One module per layout. Each turns its table's rows into records."""

from calculations.reading import columns
from calculations.reading.layouts import day_sheet, pass_log, record_list, vacancy_sheet

READERS = {
    columns.RECORD_LIST: record_list.read,
    columns.DAY_SHEET: day_sheet.read,
    columns.PASS_LOG: pass_log.read,
    columns.VACANCY_SHEET: vacancy_sheet.read,
}
