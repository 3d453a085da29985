"""Config files: TOML with the names of the flags.

Keys at the top serve every command that has them, so one file can serve a whole routine. A table
named after a command serves that command alone, and wins.
"""

import keyword
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from epiloop.errors import SettingError, did_you_mean

OUTPUT_KEYS = frozenset({"json", "report", "output"})
"""Keys that say where a result goes. Only the command line acts on them."""


def read_config(path: Path, command: str, names: Mapping[str, set[str]]) -> dict[str, Any]:
    """The keys meant for `command`, given the option names of every command."""
    document = _parse(path)
    tables = {name: document.pop(name) for name in names if isinstance(document.get(name), dict)}
    stored = _known_keys(document, set().union(*names.values()), str(path))
    for name, table in tables.items():
        keys = _known_keys(table, names[name], f"{path}, table [{name}]")
        if name == command:
            stored |= keys
    return {key: value for key, value in stored.items() if key in names[command] | OUTPUT_KEYS}


def beside(config: Path, value: Any) -> Any:
    """A path as seen from the config file's folder, so that cron finds it too."""
    return config.parent / Path(value).expanduser() if isinstance(value, str) else value


def _parse(path: Path) -> dict[str, Any]:
    try:
        raw = path.read_bytes()
        wide = raw.startswith((b"\xff\xfe", b"\xfe\xff"))
        return tomllib.loads(raw.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise SettingError(f"Cannot read {path}: {error.strerror}. Check --config.") from None
    except UnicodeDecodeError:
        raise SettingError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise SettingError(
            f'{path} is not valid TOML: {error}. Write each line like capacity = "0.28%".'
        ) from None


def _known_keys(table: Mapping[str, Any], known: set[str], place: str) -> dict[str, Any]:
    known = (known | OUTPUT_KEYS) - {"config"}
    found = {}
    for key, value in table.items():
        name = key.replace("-", "_") + "_" * keyword.iskeyword(key)
        if name not in known:
            raise SettingError(f"{place}: there is no option '{key}'.{did_you_mean(name, known)}")
        if name in found:
            raise SettingError(f"{place}: '{key}' is given in two spellings. Keep one.")
        found[name] = value
    return found
