"""What a problem file cannot say, in one hidden file of the lab's folder."""

import json
from pathlib import Path
from typing import Any

from ..files.saving import replace_file

DAMAGED = (
    "The hidden file .lab-settings is damaged, and is left alone. Until you delete it, the lab "
    "saves your problems, but not “whole units” or where you were."
)


class Settings:
    """The file as it is now. Change it and `save` it only under the folder's lock.

    `whole_units` has the files of the scenarios that are in whole units. `places` says where the
    user was, for each problem that a lab on this folder was started with.
    """

    def __init__(self, folder: Path):
        self._path = folder / ".lab-settings"
        self.whole_units: set[str] = set()
        self.places: dict[str, dict[str, Any]] = {}
        self.exists, self.is_damaged = True, False
        try:
            data = json.loads(self._path.read_bytes())
            places = {start: dict(place) for start, place in data["places"].items()}
            self.whole_units, self.places = set(map(str, data["whole units"])), places
        except (FileNotFoundError, NotADirectoryError):
            self.exists = False
        except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
            self.is_damaged = True
        self._as_read = self._content() if self.exists else b""

    def save(self) -> None:
        if not self.is_damaged and self._content() != self._as_read:
            replace_file(self._path, self._content())

    def _content(self) -> bytes:
        data = {"whole units": sorted(self.whole_units), "places": self.places}
        return json.dumps(data, indent=1).encode()
