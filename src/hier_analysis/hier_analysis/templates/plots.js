// Plotly's figures: in the page's theme, leaving a finger to scroll, and whole on paper.

const PAPER_WIDTH = 660; // px; it fits A4 and Letter

function draw(element, traces, layout, config = {}) {
  const offline = { responsive: true, displaylogo: false, showSendToCloud: false };
  const dragmode = matchMedia("(any-pointer: coarse)").matches ? false : "zoom";
  for (const axis of dragmode ? [] : ["xaxis", "yaxis", ...Object.keys(layout).filter((key) => /^[xy]axis\d/.test(key))]) {
    layout[axis] = { ...layout[axis], fixedrange: true };
  }
  return Plotly.react(element, traces, { template: pageData("theme"), dragmode, ...layout }, { ...offline, ...config });
}

for (const source of document.querySelectorAll("script.figure")) {
  const figure = JSON.parse(source.textContent);
  draw(source.previousElementSibling, figure.data, figure.layout);
}

// A plot keeps the screen's width unless it is told, and the paper's edge would cut its bars off.
function fitPlots(onPaper) {
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    if (!plot.offsetParent) continue;
    const width = Math.max(PAPER_WIDTH, parseFloat(plot.style.minWidth) || 0);
    Object.assign(plot.style, onPaper ? { width: `${width}px`, zoom: PAPER_WIDTH / width } : { width: "", zoom: "" });
    Plotly.relayout(plot, onPaper ? { width, height: parseFloat(plot.style.height) } : { width: null, height: null, autosize: true });
  }
}
addEventListener("beforeprint", () => fitPlots(true));
addEventListener("afterprint", () => fitPlots(false));
