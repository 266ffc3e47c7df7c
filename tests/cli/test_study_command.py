"""`heliplanner study`."""

import csv
import os
import subprocess
import sys

import pytest
from PIL import Image

from heliplanner_gui.cli.main import main
from heliplanner_gui.files.missions import save_mission
from heliplanner_gui.model.mission import Mission
from tests.support.cases import CASES, ROOT
from tests.support.simple import line_scenario, plan_of

QUICK = ["--runs", "2", "--iterations", "5", "--set", "population=10"]


@pytest.fixture
def scenario(tmp_path):
    path = tmp_path / "scenario.json"
    save_mission(
        Mission(line_scenario(helicopter={"name": "=1+1</script>直升机"}), plan_of(K="P:red=2 Q:green=2 H")), path
    )
    return str(path)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("words", "runs"),
    [
        (["repeat"], 2),
        (["compare"], 4),
        (["fleet", "--engine", "paper-ga"], 6),
        (["seats", "--engine", "paper-ga", "--values", "2", "3", "--type", "T"], 6),
        (["reserve", "--engine", "standard-ga", "--values", "20"], 4),
    ],
)
def test_each_study_writes_its_runs_and_its_plots(qapp, scenario, tmp_path, capsys, words, runs):
    table, picture = tmp_path / "runs.csv", tmp_path / "plots.png"
    assert main(["study", words[0], scenario, *words[1:], *QUICK, "--out", str(table), "--out", str(picture)]) == 0
    assert [row["evacuated"] for row in rows_of(table)] == ["4"] * runs
    with Image.open(picture) as image:
        assert image.text["Description"] in " ".join(capsys.readouterr().out.split())
        assert (0x00, 0x72, 0xB2) in {colour for _, colour in image.convert("RGB").getcolors(10**6)}


def test_a_name_in_the_csv_never_runs_as_a_formula(scenario, tmp_path):
    assert main(["study", "stress", scenario, "--draws", "10", "--out", str(tmp_path / "legs.csv")]) == 0
    assert {row["helicopter"] for row in rows_of(tmp_path / "legs.csv")} == {"'=1+1</script>直升机"}


def test_the_files_are_written_even_if_printing_is_cut_off(scenario, tmp_path, monkeypatch):
    def cut_off(*text, **keys):
        raise KeyboardInterrupt

    monkeypatch.setattr("builtins.print", cut_off)
    assert main(["study", "stress", scenario, "--draws", "10", "--out", str(tmp_path / "legs.csv")]) == 130
    assert len(rows_of(tmp_path / "legs.csv")) == 4


def test_plots_need_no_display(tmp_path):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    files = [CASES / "wenzhou.json", CASES / "wenzhou.paper-plan.json"]
    command = [sys.executable, "-m", "heliplanner_gui", "study", "stress", *files, "--draws", "10"]
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    done = subprocess.run([*command, "--out", tmp_path / "stress.png"], env=environment, cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"B-7357 trip 3, P6 to R1" in done.stdout
    assert (tmp_path / "stress.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["repeat", "--runs", "1000", "--out", "runs.txt"], "ends in .png or .csv"),
        (["repeat", "--runs", "1000", "--out", "no/such/folder.csv"], "folder that exists"),
        (["repeat", "--seconds", "-1"], "seconds should be"),
        (["stress", "--slower", "nan"], "slower_percent should be from 0 to 50"),
    ],
)
def test_bad_input_is_refused_before_any_work(scenario, capsys, words, message):
    assert main(["study", words[0], scenario, *words[1:]]) == 2
    assert message in capsys.readouterr().err
