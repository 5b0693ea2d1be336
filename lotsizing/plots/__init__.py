"""The course's pictures. Data go in and a matplotlib Figure comes out; nothing is solved here.

The one exception is `plane`, which lists the corners that the polygon picture shows.

Each function takes `into=`, a Figure that it returned before, and then redraws that one.

A picture is described once, as a `scene` of `marks`. `figure` paints that with matplotlib, and
`svg` lists it for a live explorer. Where there is no matplotlib, as in a browser, a still is that
SVG too: see `picture`. Read `charts.curves` first: it is the simplest.
"""

from .charts import bars, curves, sketch
from .construction import construction_tree
from .flows import lending, orders
from .network import network
from .paths import shortest_path
from .plane import Plane
from .plans import compare, plan
from .polygons import polygon
from .regeneration import cumulative
from .resources import load
from .spending import costs
from .trees import search_tree

__all__ = [
    "Plane",
    "bars",
    "compare",
    "construction_tree",
    "costs",
    "cumulative",
    "curves",
    "lending",
    "load",
    "network",
    "orders",
    "plan",
    "polygon",
    "search_tree",
    "shortest_path",
    "sketch",
]
