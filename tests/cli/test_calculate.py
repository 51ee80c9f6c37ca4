import json
import subprocess
import sys

import pytest

from compliance.cli import main
from tests.cases import cleaning, daily_case, empty_for, grazing, record, veal_case


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding="utf-8")
        return str(path)

    return write


def test_json_is_one_line_per_case_with_the_added_records(write, capsys):
    cases = [write("a.json", daily_case(grazing("06-02T08:00", "06-02T14:00"))), write("b.json", daily_case())]
    passes = write("passes.csv", "kind,start,method\ncleaning,2025-06-02T08:30,robot\ncleaning,2025-06-03T08:30,robot")
    more = write("more.json", [grazing("06-03T08:00", "06-03T13:00")])

    assert main(["calculate", *cases, "--records", passes, "--records", more, "--json"]) == 0
    assert [json.loads(line)["counted_hours"] for line in capsys.readouterr().out.splitlines()] == ["11.00", "5.00"]


def test_the_report_gives_the_figure_its_sum_and_runs_of_findings(write, capsys):
    still = record("ventilation", "04-10", "06-30", state="off")
    main(["calculate", write("calves.json", veal_case(empty_for(45), record("floor_cleared", "04-05"), still))])
    report = capsys.readouterr().out

    assert "Reduction earned: 5.0%, or 17.5 kg of 350.0 kg NH3" in report
    assert (
        "40 days reach the step of 38 = 5.0%\n      WeComV, Advies 2024.7: Leegstand bij vleeskalveren, Tabel 1"
        in report
    )
    assert "2025-04-05 to 2025-04-09: Ventilation is not logged." in report


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (daily_case(grazing("06-02T08:00", out=101)), "records[0].out: 101 out"),
        ('{"year": 2025,', "not valid JSON, at line 1"),
        ("[" * 100_000, "nested more than 10 levels"),
        ("[" * 11 + "]" * 11, "nested more than 10 levels"),
        ('{"year": 2025, "year": 2024}', "“year” occurs twice"),
        ('{"year": NaN}', "Expected a number"),
        ('{"year": 1e99999999999999999999}', "too large"),
        ('{"year": 1e999999999}', "year: Must be from 1990 to 2100"),
        ('{"year": ' + "9" * 5000 + "}", "too large"),
        (" " * (20 * 2**20 + 1), "larger than 20 MB"),
    ],
    ids=range(10),
)
def test_bad_input_exits_2_with_a_message_and_no_partial_output(write, capsys, content, message):
    assert main(["calculate", write("good.json", daily_case()), write("bad.json", content)]) == 2

    printed = capsys.readouterr()
    assert printed.out == ""
    assert "bad.json: " in printed.err
    assert message in printed.err


def test_a_missing_file_is_named(tmp_path, capsys):
    assert main(["calculate", str(tmp_path / "absent.json")]) == 2
    assert "absent.json: No such file" in capsys.readouterr().err


def test_notices_stay_out_of_the_json(write, capsys):
    main(["calculate", write("case.json", daily_case(cleaning("03-30T02:30"))), "--json"])

    printed = capsys.readouterr()
    assert json.loads(printed.out)["year"] == 2025
    assert "did not occur" in printed.err


def test_calculating_loads_no_django(write):
    script = "import sys, compliance.cli as cli; sys.exit(cli.main(sys.argv[1:]) or 'django' in sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", script, "calculate", write("a.json", daily_case())], capture_output=True
    )

    assert run.returncode == 0


def test_a_day_sheet_needs_its_counts_and_its_bad_rows_dealt_with(write, capsys):
    sheet = write("kalender.csv", "Datum;Buiten;Binnen;Geschoven\n2/06/2025;8u;14u;8u30\n13/06/2025;8u;laat;8u30\n")
    command = ["calculate", write("case.json", daily_case()), "--records", sheet, "--json"]

    assert (main(command), "Use --herd" in capsys.readouterr().err) == (2, True)
    assert main([*command, "--herd", "90"]) == 2
    assert "line 3, column Binnen: Expected a time such as 8:05 or 8u05, not “laat”." in capsys.readouterr().err
    assert main([*command, "--herd", "90", "--skip-unreadable"]) == 0
    assert json.loads(capsys.readouterr().out)["counted_hours"] == "6.00"


def test_a_question_exits_2_and_names_its_flag_which_is_about_the_file_that_asked(write, capsys):
    sheet = write("days.csv", "Stal;Datum;Buiten;Binnen\nA;2/06/2025;9u;4u\nB;2/06/2025;9u;5u\nA;2/06/2024;9u;4u\n")
    log = write("log.csv", "Tijd;Kanaal\n2/06/2025 9:10;3\n")
    command = ["calculate", write("case.json", daily_case()), "--records", sheet, "--records", log, "--json"]

    for answer, hint in ((["--only", "A"], "--only A or --only B"), (["--herd", "9"], "--herd")):
        assert (main(command), hint in capsys.readouterr().err) == (2, True)
        command += answer
    assert (main(command), "--layout pass_log" in capsys.readouterr().err) == (2, True)
    assert main([*command, "--layout", "pass_log"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["counted_hours"] == "7.00"
    assert "If not, use --clock 24" in printed.err
    assert "Rows that are not about 2025: 1, in 2024." in printed.err


def test_columns_can_be_assigned_without_a_header(write, capsys):
    sheet = write("days.csv", "2/06/2025;8u;14u;8u30\n")
    command = ["calculate", write("case.json", daily_case()), "--records", sheet, "--herd", "9", "--json"]

    assert (main(command), "--columns" in capsys.readouterr().err) == (2, True)
    assert main([*command, "--layout", "day_sheet", "--columns", "date,start,end,scraped_at"]) == 0
    assert json.loads(capsys.readouterr().out)["counted_hours"] == "6.00"
