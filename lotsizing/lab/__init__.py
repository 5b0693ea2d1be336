"""The what-if lab. Read `shell` first: it puts the other parts together.

toolbar, history            the scenarios, with Undo and Redo
folder, settings            saving them
grid, tabs, pasting         editing values; `structure` edits the network, by `editing`
upload, downloads           files in and out
results, report, worker     solving in the background
views, options              what can be shown; `comparison`, `sweep` and `capacity` are long views
scenario, changes, controls what they share
"""

from .shell import Lab

__all__ = ["Lab"]
