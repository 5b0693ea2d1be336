"""The methods, one to a file. `solve` chooses among them."""

from .baker import baker_tree
from .choice import relaxation_bound, solve
from .florian_klein import florian_klein_graph
from .solution import Solution

__all__ = ["Solution", "baker_tree", "florian_klein_graph", "relaxation_bound", "solve"]
