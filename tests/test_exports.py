import inspect
import re
from pathlib import Path

import pytest

import epiloop
from epiloop.settings.base import all_commands

MANUAL = (Path(__file__).resolve().parents[1] / "docs" / "python.md").read_text()


def test_every_exported_name_loads():
    assert [getattr(epiloop, name).__name__ for name in epiloop.__all__] == epiloop.__all__


def test_the_manual_names_what_is_exported_and_nothing_else():
    named = set(re.findall(r"`(?:epiloop\.)?([A-Z][a-z]\w+(?=[`(])|[a-z]+(?=\())", MANUAL))
    methods = {"region", "chart", "report", "trace", "observe", "intervene"}
    assert named - methods == set(epiloop.__all__)


@pytest.mark.parametrize("settings", all_commands(), ids=lambda settings: settings.command)
def test_each_command_is_a_function_of_its_options(settings):
    function = getattr(epiloop, settings.command)
    assert settings.model_fields.keys() <= inspect.signature(function).parameters.keys()


def test_a_flag_that_is_a_method_in_python_says_so():
    with pytest.raises(epiloop.SettingError, match=r"result's report\(path\)"):
        epiloop.demo(report="demo.html")
