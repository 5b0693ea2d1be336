"""What the headings of a sheet mean: what the user says, or else what their words say."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from .._internal import checks
from .._internal.errors import ProblemError
from ..facilities import BY_PERIOD
from ..files.cells import Cell, Sheet, readings, text_of
from ..files.remarks import Choice, short
from ..files.vocabulary import (
    FIELDS,
    LONGEST_HEADING,
    UNSUPPORTED,
    Names,
    exact_meaning,
    is_summary,
    meaning,
    squeezed,
)
from .dates import DATE_ROLES

SEARCHED_ROWS = 1000  # a table starts within these
WHOLE = "*"  # in place of a heading: the whole table
PERIODS = ("period", *DATE_ROLES)
ITEM_ROLES = ("facility", "parent", "component")  # of the columns that name items
STOCKS = ("stock", "projected stock", "initial_stock")
BILL_ROLES = ("parent", "component", "units", "level", "base quantity")
LEAD_TIMES = {"lead time in days": "days", "lead time in working days": "working days"}
ROLES = (*FIELDS, "orders", *LEAD_TIMES, *PERIODS, "facility", *BILL_ROLES, "ignore")
_FIELD_OF = {"orders": "demand"} | dict.fromkeys(LEAD_TIMES, "lead_time")
_ADDRESS = re.compile(r"[A-Z]{1,3}\d+")
_FIXED_ADDRESS = re.compile(r"\$[A-Z]{1,3}\$\d+")
_NOT_A_PERIOD = {*FIELDS, *UNSUPPORTED, "stock", "total", "remark", "ignore"} - {"demand"}

Columns = Mapping[str, str | None]


class Answer(NamedTuple):
    """One entry of `columns=`."""

    key: str
    role: str


class Meaning(NamedTuple):
    """A heading's role, and its facility if it names one, as 'Frames capacity' does."""

    role: str | None = None
    owner: str | None = None


class Headings:
    """The meanings on one sheet. `names` are the facilities that are known so far."""

    def __init__(self, sheet: Sheet):
        self.sheet = sheet
        self.names = Names()
        counts = Counter(chain.from_iterable(sheet.rows[:SEARCHED_ROWS]))
        self.texts = [text_of(value) for value in counts if value is not None]
        self._uses: Counter[str] = Counter()
        for value, count in counts.items():
            self._uses[squeezed(text_of(value))] += count
        self._letters_are_names = {"A", "B"} <= set(self.texts)  # then D is an item, not demand
        self._by_text: dict[str, Answer] = {}
        self._by_address: dict[str, Answer] = {}
        self.whole: str | None = None  # what the user says that the sheet's numbers are

    def accept(self, answer: Answer, heading: str, may_be_address: bool) -> bool:
        """Take the user's answer about a heading or an address, if it can be on this sheet."""
        if may_be_address and heading == WHOLE:
            if answer.role not in (*BY_PERIOD, "ignore"):
                raise ProblemError(f"columns: a whole table cannot be {answer.role!r}")
            self.whole = answer.role
        elif may_be_address and _FIXED_ADDRESS.fullmatch(heading):
            self._by_address[heading.replace("$", "")] = answer
        elif squeezed(heading) and squeezed(heading) in self._uses:
            self._by_text[squeezed(heading)] = answer
        elif may_be_address and _ADDRESS.fullmatch(heading):
            self._by_address[heading] = answer
        else:
            return False
        return True

    def chosen(self, cell: Cell) -> str | None:
        """The role that the user gave this heading."""
        if not self._by_address and not self._by_text:
            return None
        answer = self._by_address.get(cell.address) or self._by_text.get(squeezed(cell.text))
        return answer.role if answer else None

    def is_pointed_at(self, cell: Cell) -> bool:
        return cell.address in self._by_address

    def key(self, cell: Cell) -> str:
        """What names this heading, and no other, in `columns=`."""
        if self.is_pointed_at(cell):
            return self._by_address[cell.address].key
        word = squeezed(cell.text)
        is_typable = cell.text == short(cell.text) and cell.text.isprintable()
        if word and self._uses[word] == 1 and is_typable:
            key = cell.text
        elif cell.address.lower() in self._uses:  # there is an item called B1
            key = re.sub(r"(\D+)", r"$\1$", cell.address)
        else:
            key = cell.address
        return f"{self.sheet.name}:{key}" if self.sheet.name else key

    def choice(self, purpose: str, heading: Cell, role: str) -> Choice:
        return Choice(purpose, "columns", role, self.key(heading))

    def leave_out(self, heading: Cell, what: str = "it") -> Choice:
        return self.choice(f"To leave {what} out", heading, "ignore")

    def choice_for_all(self, purpose: str, role: str) -> Choice:
        key = f"{self.sheet.name}:{WHOLE}" if self.sheet.name else WHOLE
        return Choice(purpose, "columns", role, key)

    def role(self, cell: Cell) -> str | None:
        return self.meaning(cell).role

    def own_role(self, cell: Cell) -> str | None:
        """The role that a heading has by its words, whatever the user says."""
        return _with_facility(cell.text, self.names).role

    def meaning(self, cell: Cell) -> Meaning:
        """What the user has chosen for a heading, or else what its words say."""
        is_letter = len(cell.text) == 1 and self._letters_are_names
        own = Meaning() if is_letter else _with_facility(cell.text, self.names)
        if chosen := self.chosen(cell):
            owner = own.owner if own.owner in self.names else self.facility(cell)
            return Meaning(_FIELD_OF.get(chosen, chosen), owner)
        return own

    def facility(self, cell: Cell) -> str | None:
        """The known facility that a heading is the name of: 'Frames', or 'Frames (units)'."""
        text = cell.text[:LONGEST_HEADING]
        return self.names.find(text) or self.names.find(text.split("(")[0])

    def role_of_label(self, cell: Cell, is_item: bool = False) -> str | None:
        """What a row with this label gives, if it is no period and no item: "total", or a field."""
        role = self.role(cell) if self.chosen(cell) else _label_meaning(cell.text, is_item)
        return role if role in _NOT_A_PERIOD else None


def _label_meaning(text: str, is_item: bool) -> str | None:
    """A period may be called "K" or "H1", and an item "Max" or "Holding"."""
    if not is_item and is_summary(text):
        return "total"
    if len(text) < 3 or text[-1].isdigit() or any(map(str.isdigit, text[:3])):
        return None
    role = meaning(text)
    return role if role == "total" or not is_item else None


@lru_cache(maxsize=20_000)
def _with_facility(text: str, names: Names) -> Meaning:
    if len(text) > LONGEST_HEADING:
        return Meaning()
    unknown_owner = None
    for gap in re.finditer(r"[\s_:(-]+(?:(?:of|for|at)\s+)?", text):
        left, right = text[: gap.start()], text[gap.end() :]
        for words, rest in ((left, right.removesuffix(")")), (right, left)):
            role = exact_meaning(words)
            if role in (*FIELDS, "stock") and (name := names.find(rest)):
                return Meaning(role, name)
            if role == "demand" and "demand" in words.lower():
                unknown_owner = unknown_owner or rest.strip()
    is_letter = len(unknown_owner or "") == 1  # "Demand A" is not the Spanish "demanda"
    if unknown_owner and (is_letter or not meaning(text)):
        return Meaning("demand", unknown_owner)
    return Meaning(meaning(text))


def give_answers(columns: Columns, sheets: Sequence[Headings], is_one_file: bool) -> None:
    """Hand each entry of `columns=` to the sheets that it is about, or refuse it."""
    if not isinstance(columns, Mapping):
        raise ProblemError('columns must be a dictionary, such as {"Max output": "capacity"}')
    roles = {squeezed(role): role for role in ROLES}
    answers = []
    for key, given in columns.items():
        if (role := roles.get(squeezed(str(given or "ignore")))) is None:
            raise ProblemError(f"columns: {checks.unknown('meaning', given, ROLES)}")
        answers.append(Answer(str(key), role))
    prefixes = tuple(f"{each.sheet.name}:" for each in sheets if each.sheet.name)
    # An answer about one sheet comes last, so that it replaces one about all of them.
    for answer in sorted(answers, key=lambda answer: answer.key.startswith(prefixes)):
        accepted = [_hand_over(answer, each, is_one_file) for each in sheets]
        if any(accepted):
            continue
        if _ADDRESS.fullmatch(answer.key):
            example = f"{sheets[0].sheet.name}:{answer.key}"
            raise ProblemError(f"columns: say which file {answer.key} is in, as in {example!r}")
        texts = sorted(text for each in sheets for text in each.texts if not readings(text))
        raise ProblemError(f"columns: {checks.unknown('heading', answer.key, texts[:1000])}")


def _hand_over(answer: Answer, headings: Headings, is_one_file: bool) -> bool:
    prefix = f"{headings.sheet.name}:"
    if headings.sheet.name and answer.key.startswith(prefix):
        return headings.accept(answer, answer.key.removeprefix(prefix), may_be_address=True)
    return headings.accept(answer, answer.key, may_be_address=is_one_file)
