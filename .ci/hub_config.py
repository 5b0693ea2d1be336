"""The manual's configuration, and all that a test without Unix accounts must change in it."""

import json
import os

c = get_config()  # noqa: F821 (JupyterHub provides it)
test = json.loads(os.environ["HUB_TEST"])
load_subconfig(test["manual"])  # noqa: F821

c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = test["password"]
c.Authenticator.allow_all = True

c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = test["homes"] + "/{username}"

c.JupyterHub.bind_url, c.JupyterHub.hub_bind_url, c.ConfigurableHTTPProxy.api_url = test["urls"]

c.Spawner.args += [
    "--allow-root",
    "--LabApp.expose_app_in_browser=True",
    "--JupyterNotebookApp.expose_app_in_browser=True",
]
