"""JupyterHub for a class, on one Linux machine. docs/hub.md explains the choices."""

import os
import sys

c = get_config()  # noqa: F821 (JupyterHub provides it)

# Only this machine can connect. Put a web server with HTTPS in front of this address.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# The members of this Unix group log in with their own passwords, and run as themselves.
c.PAMAuthenticator.allowed_groups = {"lotsizing"}

# The copy runs as the student, and only adds missing files. If it fails, as on a full disk, the
# server still starts. The folder is not ~/lotsizing, because nbgitpuller clones into that.
start = 'lotsizing copy "$HOME/lotsizing-course"; exec jupyterhub-singleuser "$@"'
c.Spawner.cmd = ["sh", "-c", start, "sh"]
c.Spawner.default_url = "/lab/tree/lotsizing-course/00-start-here.ipynb"
c.Spawner.environment = {"PATH": f"{sys.prefix}/bin:{os.environ['PATH']}"}
c.Spawner.http_timeout = 120  # seconds; a whole class starts at once

c.Spawner.args = [
    # Without this, anyone on the machine can listen to a kernel's output.
    "--MappingKernelManager.transport_encryption=required",
    # Stop an idle kernel that no browser shows, and then a server that has no kernels. In seconds.
    "--MappingKernelManager.cull_idle_timeout=1800",
    "--ServerApp.shutdown_no_activity_timeout=3600",
    # Students cannot change the shared environment, so do not offer them extensions or updates.
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
