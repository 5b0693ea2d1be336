"""Numbers and tables as a reader sees them, in a notebook or in a terminal."""

import html
import math
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Real

ROWS_SHOWN = 20  # of a set
# Our symbols, for a console or a file that lacks them.
STAND_INS = {"→": "->", "∞": "inf", "✓": "[ok]", "✗": "[x]", "α": "alpha", "λ": "lambda"}
STAND_INS |= {"−": "-", "–": "-", "≥": ">=", "≤": "<=", "≈": "~", "×": "x", "“": '"', "”": '"'}


def number(value: float) -> str:
    """A number without floating-point noise.

    >>> number(0.1 + 0.2), number(1600402), number(float("inf"))
    ('0.3', '1600402', '∞')
    """
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 0 < abs(value) < 1e-3:
        return f"{float(value):.3g}"
    return f"{float(value) + 0.0:.4f}".rstrip("0").rstrip(".")


def money(value: float) -> str:
    """A cost to the nearest hundredth, or to three figures if it is smaller than that.

    >>> money(358152.859), money(616.5), money(0.00123456)
    ('358152.86', '616.5', '0.00123')
    """
    return number(round(value, 2)) if abs(value) >= 1 else f"{value + 0.0:.3g}"


def digits(value: float) -> str:
    """A number with every digit kept, so that it reads back the same."""
    return repr(float(value)).removesuffix(".0")


def pluralize(amount: float, noun: str) -> str:
    """'1 unit', '3 units'."""
    return f"{number(amount)} {noun}{'' if amount == 1 else 's'}"


def first_few(phrases: Sequence[str], most: int = 3) -> str:
    """A list that is cut short between its phrases, never inside one.

    >>> first_few(["a", "b", "c", "d"], 2)
    'a; b; and 2 more'
    """
    if len(phrases) > most:
        phrases = [*phrases[:most], f"and {len(phrases) - most} more"]
    return "; ".join(phrases)


def and_more(size: int) -> list[str]:
    """The note under a table that shows only the first members of a set."""
    return [f"… and {size - ROWS_SHOWN:,} more"] if size > ROWS_SHOWN else []


def vector(rows: Iterable[Iterable[float]]) -> str:
    """Schedules in the paper's notation.

    >>> vector([[2, 3], [1, 4.5]])
    '(2, 3 / 1, 4.5)'
    """
    return "(" + " / ".join(", ".join(map(number, row)) for row in rows) + ")"


def superscript(level: int) -> str:
    """The 3 of D³."""
    return str(level).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def subscript(period: int) -> str:
    """The 2 of X₂."""
    return str(period).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def printable(text: str) -> str:
    """Text that `print` can write, even where the output has a code page such as Windows-1252."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def fits(words: str) -> bool:
        return words.encode(encoding, "ignore").decode(encoding) == words

    def stand_in(letter: str) -> str:
        if fits(letter):
            return letter
        plain = STAND_INS.get(letter) or unicodedata.normalize("NFKC", letter)  # D⁴ becomes D4
        return plain.encode(encoding, "backslashreplace").decode(encoding)

    return text if fits(text) else "".join(map(stand_in, text))


def escape(text: str) -> str:
    """Text made safe for HTML. The spans keep MathJax from pairing up its delimiters."""
    return html.escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


class Table:
    """Rows under a header: HTML in Jupyter, aligned text elsewhere. Cells are never markup.

    >>> Table(["plan", "cost"], [["early", 10], ["late", 7.5]])
    plan   cost
    early    10
    late    7.5
    """

    def __init__(
        self,
        header: Sequence[object],
        rows: Iterable[Sequence[object]],
        title: str = "",
        notes: Sequence[str] = (),
    ):
        self.header = list(header)
        self.rows = [list(row) for row in rows]
        self.title = title
        self.notes = list(notes)

    def _cells(self) -> list[list[tuple[str, bool]]]:
        """Each cell's text, and whether its column holds numbers and so aligns right."""
        numeric = [any(map(_is_number, column[1:])) for column in zip(self.header, *self.rows)]
        return [list(zip(map(_text, row), numeric)) for row in [self.header, *self.rows]]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(len(text) for text, _ in column) for column in zip(*cells)]
        lines = [
            "  ".join(t.rjust(w) if right else t.ljust(w) for (t, right), w in zip(row, widths))
            for row in cells
        ]
        lines = [line.rstrip() for line in [self.title, *lines, *self.notes] if line]
        return printable("\n".join(lines))

    def _repr_html_(self) -> str:
        def row(cells: list[tuple[str, bool]], tag: str) -> str:
            return "".join(
                f'<{tag} style="text-align:{"right" if right else "left"};padding:2px 9px">'
                f"{escape(text)}</{tag}>"
                for text, right in cells
            )

        head, *body = self._cells()
        title = f"<div><b>{escape(self.title)}</b></div>" if self.title else ""
        return (
            f'{title}<table style="margin:2px 0"><thead><tr>{row(head, "th")}</tr></thead><tbody>'
            + "".join(f"<tr>{row(cells, 'td')}</tr>" for cells in body)
            + "</tbody></table>"
            + "".join(f"<div>{escape(note)}</div>" for note in self.notes)
        )


class Shown:
    """Something that shows itself as the table that its `_table` method builds."""

    def _table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def _is_number(cell: object) -> bool:
    return isinstance(cell, Real) and not isinstance(cell, bool)


def _text(cell: object) -> str:
    return number(float(cell)) if isinstance(cell, Real) and _is_number(cell) else str(cell)
