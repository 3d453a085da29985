from datetime import date
from pathlib import Path

import pytest

import epiloop
from epiloop.settings.advise import AdviseSettings
from epiloop.settings.fit import FitSettings
from tests.estimation.truth import counts

STORED = Path(__file__).parent / "stored" / "config-1.toml"


@pytest.fixture
def survey(tmp_path):
    counts(15_000, [10] * 30).write_csv(path := tmp_path / "survey.csv")
    return path


def test_a_config_file_of_the_first_release_opens_whole():
    advise, fit = (kind.resolve({"config": STORED}) for kind in (AdviseSettings, FitSettings))
    assert (advise.capacity, advise.response_lag, advise.risk) == (0.0028, 4, 0.05)
    assert (advise.column, advise.where) == ((("date", "Day"),), (("lab", "A"), ("lab", "B")))
    assert advise.populations == STORED.parent / "people.csv"
    assert (fit.from_, fit.method, fit.response_lag) == (date(2024, 1, 1), "split-half", 6)


def test_flags_win_over_the_file(cli, survey, tmp_path):
    (config := tmp_path / "epiloop.toml").write_text('capacity = "1%"\njson = true')
    assert cli("advise", survey, "--config", config).json["capacity"] == 0.01
    assert cli("advise", survey, "--config", config, "--capacity", 0.02).json["capacity"] == 0.02
    assert cli("advise", survey, "--config", config, "--no-json").out[0] != "{"
    assert epiloop.advise(survey, config=config).capacity == 0.01


def test_outputs_go_beside_the_config_file(cli, survey, tmp_path):
    (config := tmp_path / "epiloop.toml").write_text('[estimate]\noutput = "out.csv"')
    assert cli("estimate", survey, "--config", config).code == 0
    assert (tmp_path / "out.csv").read_text().startswith("date,region,level")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("capacty = 0.01", "Did you mean 'capacity'"),
        ("capacity = 0.28%", "not valid TOML"),
        ("risk = 0.9", "--risk is 0.9, but it must be above 0 and below 0.5"),
        ("[fit]\nrisk = 0.1", "table [fit]"),
        ("response-lag = 1\nresponse_lag = 2", "two spellings"),
        ('json = "yes"', "json = true"),
    ],
)
def test_a_bad_config_file_is_named_with_its_fault(cli, survey, tmp_path, content, said):
    (config := tmp_path / "epiloop.toml").write_text(content)
    finished = cli("advise", survey, "--config", config)
    assert finished.code == 2
    assert "epiloop.toml" in finished.err
    assert said in finished.err
