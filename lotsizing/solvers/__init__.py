"""Finding a cheapest plan. Read `solving` first: it holds `solve`.

wagner_whitin   one facility, no capacity: produce only when the stock has run out (lesson 04)
florian_klein   one facility: a shortest path over the regeneration points (lesson 04)
baker           one facility: a tree search backwards from the last lot (lesson 04)
recursion       one facility, fastest with a capacity: over the `levels` of production so far
milp/           the mixed-integer model, for networks
diagnosis       why there is no plan
mending         the changes that would allow one
solution        what `solve` returns
rules_of_thumb  lot-for-lot, EOQ, Silver-Meal and the like, which prove nothing
fastest         which method "auto" takes, and why
needs           what each method needs of a problem
branches        the construction's tree, counted so that it can be read a branch at a time
editing         a schedule that is changed by hand
gaps            the best of D¹ against the optimum

`sensitivity`, `worth` and `race` ask questions by solving many times.
"""

from .baker import baker_tree
from .diagnosis import diagnose
from .florian_klein import florian_klein_graph
from .solution import Solution
from .solving import relaxation_bound, solve

__all__ = ["Solution", "baker_tree", "diagnose", "florian_klein_graph", "relaxation_bound", "solve"]
