"""Every relative link and anchor of the manual resolves, and the README lists every page."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[1]
README = ROOT / "README.md"
MANUAL = sorted((ROOT / "docs").glob("*.md"))


@cache
def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them of headings: a repeated one gets a number."""
    found, parsed = [], tokens(page)
    for token, title in pairwise(parsed):
        if token.type == "heading_open":
            text = "".join(part.content for part in title.children)
            found.append(re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-"))
    return {*found, *(f"{name}-{n}" for name in found for n in range(1, found.count(name)))}


def links(page):
    """The file and the anchor of each relative link and picture."""
    for part in (part for token in tokens(page) for part in token.children or []):
        if address := part.attrs.get("href") or part.attrs.get("src"):
            url = urlsplit(address)
            if not url.scheme:
                target = (page.parent / unquote(url.path)).resolve() if url.path else page
                yield target, unquote(url.fragment)


def broken_links(page):
    return [
        f"{target.name}#{anchor}".rstrip("#")
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]


@pytest.mark.parametrize("page", [README, *MANUAL], ids=lambda page: page.name)
def test_links_resolve(page):
    assert broken_links(page) == []


def test_a_missing_file_picture_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `paper`'s way\n```\n# code\n```\n"
        "[a](#the-papers-way) [b](page.md#code) [c](gone.md) ![d](gone.png)\n"
    )
    assert broken_links(page) == ["page.md#code", "gone.md", "gone.png"]


def test_the_readme_lists_every_page():
    assert set(MANUAL) <= {target for target, _ in links(README)}
