"""What makes large sets quick. You can skip this folder: the lessons need none of its ideas.

schedules           D[r] over a long horizon, by dynamic programming
construction        the size and the cheapest plan of Dᵇ, without listing its plans
double_description  D, by cutting a polyhedron with one constraint at a time

The first two give the same answers as the plain files of the same names, and
`tests/sets/test_plain_and_fast.py` checks that. The third is our only way to list D: the paper has
none, because it takes D to be D¹.
"""
