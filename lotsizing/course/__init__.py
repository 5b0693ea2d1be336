"""The command line, and what JupyterLab and the browser need from us.

cli             the `lotsizing` command
show/           the JupyterLab extension that plays the lectures
browser/        what the live site adds to JupyterLite
jupyter_server  ends a slide show that was left running

In an installed package, `notebooks/` here holds the lessons that `lotsizing copy` writes out.
"""
