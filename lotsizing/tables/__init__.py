"""Other people's tables: a bill of materials, an item list and the demand.

`loading` has `load`, and `reading` opens its files. Then read `steps`. It takes these four, and
each module goes from the whole to the details.

1. Find the tables.     `finding` looks for each `table`, and `extent` says where it ends.
2. Decide their kinds.  `kinds` weighs the `headings`, the `bill_signs` and the `period_column`.
3. Read each.           `bill`, `item_list` and `demand` give the `contents` of a table. The
                        `timeline` orders its `periods` and `dates`; `settings` lie around it.
4. Join them.           `joining` fills one `factory`, `converting` any `lead_times` on the way.
                        `horizon` gives a network the periods of a table.
"""

from .loading import load

__all__ = ["load"]
