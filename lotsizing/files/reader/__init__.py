"""Other people's tables: a bill of materials, an item list and the demand.

The reader takes four steps, which `Reader.problem` in `steps` shows.

1. Find the tables.     `finding` looks for them, and `extent` says where each ends.
2. Decide their kinds.  `kinds` weighs the evidence of the `headings` and of the `periods`.
3. Read each.           `bill`, `item_list` and `demand` each give the `contents` of a table.
4. Join them.           `joining` fills one `factory`, and says what the tables do not share.
"""
