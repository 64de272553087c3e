"""A real comparison: what the terminal says, and its page on a laptop, on paper and on a phone."""

import io
from contextlib import redirect_stdout
from urllib.parse import unquote

import pandas as pd
import pytest
from scipy import stats

from fixtures.browser import PHONE, chromium, opened, swipe  # noqa: F401
from hier_cli.main import main

FIRST = "#answer-section .js-plotly-plot"


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    out = tmp_path_factory.mktemp("compared") / "a #1"
    words = ["compare", "small", "--presets", "fixed", "lookahead", "--seeds", "1-2", "--workers=1"]
    words += ["--duration=30", "--figures=png", f"--out={out}"]
    with redirect_stdout(io.StringIO()) as said:
        assert main([*words, "--metrics", "mean_delay_s", "cav_zone_fuel_mg"]) == 0
    return out, said.getvalue()


def test_the_answer_and_its_chart_are_the_paired_test_and_every_link_leads_somewhere(
    browser, compared
):
    out, said = compared
    delays = pd.read_csv(out / "results.csv").pivot(index="seed", columns="variant").mean_delay_s
    low, high = stats.ttest_rel(delays.lookahead, delays.fixed).confidence_interval()
    mean, margin = (low + high) / 2, (high - low) / 2
    answer = said[said.index("Delay (s).") :].splitlines()
    assert len(answer) <= 9 and f"{mean:+.1f} ± {margin:.1f}" in answer[2]
    reports = sorted((out / "reports").iterdir())
    with opened(browser, out / "compare.html", ready=FIRST, beside=reports) as page:
        (bars,) = page.locator(FIRST).evaluate("plot => plot.data")
        assert [*bars["x"], *bars["error_x"]["array"]] == pytest.approx([mean, margin])
        fuel = page.locator("#plots-section .js-plotly-plot").last
        assert fuel.locator(".annotation").first.text_content() == "no value"  # fixed has no CAVs
        links = page.locator("main a").evaluate_all("all => all.map(a => a.getAttribute('href'))")
        assert all((out / unquote(link)).is_file() for link in links)
        assert {"results.csv", "figures/mean_delay_s_difference.png"} < set(links)
        assert sum(link.startswith("reports/") for link in links) == 4

        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        plots = page.locator(".js-plotly-plot .main-svg").all()
        assert max(plot.bounding_box()["width"] for plot in plots) < 700  # A4, within its margins

        page.locator("#runs-section td a").first.click()
        page.wait_for_selector("body.ready")
        assert f"{delays.fixed[1]:.1f} s" in page.locator("main > .cards").inner_text()


def test_a_finger_on_a_chart_scrolls_the_page(browser, compared):
    with opened(browser, compared[0] / "compare.html", PHONE, ready=FIRST) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        box = page.locator(f"{FIRST} .nsewdrag").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        swipe(page, x, y, *([(0, -up)] for up in range(0, 120, 20)))
        page.wait_for_function("scrollY > 50", timeout=20_000)
