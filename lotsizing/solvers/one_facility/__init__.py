"""Exact methods for a single facility, one to a file. Lesson 04 works through the first three.

wagner_whitin  no capacity: produce only when the stock has run out
florian_klein  a shortest path over the regeneration points
baker          a tree search backwards from the last lot
recursion      over cumulative production; the fastest where there is a capacity
levels         the quantities that the recursion looks at
"""
