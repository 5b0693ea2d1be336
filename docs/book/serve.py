"""Serve the book and its live site from this machine."""

import argparse
import gzip
import io
import socket
import sys
from contextlib import suppress
from functools import lru_cache, partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

BOOK = Path(__file__).resolve().parents[2] / "build" / "book"
PACKED = (".zip", ".whl", ".xlsx", ".png", ".gif", ".woff", ".woff2")  # gzip gains nothing
IN_THE_ROOM = (
    "Others on your network can open http://{name}:{port}/. Without https their notebooks are "
    "saved, but the lab's scenarios are not, and the page tells them so."
)


@lru_cache(maxsize=512)
def compressed(path: Path, version: str) -> bytes:
    return gzip.compress(path.read_bytes(), 6)


class Handler(SimpleHTTPRequestHandler):
    """Compresses, and has the browser ask whether its copy is current, as a web host would."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    # Windows may have other ideas, and a browser then refuses the file.
    extensions_map = {
        **dict.fromkeys((".js", ".mjs"), "text/javascript"),
        ".css": "text/css",
        ".wasm": "application/wasm",
        ".txt": "text/plain; charset=utf-8",
    }

    def send_head(self) -> Any:
        path = Path(self.translate_path(self.path))
        if not path.is_file():
            return super().send_head()
        version = f'"{path.stat().st_mtime_ns}-{path.stat().st_size}"'
        is_current = self.headers["If-None-Match"] == version
        self.send_response(HTTPStatus.NOT_MODIFIED if is_current else HTTPStatus.OK)
        self.send_header("ETag", version)
        self.send_header("Cache-Control", "no-cache")
        if is_current:
            self.end_headers()
            return None
        if "gzip" in self.headers.get("Accept-Encoding", "") and path.suffix not in PACKED:
            self.send_header("Content-Encoding", "gzip")
            content = compressed(path, version)
        else:
            content = path.read_bytes()
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        return io.BytesIO(content)

    def handle(self) -> None:
        with suppress(ConnectionError):  # the visitor has left
            super().handle()

    def log_message(self, *_: Any) -> None:
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 256  # a hall arrives at once


def main(words: list[str]) -> int | str:
    parser = argparse.ArgumentParser(prog="start.py serve", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=BOOK)
    parser.add_argument("--port", type=int, default=8000, help="(default: 8000)")
    parser.add_argument("--network", action="store_true", help="let other machines open it too")
    options = parser.parse_args(words)
    if not (options.folder / "index.html").is_file():
        return f"There is no site in {options.folder}. First run: python3 start.py book --live"
    place = ("0.0.0.0" if options.network else "127.0.0.1", options.port)
    try:
        server = Server(place, partial(Handler, directory=options.folder))
    except (OSError, OverflowError) as error:
        return f"Could not use port {options.port} ({error}). Choose another with --port."
    print(f"The course is at http://localhost:{server.server_port}/ until you press Ctrl-C.")
    if options.network:
        print(IN_THE_ROOM.format(name=socket.gethostname(), port=server.server_port))
    sys.stdout.flush()
    with server, suppress(KeyboardInterrupt):
        server.serve_forever()
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
