"""The built site behind the course's own web server, and a visitor with a Chromium of their own."""

import importlib.util
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial

import nbformat

from helpers.jupyter_lab import CHROMIUM, CLOSE_ALL, KERNEL, PANEL, QUIET, Site, command
from helpers.problems import ROOT

PATIENCE = 120_000  # milliseconds; Python starts in about ten seconds on an idle machine
INSECURE = "hall.test"  # this machine, by a name that browsers do not trust as they do localhost
ONLY_THIS_MACHINE = f"MAP {INSECURE} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
HAS_RUN = f"{PANEL}?.node.textContent.includes('✓ Done')"
OUTPUTS = f"""() => {PANEL}.content.widgets.flatMap(({{model}}) => model.outputs?.toJSON() ?? [])
    .map(({{data = {{}}, ...rest}}) =>
        ({{...rest, kinds: Object.keys(data), plain: data["text/plain"]}}))"""

_spec = importlib.util.spec_from_file_location("serve", ROOT / "docs" / "book" / "serve.py")
serve = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(serve)


def build(folder):
    subprocess.run([sys.executable, ROOT / "docs/book/build.py", "--live", folder], check=True)


class Counting(serve.Handler):
    path = ""

    def send_head(self):
        if self.path.endswith("libraries.zip"):
            self.server.lets_python_through.wait(60)
        return super().send_head()

    def send_header(self, name, value):
        if name == "Content-Length":
            self.server.sent.append((self.path, int(value)))
        super().send_header(name, value)


@contextmanager
def hosting(folder):
    """A server with an `address`, and the path and size of all that it has `sent`."""
    with serve.Server(("127.0.0.1", 0), partial(Counting, directory=folder)) as server:
        server.address, server.sent = f"http://127.0.0.1:{server.server_port}", []
        server.lets_python_through = threading.Event()
        server.lets_python_through.set()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextmanager
def visitor(playwright, profile, **options):
    """A browser that keeps its storage in `profile`. It fails if a page asks for another host."""
    flags = [*QUIET, f"--host-resolver-rules={ONLY_THIS_MACHINE}"]
    browser = playwright.chromium.launch_persistent_context(
        profile,
        executable_path=CHROMIUM,
        args=flags,
        viewport={"width": 1366, "height": 768},
        **options,
    )
    asked = []
    browser.set_default_timeout(PATIENCE)
    browser.on("request", lambda request: asked.append(request.url))
    try:
        yield browser
    finally:
        browser.close()
    ours = ("http://127.0.0.1:", f"http://{INSECURE}:", "blob:", "data:", "file:")
    assert not [url for url in asked if not url.startswith(ours)]


def open_lesson(page, site, name, ending=""):
    page.goto(f"{site}/live/lab/index.html?path={name}{ending}")
    page.wait_for_function(f"() => {PANEL}?.context?.isReady")
    return page


def python_is_ready(page):
    page.get_by_text("Python is ready").wait_for()


def is_saved(page):
    page.wait_for_function(f"() => !{PANEL}.context.model.dirty")
    page.get_by_text("✓ Saved in this browser").wait_for()


class LiveSite:
    """Serves the tests that were written for `jupyter_lab.Site`."""

    def __init__(self, browser, address, course):
        self.browser, self.address, self.course = browser, address, course

    write = Site.write

    @contextmanager
    def open(self, name, width=1280, height=720, reduced_motion=None, permissions=()):
        page = self.browser.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(reduced_motion=reduced_motion)
        self.browser.grant_permissions(permissions)
        open_lesson(page, self.address, "glossary.ipynb")
        if (self.course / name).exists():
            notebook = nbformat.read(self.course / name, 4)
            notebook.metadata.kernelspec.name = "python"
            model = {"type": "notebook", "format": "json", "content": notebook}
            page.evaluate("(a) => jupyterapp.serviceManager.contents.save(...a)", [name, model])
        page.evaluate(CLOSE_ALL)
        command(page, "docmanager:open", path=name)
        page.wait_for_url(f"**={name}")
        page.get_by_text("Python is loading").wait_for()
        python_is_ready(page)
        command(page, "notebook:run-all-cells")
        yield page
        page.close()


def python(page, code):
    """Run code in the lesson's kernel, and return what it prints."""
    python_is_ready(page)
    reply, printed = page.evaluate(
        f"""async (code) => {{
            const [request, printed] = [{KERNEL}.requestExecute({{code}}), []];
            request.onIOPub = ({{content}}) => {{
                printed.push(content.text ?? content.data?.["text/plain"] ?? "");
            }};
            return [(await request.done).content, printed.join("")];
        }}""",
        code,
    )
    assert reply["status"] == "ok", "\n".join([printed, *reply["traceback"]])
    return printed
