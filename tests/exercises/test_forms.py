"""A right answer is right in any natural form, and a wrong one stays wrong in each."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import lotsizing as ls
from lotsizing.exercises import check, practice
from lotsizing.exercises.checking import RULES
from lotsizing.exercises.notation import readings

PAPER, SHORT = ls.examples.paper_example(), ls.examples.bicycle_factory_in_three_weeks()
WHOLE = {"F3": [5, 4, 3], "f1": "13, 13, 13", "F2": {1: 6, 2: 6, 3: 6}}
RIGHT = {
    "1.1": [
        "14, 3, 20, 3,",
        "14，3，20，3",
        np.array([[14], [3], [20], [3]]),
        {1: 14, 2: 3, 3: 20, 4: 3}.values(),
        {1: 14, 2: 3, 3: 20, 4: 3},
        {"Tubes": [14, 3, 20, 3]},
        "Y = (14, 3, 20, 3)",
    ],
    "1.3": ["4 frames", [4], np.int64(4), "8/2", "4,0"],
    "2.1": [
        {"a": 1, "b": 0, "c": "yes", "d": "no"},
        {"a": True, "b": False, "c": True, "d": False},
        "a; c",
        {"a", "c"},
    ],
    "2.2": ["B01", "B_{01}", "B₀₁", "01", [0, 1], "k = (0, 1)", "B010 or B011", ["010", "011"]],
    "2.3": ["(3, 10/3, 11/3)", "3; 4,5; 2,5", [(3, 5, 2), (5, 2, 3)]],
    "2.4": ["2,5", "5/2", "5 / 2", "2 1/2", "2½", Fraction(5, 2), Decimal("2.5"), [3, 4]],
    "3.1": ["weeks 2, 4, 5 and 6", "2,4,5,6"],
    "3.3": ["2 3 4; 2 5 2; 5 0 4; 5 4 0; 4 5 0"],
    "4.2": [
        "week 1: 210, week 3: 150",
        "{1: 210, 3: 150}",
        {"1. Woche": 210, "3. Woche": 150},
        {1: 210, 3: 150},
        {"week 3": 150, "week 1": 210},
        {0: 210, 2: 150},
    ],
    "4.1": ["L(0,3) = 186", np.array(186)],
    "4b.7": ["week 4", "v = 4"],
    "5.3": ["(5, 0, 4) or (7, 0, 2)", ls.partial_dominant_set(SHORT, 2).dead_ends()],
    "6.1": ["F1 = 27, F2 = 12, F3 = 0", "F1: 27, F2: 12, F3: 0", {"F2": 12, "F1": 27, "F3": 0}],
    "6.2": [
        WHOLE,
        "F3: (5, 4, 3); F1: (13, 13, 13); F2: (6, 6, 6)",
        ls.solve(PAPER, whole_units=True),
        "13,13,13/6,6,6/5,4,3",
        "(13, 13, 13) / (6, 6, 6) / (5, 4, 3)",
        [WHOLE, "(11, 14, 14 / 5, 7, 6 / 4, 4, 4)"],
    ],
    "7.5": ["(4, 9/2, 7/2)", "(4; 4,5; 3,5)", "4 4,5 3,5", "(4, 4,5, 3,5)", ["4", "4,5", "3½"]],
    "7.6": ["6 partial lots, 6 sequences", {"sequences": 6, "partial lots": 6}],
    "8.1": ["2^11", "2.048", "2,048", "2 048"],
    "8.4": [[5, 9, 8], [[5, 9, 8], [6, 9, 8]]],
    "8.9": ["(2,)", "S = {2}", 2],
    "8.10": ["9, −3, −12"],
    "11.6": ["at least 30"],
    "E.2": ["4 6 8\n2 2 5"],
    "E.6": ["(4; 6,2; 7,8 / 2; 3,1; 3,9)"],
    "E.8": ["≈ 9.05", "9,05", "190/21", "9,048"],
    "E.11": [[(6, 0, 3), (3, 6, 0)]],
}
WRONG = [
    ("1.3", [3, 4], "one number"),
    ("2.2", "B10", "period 1"),
    ("2.2", "10", "period 1"),
    ("2.2", 10, "in quotation marks"),
    ("2.2", "B01 or B00", "period 2"),
    ("2.4", "1,5", "strictly cheaper"),
    ("2.4", "3/2", "strictly cheaper"),
    ("2.4", "3/4", "strictly cheaper"),
    ("2.4", "1/0", "cannot read"),
    ("8.9", {1: 2}, "the periods themselves"),
    ("4.1", 185, "too low"),
    ("4.2", {1: 210, "week 1": 150}, "one key"),
    ("4.2", {1: 210, 5: 150}, "4 lots"),
    ("5.3", [(5, 0, 4), (2, 7, 0)], "Your answer 2 is wrong: it is in D³"),
    ("6.2", {"F1": [13] * 3, "F2": [6] * 3}, "F1, F2, F3"),
    ("7.5", "(4; 3,5; 4,5)", "F1 is asked for 12"),
    ("7.1", 3.99, "not enough"),
    ("7.1", 4.1, "but so is 4"),
    ("10.1", 21, "the rise in the cost"),
    ("E.2", "(2, 2, 5 / 4, 6, 8)", "wrong order"),
    *(("2.4", text, "strictly cheaper") for text in ("1.999", "1,500", "2.000")),
    ("4.1", "0.186", "too low"),
    ("E.8", 10, "too high"),
    ("E.2", "four six eight", "cannot read"),
    ("E.12", {"week 0": 0, "week 1": 9}, "no period 0"),
    ("2.4", "1 1/2", "then (3, 7, 0) costs 76.5"),
    ("11.6", "500-470", "without quotation marks"),
    # rounding
    ("6.1", [27, 12, 0.01], "rounding"),
    ("7.5", [4, 4.49, 3.51], "rounding"),
    *(("E.8", near, "rounding") for near in (9, 9.04, 9.06, 9.1, "9,04")),
    ("8.3", 12.01, "rounding"),
    ("7.5", [4, 5, 3], "rounding"),
    ("2.3", [3, 3.33, 3.66], "rounding"),
    ("1.6", lambda X, r, stock: stock + np.cumsum(np.subtract(X, r)) + 0.01, "rounding"),
    # a cost for a plan, and a plan for a cost
    ("4.2", 1380, "1380 is the right cost, but the exercise asks for the plan"),
    ("4.2", "1,380", "1380 is the right cost"),
    ("4.2", [1380], "the right cost"),
    ("4.2", "1400", "such as a cost"),
    ("4b.5", 106, "the right cost"),
    ("6.2", 621, "each of the 3 facilities"),
    ("E.5", 34, "the right cost"),
    ("E.6", 32, "such as a cost"),
    ("E.11", 24, "the right cost"),
    ("3.3", 5, "a list of the schedules"),
    ("E.1", "(8, 4, 6 / 4, 2, 3)", "one number"),
]


@pytest.mark.parametrize("exercise, answer", [(k, a) for k, each in RIGHT.items() for a in each])
def test_a_natural_form_is_accepted(exercise, answer):
    assert check(exercise, answer).right


@pytest.mark.parametrize("exercise, answer, reason", WRONG)
def test_a_wrong_answer_is_told_its_own_fault(exercise, answer, reason):
    feedback = check(exercise, answer)
    assert feedback.right is False and reason in feedback.message


def test_several_arguments_are_a_list():
    assert check("7.6", 6, 6) and not check("7.6", 6, 7)


def test_a_practice_sheet_reads_the_same_forms():
    sheet = practice(1)
    best = ls.partial_dominant_set(sheet.problem).best()
    assert sheet.check({"Assembly": best.production[1], "Parts": best.production[0]})
    assert "the right cost" in sheet.check(best.cost).message


def test_no_text_raises():
    rng, pieces = (
        random.Random(0),
        [*"0139 ,.;/()[]{}-=:^½B\n", "9" * 400, "and", "١", "²", "1e999"],
    )
    for _ in range(1500):
        text = "".join(rng.choices(pieces, k=rng.randint(0, 7)))
        answer = rng.choice([text, [text, text], {text: text}])
        assert check(rng.choice(list(RULES)), answer).message


WAYS_OF_WRITING = [
    ("{:g}".format, ", ", " / "),
    ("{:g}".format, ",", "/"),
    ("{:g}".format, " ", "; "),
    ("{:g}".format, " ", "\n"),
    (lambda x: f"{x:g}".replace(".", ",").replace("-", "−"), "; ", " / "),
    (lambda x: str(Fraction(x)), ", ", " / "),
    (lambda x: f"{x:g}".replace(".5", "½"), ", ", ") / ("),
    (lambda x: f"{x:g}".replace(".5", " 1/2"), ", ", " / "),
]


@pytest.mark.parametrize("numeral, between_lots, between_rows", WAYS_OF_WRITING)
def test_a_written_plan_reads_back(numeral, between_lots, between_rows):
    rng = random.Random(0)
    for _ in range(100):
        periods = rng.randint(2, 4)
        plan = [[rng.randint(-9, 40) / 2 for _ in range(periods)] for _ in range(rng.randint(2, 3))]
        text = between_rows.join(between_lots.join(map(numeral, row)) for row in plan)
        assert plan in readings(f"({text})"), text


@pytest.mark.parametrize("text", ["(1, 2", "1, 2)", "(" * 4000, "1 + 2", "9" * 400, "1/0", "and"])
def test_a_text_that_is_not_numbers_stays_a_text(text):
    assert readings(text) == [text]
