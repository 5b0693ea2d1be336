"""Following the advice of a refusal or a warning must change the outcome."""

import shlex

import pytest
from helpers.factories import as_files, read, seeded

import lotsizing as ls
from lotsizing.course import cli
from lotsizing.files.remarks import Choice
from lotsizing.tables.reading import Reading

JUNK = [None, "", "n/a", "20%", -3, "Total", "Demand", "item", 1.5, "Week 9", "01/02/03", "3 days"]
HEADINGS = ["Wert", "Qty", "Demand", "Lead time (days)", "On hand", "Date", "Parent", None]


def damage(rng, rows):
    """The rows, after one slip of the kind that people make."""
    rows = [list(row) for row in rows]
    top = next((k for k, row in enumerate(rows) if len(row) > 1), 0)
    body, width = rows[top:], len(rows[top])
    row, column = rng.choice(body), rng.randrange(max(width, 1))
    row += [None] * (column + 1 - len(row))
    match rng.choice(["cell", "heading", "headless", "row", "column", "cut", "foreign", "turn"]):
        case "cell":
            row[column] = rng.choice(JUNK)
        case "heading":
            body[0][column : column + 1] = [rng.choice(HEADINGS)]
        case "headless":
            body = body[1:] or body
        case "row":
            body.insert(rng.randint(1, len(body)), list(row))
        case "column":
            body = [[*line, *line[column : column + 1]] for line in body]
        case "cut":
            body = [line[:column] + line[column + 1 :] for line in body]
        case "foreign":
            body[0] = [f"Kolumna {chr(ord('q') + k % 10) * (1 + k // 10)}" for k in range(width)]
        case "turn":
            body = [list(line) for line in zip(*body)] or body
    return rows[:top] + body


def outcome(files, given):
    """The problem or None, what was said, and the choices that were offered."""
    reading = Reading(files, None)
    try:
        problem = reading.problem(**given)
    except ls.ProblemError as error:
        assert error.cause in str(error) and error.cell in str(error)
        return None, (error.source, error.cell, error.cause), error.choices
    warnings = [note for note in reading.notes if note.is_warning]
    choices = [choice for note in warnings for choice in note.choices]
    return problem, [note.text for note in warnings], choices


def following(given, choice):
    if choice.argument == "columns":
        return given | {"columns": given.get("columns", {}) | {choice.key: choice.value}}
    return given | {choice.argument: choice.value}


def follow_all_advice(seed):
    """Follow every choice one step, and one of them further. Return how many there were."""
    rng, _, three = seeded(seed)
    three = rng.choice([three, three, three[2:], three[1:]])
    for _ in range(rng.randint(1, 3)):
        k = rng.randrange(len(three))
        three[k] = damage(rng, three[k])
    files, given, count = as_files(rng, three), {}, 0
    for _ in range(4):
        *before, choices = outcome(files, given)
        for choice in choices:
            *after, _ = outcome(files, following(given, choice))
            assert after != before, (seed, given, choice, before[1])
            assert "columns:" not in str(after[1]), (seed, given, choice, after[1])
        if not choices:
            break
        given, count = following(given, rng.choice(choices)), count + len(choices)
    return count


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_advice_changes_the_outcome(first):
    assert sum(map(follow_all_advice, range(first, first + 100))) > 40


def test_a_refusal_carries_its_parts():
    with pytest.raises(ls.ProblemError) as caught:
        read("Week,Lamp|1,5|2,6", "item,Lead time (days)|Lamp,3")
    error = caught.value
    assert (error.source, error.cell, error.heading) == ("t2.csv", "B1", "Lead time (days)")
    assert [(c.argument, c.key, c.value) for c in error.choices] == [
        ("columns", "t2.csv:Lead time (days)", "lead time in days"),
        ("columns", "t2.csv:Lead time (days)", "ignore"),
    ]


def test_names_are_never_offered_as_the_demand():
    with pytest.raises(ls.ProblemError) as caught:
        read("date,item,a,price|2027-03-01,Lamp,4,9|2027-03-08,Lamp,7,8")
    assert {choice.key for choice in caught.value.choices} == {"a", "price"}


@pytest.mark.parametrize("heading", ["Ventas", 'Size 5" $x', "-a=b", "it's `odd`"])
def test_the_flag_that_the_command_offers_can_be_pasted(heading, tmp_path, capsys):
    quoted = heading.replace('"', '""')
    (path := tmp_path / "t.csv").write_text(f'Mes,"{quoted}",Tope\n1,7,20\n2,9,30')
    assert cli.main(["solve", str(path)]) == 1
    advice = cli.as_flag(Choice("", "columns", "demand", heading))
    assert advice in capsys.readouterr().err
    assert (
        cli.main(
            ["solve", str(path), "--json", "--method", "lot-for-lot", *shlex.split(advice)[1:]]
        )
        == 0
    )
    assert "[[7.0, 9.0]]" in capsys.readouterr().out
