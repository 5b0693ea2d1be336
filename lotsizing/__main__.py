"""`python -m lotsizing` is the `lotsizing` command."""

from .course.cli import run_and_exit

if __name__ == "__main__":
    run_and_exit()
