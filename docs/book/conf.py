"""Sphinx's settings for the book. `build.py` prepares its pages."""

from typing import Any

from docutils import nodes
from formulas import mathml

project = html_title = "lotsizing"
author = "the lotsizing developers"
extensions = ["myst_nb", "sphinx.ext.githubpages"]  # .nojekyll, or Pages drops _static
nb_execution_mode = "off"  # the tests keep the saved outputs current
myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
myst_dmath_double_inline = True
suppress_warnings = ["misc.highlighting_failure"]

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": True,  # build.py puts the real notebooks behind it
    "home_page_in_toc": True,
    "show_toc_level": 2,
    "navbar_persistent": [],
    "back_to_top_button": False,  # on a phone it covers the pictures
}
html_show_copyright = False
html_sourcelink_suffix = ""
html_context = {"default_mode": "auto"}
html_css_files = ["view.css", "lesson.css", "book.css"]
html_js_files = ["book.js"]
html_math_renderer = "mathml"


def write_mathml(translator: Any, node: nodes.Element) -> None:
    translator.body.append(mathml(node.astext(), isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def add_launch_buttons(app: Any, config: Any) -> None:
    if config.repository:
        buttons = {"binderhub_url": "https://mybinder.org", "jupyterhub_url": config.hub}
        config.html_theme_options |= {
            "repository_url": config.repository,
            "repository_branch": config.branch,
            # The theme insists on one. For a host that it does not know, it makes plain git links.
            "repository_provider": "github" if "github" in config.repository else "gitlab",
            "launch_buttons": buttons | {"notebook_interface": "jupyterlab"},
        }


def setup(app: Any) -> None:
    for name in ("repository", "hub", "branch"):  # build.py sets them
        app.add_config_value(name, "", "html")
    app.connect("config-inited", add_launch_buttons)
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
