"""The command line, and what JupyterLab needs from us.

cli             the `lotsizing` command
show/           the JupyterLab extension that plays the lectures
jupyter_server  ends a slide show that was left running

In an installed package, `notebooks/` here holds the lessons that `lotsizing copy` writes out.
"""
