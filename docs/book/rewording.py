"""Sentences that are true only in a running notebook, and what the book says instead."""

import re

LAB = (
    "The lab needs a running notebook, so **this lesson cannot be done on this page**. Below are"
    " the plan that the lab shows when it first opens, and the steps to follow in the notebook."
)
REWORDED = {
    # Running the notebook
    r"\n+> \*\*To make the pictures live.*": "",
    r" Choose Run ▸ Run All Cells[^.]*\.": "",
    r"\n- The last cell of each lesson is closed.*": "",
    r" Run All runs our solution[^.]*\.": "",
    r"Put your answer in place of `None`, and (press Shift\+Enter|run the cell)": (
        "In the notebook, you can have your answer checked"
    ),
    r"Change the seed, and run the cell again": "In the notebook, try another seed",
    r"Our solution is under a closed heading: the button \*cells hidden\* opens it": (
        "Our solution is folded away under each exercise"
    ),
    r"\*\*Run the next cell\*\*[^.]*\.": LAB,
    r"\n+To see the lab and the steps.*": "",
    r"times five methods on your own computer, which takes several seconds": (
        "timed five methods on the computer that built this book"
    ),
    r"solves this model each time you move a slider": "shows the optimum of this model",
    r"At every change, this explorer builds \$D\^1\$ again and solves the problem again\.": (
        "For each capacity, this explorer compares the best of $D^1$ with the optimum."
    ),
    # Each question has its own controls, and starts afresh
    r"Press \*\*Reset\*\*\. ": "",
    r"Press \*\*Reset\*\*, and allow": "Allow",
    r"Press \*\*Reset\*\*, and make": "Make",
    r"Go to the last step\. Then lower": "Lower",
    r"Make the corner \(5, 0, 7, 0, 7, 0\), and then": "Take the corner (5, 0, 7, 0, 7, 0), and",
    r" The sliders belong to Bikes\.": "",
    r"again, with a slider for each holding cost\. The last line under": (
        "again, with other holding costs. The last line above"
    ),
    r"The text under the picture": "The text above the picture",
    r"The bars on the right are the costs": "Each row also gives its cost",
    r"Try 2000 nodes": "In the notebook, try 2000 nodes",
    r"\*\*Show me\*\* draws it": "**Show me**, under question 2, draws it",
    r"Each press of \*\*Next\*\*": "Under question 1, each press of **Next**",
    # Nothing is dragged or clicked
    r"Drag it up or down\. The bar of the last week is grey, and you cannot drag it:": (
        "The bar of the last week is grey:"
    ),
    r" Drag any bar to change a lot\.": "",
    r"The diamond is a plan of your own: drag it, .* to move the diamond there": (
        "In question 4, a slider moves the diamond to some plans that are not corners"
    ),
    r"Now you can drag every lot\. The total [^.]*\.": "Now you can change the schedule.",
    r" Click on a node to go there, or on an arc to see its lots\.": "",
    r", or click on a node": "",
    r"\n+(The table above the picture has the shop's data|Drag a blue number).*": "",
    r" Drag the bar of week 1 or[^.]*\.": "",
    r" You can drag those too.*": "",
    r"Click on a row to open .* click on it and type\.": (
        "Press **Next** to go through the construction in order."
    ),
    r" Click on a cell to see its two plans.*": (
        " The slider chooses a cell, and shows its two plans."
    ),
    r"For the rows, choose the holding cost of F1": "Now the rows have the holding cost of F1",
    r"the demand: drag them": "the demand",
    r"Drag the demand of week 6 up": "Raise the demand of week 6",
    r"Drag the demand of week 4 down": "Lower the demand of week 4",
    r" You can drag the diamond to try any plan\.": "",
}


def for_the_book(text: str) -> str:
    for pattern, instead in REWORDED.items():
        text = re.sub(pattern, instead, text)
    return text
