"""What the live site relies on, as far as it can be tried without one."""

import asyncio
import gzip
import socket
import subprocess
import sys
from http.client import HTTPConnection
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers.live_site import hosting, serve
from helpers.problems import hard_problem
from matplotlib.markers import MarkerStyle

import lotsizing as ls
from lotsizing import plots
from lotsizing._internal import progress
from lotsizing.lab import worker
from lotsizing.plots.markers import MARKERS
from lotsizing.plots.picture import SvgPicture
from lotsizing.widgets import what_if_lab

NO_MATPLOTLIB = """
import sys
sys.modules["matplotlib"] = None
import lotsizing as ls
from lotsizing import plots, widgets
picture = plots.plan(ls.solve(ls.examples.paper_example()).plan)
print(type(picture).__name__, *picture._repr_mimebundle_()[0], type(widgets.what_if_lab()).__name__)
"""


def test_pictures_and_the_lab_need_no_matplotlib():
    printed = subprocess.check_output([sys.executable, "-c", NO_MATPLOTLIB], text=True)
    assert printed.split()[:3] == ["SvgPicture", "text/html", "text/plain"]


def test_an_svg_still_is_saved_and_keeps_a_name_as_text(tmp_path):
    name = '<b a="&'
    picture = plots.network(ls.Problem(1, [ls.Facility(name, 2)]), into=SvgPicture())
    picture.savefig(tmp_path / "a.SVG", dpi=300)
    assert name in "".join(ElementTree.parse(tmp_path / "a.SVG").getroot().itertext())
    assert name not in picture._repr_mimebundle_()[0]["text/html"]
    with pytest.raises(ls.ProblemError, match=r"as \.svg, not as \.png"):
        picture.savefig(tmp_path / "a.png")
    assert not (tmp_path / "a.png").exists()


@pytest.mark.parametrize("marker", MARKERS)
def test_a_marker_has_the_corners_of_matplotlibs(marker):
    style = MarkerStyle(marker)
    corners = style.get_transform().transform(style.get_path().vertices)[:-1]
    assert np.allclose(MARKERS[marker], corners, atol=1e-6)


@pytest.fixture
def hurried(monkeypatch):
    monkeypatch.setattr(progress, "IN_BROWSER", True)
    monkeypatch.setattr(progress, "BROWSER_SECONDS", 0)


def test_only_a_solve_without_a_time_limit_gets_the_browsers(hurried, capsys):
    assert ls.solve(ls.examples.paper_example(), time_limit=100).optimal
    assert capsys.readouterr().out == ""
    solution = ls.solve(hard_problem())
    assert solution.plan.feasible and not solution.optimal
    assert "stopped after 0 s" in capsys.readouterr().out


def test_an_overdue_sweep_shows_what_it_has(hurried):
    lab = what_if_lab(ls.examples.paper_example())
    lab.view.value = "Sweep"
    lab.results.wait()
    assert "The sweep was stopped" in lab.status.text
    lab.close()


def test_without_threads_only_the_last_of_a_queue_of_jobs_runs(monkeypatch):
    monkeypatch.setattr(worker, "IN_BROWSER", True)
    done = []

    async def edit():
        one = worker.Worker(lambda line: None)
        for k in range(3):
            one.start(lambda k=k: lambda: done.append(k), waiting=lambda: done.append("waiting"))
        await asyncio.sleep(3 * worker.PAUSE_SECONDS)
        one.start(lambda: lambda: done.append("awaited"), waiting=lambda: None)
        one.wait()
        one.start(lambda: lambda: done.append("closed"), waiting=lambda: None)
        one.close()
        await asyncio.sleep(3 * worker.PAUSE_SECONDS)

    asyncio.run(edit())
    assert done == ["waiting"] * 3 + [2, "awaited"]


def test_the_server_compresses_and_sends_a_file_again_only_once_it_has_changed(tmp_path):
    (file := tmp_path / "a.wasm").write_bytes(b"0" * 5000)
    with hosting(tmp_path) as host:
        connection = HTTPConnection("127.0.0.1", host.server_port)

        def get(**headers):
            connection.request("GET", "/a.wasm", headers={"Accept-Encoding": "gzip", **headers})
            reply = connection.getresponse()
            return reply, reply.read()

        reply, content = get()
        assert reply.headers["Content-Type"] == "application/wasm"
        assert gzip.decompress(content) == file.read_bytes()
        known = {"If-None-Match": reply.headers["ETag"]}
        assert get(**known)[0].status == 304
        file.write_bytes(b"1")
        assert gzip.decompress(get(**known)[1]) == b"1"
        connection.close()


def test_the_server_says_why_it_cannot_start(tmp_path):
    assert "book --live" in serve.main([str(tmp_path)])
    (tmp_path / "index.html").touch()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in serve.main([str(tmp_path), "--port", str(taken.getsockname()[1])])
