"""ENUMERATION: the paper's sets of corners. Lessons 02, 03, 05, 07 and 07b in code.

The paper's method is these three files. Read them first:

sequences     regeneration points and capacity-constrained sequences (Theorem 1)
schedules     D[r], the corners of one facility
construction  D^M → … → D¹, and its cheapest plan

`listing` hands those sets to the lessons, as `extreme_schedules` and `partial_dominant_set`.
The next files test the paper's claim that D¹ holds every corner, and repair it:

constraints   the model's constraints as rows of coefficients
basic_sets    the basic sets, and the test for a corner
dominant      D, every corner of the whole network
guarantees    when D¹ is enough
lending       Theorem 1(c) for a network: an equation for each sequence

They use `problem.counted`, which is the problem's quantities as whole numbers: all are multiplied
by its `scale`. Its `total[j]` is all that facility j must make; `inputs[j]` lists j's suppliers.

You can skip the folder `fast`. It counts D[r] and Dᵇ where plain listing would be slow (for one
facility, from 8 periods on), and does the geometry behind `dominant`.
"""
