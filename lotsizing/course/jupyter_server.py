"""A Jupyter Server extension that ends a slide show which was left running.

jupyterlab-deck saves "a show is on" as a user's setting. Close the tab during a show, and every
notebook opens as slides. So the setting is forgotten whenever a JupyterLab page is served.
"""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

SETTINGS = "@deathbeds/jupyterlab-deck/plugin.jupyterlab-settings"


def _load_jupyter_server_extension(server: Any) -> None:
    earlier_hook = server.web_app.settings.get("page_config_hook")

    def hook(handler: Any, page_config: dict[str, Any]) -> dict[str, Any]:
        with suppress(OSError, AttributeError):  # there is no such setting yet
            path = Path(handler.extensionapp.user_settings_dir, SETTINGS)
            text, count = re.subn(r'("active"\s*:\s*)true', r"\1false", path.read_text("utf-8"))
            if count:
                path.write_text(text, "utf-8")
        return earlier_hook(handler, page_config) if earlier_hook else page_config

    server.web_app.settings["page_config_hook"] = hook


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
