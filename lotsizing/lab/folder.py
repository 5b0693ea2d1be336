"""The folder that keeps the user's scenarios: an ordinary problem file for each.

Another lab may use the same folder. So a file is replaced only under a lock, and only if it still
has what this lab last saw in it.
"""

import errno
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from .._internal.display import first_few
from .._internal.errors import ProblemError
from .._internal.progress import IN_BROWSER
from ..files.remarks import WARNING
from ..files.saving import FileName, rename, save
from ..problem import Problem
from ..tables.loading import load
from .history import History, Slot, folded
from .scenario import Scenario, fitting
from .settings import DAMAGED, Settings

LOCK, BIN = ".lab-lock", "deleted"
LOCK_SECONDS = 3  # to wait for another lab to finish saving
# What some system refuses in a file's name, or reads as a path, a hidden file or a device.
UNSAFE = re.compile(
    r'[/\\:*?"<>|]|%(?=[0-9a-f]{2})|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$)).', re.IGNORECASE
)


def file_of(name: str) -> str:
    """The file for a scenario. `name_of` reads the name back.

    >>> file_of("Plan B, +20%"), file_of("../up"), name_of("%2E.%2Fup.json")
    ('Plan B, +20%.json', '%2E.%2Fup.json', '../up')
    """
    return UNSAFE.sub(lambda unsafe: f"%{ord(unsafe[0]):02X}", name) + ".json"


def name_of(file: str) -> str:
    stem = file.removesuffix(".json")
    return unquote(stem) if file_of(unquote(stem)) == file else stem


class FileState(NamedTuple):
    """A file as it was last read: its `_stamp`, and its problem or why it has none."""

    stamp: Any = None
    content: Problem | str = ""


class Folder:
    """Keeps a history's scenarios."""

    def __init__(self, path: FileName, history: History):
        if not isinstance(path, str | os.PathLike) or not os.fspath(path):
            raise ProblemError(f'keep must name a folder, as in keep="my-scenarios", not {path!r}')
        self.path, self._history = Path(os.path.expanduser(path)).absolute(), history
        self._read: dict[str, FileState] = {}
        self._troubles: list[str] = []

    @property
    def warnings(self) -> list[str]:
        """What is wrong now."""
        damaged = [why for _, why in self._read.values() if isinstance(why, str)]
        lines = [f"Could not read, and left alone: {first_few(damaged)}"] if damaged else []
        return [WARNING + line for line in dict.fromkeys([*self._troubles, *lines])]

    @property
    def is_behind(self) -> bool:
        return any(slot.is_unsaved for slot in self._history.slots)

    def sync(self) -> list[str]:
        """Take in what has changed on disk, and save what has changed here. Returns any news."""
        slots, self._troubles, news = self._history.slots, [], []
        try:
            if not self.is_behind:
                news += self._take_in()
            if self.is_behind:  # perhaps only now, because a file of ours was damaged
                with self._locked():
                    news += self._take_in()
                    unsaved = [slot for slot in slots if slot.is_unsaved]
                    unsaved.sort(key=lambda slot: not slot.file)  # old files free their names first
                    for slot in unsaved:
                        news += self._save(slot)
        except (OSError, sqlite3.Error) as error:
            self._not_saved(error)
        return news

    def recall(self, start: str) -> dict[str, Any]:
        """Where the user last was, in a lab that was started with this problem."""
        return self._settings().places.get(start, {})

    def remember(self, start: str, place: dict[str, Any]) -> None:
        """Save where the user is, unless no lab has saved anything here yet."""
        try:
            if self._settings().exists:
                with self._locked():
                    settings = self._settings()
                    settings.places[start] = place
                    settings.save()
        except (OSError, sqlite3.Error) as error:
            if not self._troubles:
                self._not_saved(error)

    def last_saved(self) -> Slot | None:
        """The scenario whose file is the newest."""
        saved = [slot for slot in self._history.slots if slot.file in self._read]
        return max(saved, key=lambda slot: self._read[slot.file].stamp, default=None)

    def _not_saved(self, error: Exception) -> None:
        cause = getattr(error, "strerror", None) or str(error)
        if isinstance(error, sqlite3.Error):
            cause = f"the hidden file {LOCK} cannot be locked ({cause})"
        self._troubles.append(
            f"Not saved in {self.path.name}: {cause}. The lab tries again at each change. "
            "Until then, you can download the scenario under Files."
        )

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """SQLite's lock works on every system, and a crash releases it. It stores nothing."""
        self.path.mkdir(parents=True, exist_ok=True)
        if IN_BROWSER:  # its drive has no locks, and SQLite fails on it
            yield
            return
        (self.path / LOCK).touch()
        with closing(sqlite3.connect(self.path / LOCK, timeout=LOCK_SECONDS)) as lock:
            lock.execute("PRAGMA journal_mode=OFF")
            lock.execute("BEGIN EXCLUSIVE")
            yield

    # Reading.

    def _take_in(self) -> list[str]:
        history, news = self._history, []
        self._look()
        settings = self._settings()
        found = {
            file: Scenario(name_of(file), problem, file in settings.whole_units)
            for file, (_, problem) in self._read.items()
            if isinstance(problem, Problem)
        }
        history.unusable = [name_of(file) for file in self._read if file not in found]
        for slot in history.slots:
            if slot.saved and (line := self._reconcile(slot, found.get(slot.file), settings)):
                news.append(line)
        ours = {slot.file for slot in history.slots}
        history.slots += [
            Slot(s, file=file, saved=s) for file, s in found.items() if file not in ours
        ]
        return [WARNING + line for line in news]

    def _reconcile(self, slot: Slot, theirs: Scenario | None, settings: Settings) -> str:
        """Deal with what someone else has done to a slot's file. Returns what to tell the user."""
        assert slot.saved is not None
        name, is_gone = slot.saved.name, slot.file not in self._read
        is_open = slot is self._history.open
        if theirs and theirs.problem == slot.saved.problem:
            whole = theirs.whole_units
            if whole == slot.saved.whole_units or not settings.exists or settings.is_damaged:
                return ""
            slot.saved = slot.saved._replace(whole_units=whole)
            slot.scenario = slot.scenario and slot.scenario._replace(whole_units=whole)
            news = f"Another lab has turned whole units {'on' if whole else 'off'}."
            return news if is_open else ""
        # A file that is deleted from a folder was meant to go. A whole folder may just be lost.
        if not slot.is_unsaved and (theirs or (is_gone and settings.exists)):
            self._history.adopt(slot, theirs)
            slot.file = "" if is_gone else slot.file
            news = f"“{name}” was {'deleted' if is_gone else 'changed'} elsewhere."
            return news if is_open else ""
        slot.file, slot.saved = "", None  # our version now needs a file of its own
        if slot.scenario is None:
            return "" if is_gone else f"“{name}” was changed elsewhere, so it was not deleted."
        return f"“{name}” was renamed or deleted elsewhere, and is saved again." if is_gone else ""

    def _look(self) -> None:
        """Read each file that is new, or has changed."""
        paths = sorted(self.path.glob("[!.]*.json"))
        self._read = {path.name: self._read.get(path.name, FileState()) for path in paths}
        for path in paths:
            stamp = None
            try:
                stamp = _stamp(path)
                if stamp != self._read[path.name].stamp:
                    problem = fitting(load(path, on_note=lambda _: None))
                    self._read[path.name] = FileState(stamp, problem)
            except OSError as error:
                self._read[path.name] = FileState(None, f"{path.name}: {error.strerror}")
            except ProblemError as error:
                self._read[path.name] = FileState(stamp, f"{path.name}: {error.cause or error}")

    def _settings(self) -> Settings:
        settings = Settings(self.path)
        if settings.is_damaged:
            self._troubles.append(DAMAGED)
        return settings

    # Writing.

    def _save(self, slot: Slot) -> list[str]:
        scenario, old_file = slot.scenario, slot.file
        news: list[str] = []
        try:
            if scenario is None:
                self._remove(slot)
            elif not slot.saved or slot.saved.name != scenario.name:
                scenario, news = self._move(slot, scenario)
            if scenario and not (slot.saved and slot.saved.problem == scenario.problem):
                self._write(slot, scenario)
            settings = self._settings()
            settings.whole_units -= {old_file, slot.file}
            if scenario and scenario.whole_units:
                settings.whole_units.add(slot.file)
            settings.save()
            slot.saved = scenario
        except (OSError, ProblemError) as error:
            self._not_saved(error)
        return news

    def _remove(self, slot: Slot) -> None:
        """A file is never erased: it goes into a bin, since Undo does not outlast the kernel."""
        path = self.path / slot.file
        (self.path / BIN).mkdir(exist_ok=True)
        numbered = (self.path / BIN / f"{path.stem} {k}.json" for k in count(1))
        rename(path, next(each for each in numbered if not each.exists()))
        slot.file = ""

    def _move(self, slot: Slot, scenario: Scenario) -> tuple[Scenario, list[str]]:
        """Give a new or renamed scenario a name that no other file has."""
        wanted, name = scenario.name, self._history.free_name(scenario.name, slot)
        slot.scenario = scenario = scenario._replace(name=name)
        target = self.path / file_of(name)
        if target.exists() and folded(target.name) != folded(slot.file):  # its removal has failed
            raise FileExistsError(errno.EEXIST, f"{target.name} is in the way")
        if slot.saved:
            rename(self.path / slot.file, target)
            slot.file, slot.saved = file_of(name), slot.saved._replace(name=name)
        clash = (
            f"{WARNING}Another lab or program has written “{wanted}”. Nothing was overwritten: "
            f"your version is now called “{name}”."
        )
        return scenario, [clash] if name != wanted else []

    def _write(self, slot: Slot, scenario: Scenario) -> None:
        path = self.path / (slot.file or file_of(scenario.name))
        save(scenario.problem, path)
        slot.file, slot.saved = path.name, scenario._replace(whole_units=False)
        self._read[path.name] = FileState(_stamp(path), scenario.problem)


def _stamp(path: Path) -> tuple[int, int, int]:
    """What changes whenever a file is written."""
    status = path.stat()
    return status.st_mtime_ns, status.st_size, status.st_ino
