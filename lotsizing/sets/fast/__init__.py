"""What makes large sets quick. You can skip this folder: it gives no answer of its own.

schedules           D[r] over a long horizon, by dynamic programming
construction        the size and the cheapest plan of Dᵇ, without listing its plans
double_description  D, by cutting a polyhedron with one constraint at a time

`tests/sets/test_plain_and_fast.py` holds the first two to the answers of the plain versions.
"""
