"""Problems and plans in files: JSON, CSV, TSV and xlsx. A file never carries code.

formats        `load` and `save`; read this first, and then `reading`
sheets         text files, after `decoding`, and `workbooks` become `cells`
network_sheet  our own layout, and `json_text`
reader         anyone else's tables, with the `vocabulary` of their headings and of `months`
remarks        notes and refusals, as data; `limits` says how much is read
"""

from .formats import load, save, save_plan

__all__ = ["load", "save", "save_plan"]
