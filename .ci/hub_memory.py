"""Print the memory table of docs/hub.md. `.ci/hub memory` installs the hub and runs this."""

import sys
import threading
from pathlib import Path

from hub_check import DECK, EXAMPLE, FIRST, LAB, save_a_scenario
from hub_site import COURSE, Student, run_all, serve

CASE = "11-a-case.ipynb"
WORK = {
    "Lesson 06": [EXAMPLE],
    "Deck 3": [DECK],
    "The what-if lab": [LAB],
    "Lesson 11": [CASE],
    "Lessons 06, 09 and 11": [EXAMPLE, LAB, CASE],
}


def peak(student: Student, names: list[str]) -> tuple[int, int]:
    """The most PSS and the most RSS while these notebooks run, one after another."""
    samples, done = [], threading.Event()

    def watch() -> None:
        while not done.wait(0.2):
            samples.append(student.memory())

    threading.Thread(target=watch, daemon=True).start()
    for name in names:
        (save_a_scenario if name == LAB else run_all)(student.open(name))
    done.set()
    return max(pss for pss, _ in samples), max(rss for _, rss in samples)


if __name__ == "__main__":
    with serve(Path(sys.argv[1])) as hub:
        for number, (title, names) in enumerate(WORK.items()):
            student = Student(hub, f"student{number}")
            student.sees(f"{COURSE}/{FIRST}")
            if number == 0:
                print("| Just logged in | {} | {} |".format(*student.memory()))
            print("| {} | {} | {} |".format(title, *peak(student, names)))
            student.stop_server()
