"""What the helper needs, and a student need not read. Nothing here imports the helper.

errors              the three ways in which the package says no
checks              reading one input value
fields              reading every field of a facility or a resource
concavity           testing a user's cost function
schema              the dictionary that a problem file holds
display             numbers and tables as a reader sees them
progress            a line of progress, and time limits
exact               quantities without rounding
counted             a problem's quantities as whole numbers
fast_schedules      D[r] over a long horizon, by dynamic programming
fast_construction   the size and the cheapest plan of Dᵇ, without listing its plans
double_description  the corners of a polytope, for D

The two fast files give the same answers as `schedules.py` and `construction.py`, and
`tests/core/test_plain_and_fast.py` checks that.
"""
