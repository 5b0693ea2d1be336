"""Build the lessons, the glossary and the manual into a static site."""

import argparse
import re
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path
from urllib.parse import urlsplit

from fetching import require_npm
from lessons import write_page
from live import build_live
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PAGES = ("paper", "reference", "performance", "teaching", "live", "hub", "contributing")
MANUAL = ["README.md", *(f"docs/{name}.md" for name in PAGES), "figures/README.md"]
# The parts of the table of contents, by the start of each notebook's name.
PARTS = {
    "To begin": ("00", "01"),
    "The spine": ("02", "03", "05", "06"),
    "The repair": ("07",),
    "Extensions": ("04", "08", "09", "1"),
    "To look up": ("practice", "glossary", "bibliography"),
}


def manual_page(name: str, source: Path) -> None:
    """Copy a page of the manual. A link to a file that is not in the book becomes plain text."""

    def keep_or_drop(link: re.Match[str]) -> str:
        target = (source / name).parent / link[2].partition("#")[0]
        is_page = target.resolve() in [(source / page).resolve() for page in MANUAL]
        return link[0] if is_page or target.is_file() else link[1]

    text = re.sub(r"\[([^\]]+)\]\(([^)]+)\)", keep_or_drop, (ROOT / name).read_text("utf-8"))
    (source / name).write_text(text.replace("```csv", "```text"), "utf-8")


def script() -> str:
    """The modules as one plain script, since a page that is opened from disk can import nothing."""
    widgets = ROOT / "lotsizing" / "widgets"
    modules = (
        widgets / "drawing.js",
        widgets / "frames.js",
        widgets / "lesson.js",
        HERE / "book.js",
    )
    text = "\n".join(path.read_text("utf-8") for path in modules)
    return "{\n" + re.sub(r"^export |^import .*", "", text, flags=re.MULTILINE) + "}\n"


def prepare(source: Path, is_live: bool) -> None:
    for folder in ("notebooks", "docs", "static"):
        (source / folder).mkdir()
    shutil.copytree(ROOT / "figures", source / "figures", ignore=shutil.ignore_patterns("*.py*"))
    for path in (*ROOT.glob("lotsizing/widgets/*.css"), HERE / "book.css"):
        shutil.copy(path, source / "static")
    (source / "static" / "book.js").write_text(script(), "utf-8")
    notebooks = sorted((ROOT / "notebooks").glob("*.ipynb"))
    # Each lesson runs in a process of its own. The last ones take longest, so they start first.
    with ProcessPoolExecutor(2, max_tasks_per_child=1) as pool:
        list(pool.map(write_page, reversed(notebooks), repeat(source), repeat(is_live)))
    for name in MANUAL:
        manual_page(name, source)
    parts = {
        caption: [
            f"notebooks/{p.name}" for start in starts for p in notebooks if p.name.startswith(start)
        ]
        for caption, starts in PARTS.items()
    }
    index = [(HERE / "front.md").read_text("utf-8")]
    if is_live:
        index[0] = re.sub(r"<!-- live: (.*?) -->", r"\1", index[0], flags=re.DOTALL)
    for caption, pages in (parts | {"Manual": MANUAL}).items():
        index += ["```{toctree}", f":caption: {caption}", ":hidden:", *pages, "```"]
    (source / "index.md").write_text(
        "\n".join(index).replace("\nREADME.md", "\nInstalling <README.md>"), "utf-8"
    )


def build(site: Path, settings: dict[str, str], is_live: bool) -> int:
    """`settings` are those that conf.py adds."""
    with tempfile.TemporaryDirectory() as scratch:
        (source := Path(scratch, "pages")).mkdir()
        if is_live:  # first, since it is the part that needs a network
            (parts := Path(scratch, "parts")).mkdir()
            build_live(Path(scratch, "site", "live"), parts)
        prepare(source, is_live)
        options = ["-W", "-q", "-c", str(HERE), "-d", f"{scratch}/trees"]
        places = {"html_static_path": str(source / "static")}
        for name, value in (places | settings).items():
            options += ["-D", f"{name}={value}"]
        if status := build_main([*options, str(source), f"{scratch}/site"]):
            return status
        for notebook in (ROOT / "notebooks").glob("*.ipynb"):  # for the download button
            shutil.copy(notebook, Path(scratch, "site", "_sources", "notebooks"))
        shutil.copytree(f"{scratch}/site", site, dirs_exist_ok=True)
    look = "Run `python3 start.py serve` to see it" if is_live else "Open index.html"
    print(f"The book is in {site}. {look}, or copy the folder to any web host.")
    return 0


def address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise argparse.ArgumentTypeError(f"{text!r} is no web address: start it with https://")
    if parts.username:
        raise argparse.ArgumentTypeError("the book would publish the user name or token in it")
    return text.rstrip("/")


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="start.py book", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "book")
    parser.add_argument(
        "--live", action="store_true", help="add the course to run in a browser; needs npm"
    )
    parser.add_argument(
        "--repository", type=address, metavar="URL", help="your public copy; adds a Binder button"
    )
    parser.add_argument("--hub", type=address, metavar="URL", help="adds a JupyterHub button")
    parser.add_argument("--branch", default="main", help="of the repository (default: main)")
    options = parser.parse_args(words)
    if options.hub and not options.repository:
        parser.error("--hub needs --repository: the hub fetches the lessons from there")
    repository = (options.repository or "").removesuffix(".git")
    if repository and urlsplit(repository).path.count("/") < 2:
        parser.error("--repository must end with the owner and the name: https://HOST/OWNER/NAME")
    hub = re.sub(r"/hub(/home|/login)?$", "", options.hub or "")  # as copied from the browser
    if options.live:
        require_npm()
    settings = {"repository": repository, "hub": hub, "branch": options.branch}
    return build(options.folder, settings, options.live)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
