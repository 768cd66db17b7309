import pytest
from openpyxl import load_workbook

from tests import companies


@pytest.fixture
def site(new_site):
    return new_site("nintex", companies.nintex())


def test_without_a_name_it_lists_what_can_be_run(site):
    assert "role_holders" in site.cli("report").output
    assert [line.split()[0] for line in site.cli("report", "--as", "reader").output.splitlines()] == ["document_list"]


def test_a_report_is_printed_as_csv_or_saved(site, tmp_path):
    printed = site.cli("report", "document_list", "--text", "price").output.splitlines()
    assert [line.split(",")[0] for line in printed] == ['"Title"', '"Price list"']
    saved = site.cli("report", "role_holders", "--role", "promaster", "-o", tmp_path / "r.xlsx")
    assert (saved.exit_code, saved.output) == (0, f"Wrote {tmp_path / 'r.xlsx'}.\n")
    assert load_workbook(tmp_path / "r.xlsx").active["D2"].value == "Admin"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing"], "document_list"),
        (["role_holders", "--date", "1/2/2026"], "date"),
        (["archived", "-o", "report.pdf"], ".csv or .xlsx"),
        (["archived", "--as", "reader"], "Run reports"),
    ],
)
def test_a_mistake_exits_2_with_its_cause(site, arguments, message):
    result = site.cli("report", *arguments)
    assert result.exit_code == 2
    assert message in result.output
