from app.models.nurses import NurseRow
from app.models.wards import WardRow
from solvers.model.dates import PUBLIC_HOLIDAYS, DateSet
from solvers.rules.hours import ContractedHours
from tests.app.booking import book
from tests.app.drafting import edit, publish
from tests.app.site import day, small_ward


def test_the_page_and_the_workworkbookgive_the_published_figures(site, manager, published):
    setup = small_ward().setup
    rules = [*setup.rules, ContractedHours(hard=False, objective="coverage")]
    holidays = [DateSet(name=PUBLIC_HOLIDAYS, dates=[day(0)])]
    site.change(WardRow, 1, setup=setup.replace(rules=rules, date_sets=holidays))
    site.change(NurseRow, 3, contract="Bank", name="=Cy")
    book(manager, 1, kind="sickness")
    edit(manager, "Ann", 1, "-")
    publish(manager)
    edit(manager, "Ann", 6, "E")

    workbook = manager.sheets("/periods/1/report.xlsx")
    sheets = {name: list(map(tuple, rows[4:])) for name, rows in workbook.items()}
    assert sheets == {
        "Hours": [
            ("Ann", "RN", 22.5, 30, -7.5, -7.5, 0, 0, 1),
            ("Bea", "RN", 45, 37.5, 7.5, 7.5, 0, 1, 1),
            ("All", "", 67.5, 67.5, 0, 0, 0, 1, 2),
        ],
        "Absence": [("Ann", "RN", 1, 0, 7.5, 0, 0, 0), ("All", "", 1, 0, 7.5, 0, 0, 0)],
        "Bank": [("=Cy", "RN", 4, 0, 30), ("All", "", 4, 0, 30)],
        "Cover": [("All staff", "Day", 14, 13, 1, 92.8)],
    }
    text = manager.get("/periods/1/report").text
    assert all(words in text for words in ("from version 2", "Bea RN 45 37.5 7.5", "14 13 1 92.8"))
