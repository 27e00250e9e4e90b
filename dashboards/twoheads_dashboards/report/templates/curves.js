"use strict";

// The curves are drawn here, at the size of the screen, so that their text is never scaled down.
const data = JSON.parse(document.getElementById("curve-data").textContent);
const boxes = [...document.querySelectorAll(".legend input")];
const DASHES = ["none", "7 4", "2 3", "10 3 2 3", "14 4"];
const MARGIN = { left: 62, right: 16, top: 30, bottom: 42 };
const GREY = "#59636e";

function add(parent, name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// No two neighbours differ by hue alone.
function strokeOf(algorithm) {
  return {
    fill: "none",
    stroke: data.colours[algorithm % data.colours.length],
    "stroke-dasharray": DASHES[algorithm % DASHES.length],
    "stroke-width": 2.2,
    "stroke-linejoin": "round",
  };
}

// Round numbers from `low` or below to `high` or above.
function ticksFor(low, high, leastStep) {
  const rough = (high - low) / 6 || Math.abs(high) / 6 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= rough);
  const step = Math.max(round, leastStep, Math.abs(high) * 1e-9);
  const first = Math.floor(low / step);
  const last = Math.max(first + 1, Math.ceil(high / step));
  return Array.from({ length: last - first + 1 }, (_, n) => (first + n) * step);
}

function evaluationsAt(power) {
  return `${10 ** (power % 3)}${["", "k", "M", "G", "T"][Math.floor(power / 3)]}`;
}

function plainNumber(value) {
  const rounded = Number(value.toPrecision(10));
  const isExtreme = rounded !== 0 && (Math.abs(rounded) >= 1e7 || Math.abs(rounded) < 1e-4);
  return isExtreme ? rounded.toExponential().replace("+", "") : String(rounded);
}

// The ticks of the vertical axis, as pairs of a value and its text.
function verticalTicks(view, series) {
  const values = series.flat().filter((value) => value !== null);
  const low = values.length ? Math.min(...values) : 0;
  const high = values.length ? Math.max(...values) : 1;
  if (view.scale === "log") return ticksFor(low, high, 1).map((tick) => [tick, `1e${tick}`]);
  if (view.scale === "linear") return ticksFor(low, high, 0).map((tick) => [tick, plainNumber(tick)]);
  return ticksFor(0, Math.max(1, high), 0).map((tick) => [tick, `${Math.round(100 * tick)}%`]);
}

function draw(figure) {
  const view = data.plots[figure.dataset.plot][figure.querySelector("select").selectedIndex];
  const shown = data.labels.map((_, n) => n).filter((n) => boxes[n].checked && view.lines[n]);
  const banded = shown.length <= data.mostBands ? shown.filter((n) => view.bands[n]) : [];
  const series = [...shown.map((n) => view.lines[n]), ...banded.flatMap((n) => view.bands[n])];
  const ticks = verticalTicks(view, series);

  const width = figure.clientWidth;
  const height = Math.max(280, Math.min(420, 0.68 * width));
  const left = Math.max(MARGIN.left, ...ticks.map(([, text]) => 12 + 8 * text.length));
  const right = width - MARGIN.right;
  const bottom = height - MARGIN.bottom;
  const part = (value, from, to) => (value - from) / (to - from);
  const x = (value) => left + (right - left) * part(value, view.x[0], view.x.at(-1));
  const y = (value) => bottom - (bottom - MARGIN.top) * part(value, ticks[0][0], ticks.at(-1)[0]);
  const points = (line) =>
    line.flatMap((value, n) => (value === null ? [] : [`${x(view.x[n])},${y(value)}`]));

  const svg = figure.querySelector("svg");
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const axes = add(svg, "g", { "font-size": 13, fill: GREY });
  add(axes, "text", { x: 0, y: 16 }, view.axis);
  for (const [tick, text] of ticks) {
    add(axes, "path", { d: `M${left},${y(tick)}H${right}`, stroke: "#e3e8ed" });
    add(axes, "text", { x: left - 7, y: y(tick) + 4, "text-anchor": "end" }, text);
  }
  const stride = Math.ceil((45 * (view.x.at(-1) - view.x[0])) / (right - left));
  for (let power = Math.ceil(view.x[0]); power <= view.x.at(-1); power += stride) {
    add(axes, "path", { d: `M${x(power)},${bottom}v5`, stroke: GREY });
    const anchor = x(power) > right - 10 ? "end" : "middle";
    add(axes, "text", { x: x(power), y: bottom + 19, "text-anchor": anchor }, evaluationsAt(power));
  }
  add(axes, "path", { d: `M${left},${bottom}H${right}`, stroke: GREY });
  add(axes, "text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, "evaluations");

  for (const n of banded) {
    const [best, worst] = view.bands[n];
    const where = best.map((value, at) => (worst[at] === null ? null : value));
    const outline = [...points(where), ...points(worst).reverse()];
    add(svg, "polygon", { points: outline.join(" "), fill: strokeOf(n).stroke, opacity: 0.13 });
  }
  // The best last, and so on top.
  for (const n of shown.reverse()) {
    const where = points(view.lines[n]);
    const line = add(svg, "polyline", { points: where.join(" "), ...strokeOf(n) });
    if (where.length === 1) {
      const [cx, cy] = where[0].split(",");
      add(svg, "circle", { cx, cy, r: 3.5, fill: strokeOf(n).stroke });
    }
    line.dataset.algorithm = n;
    add(line, "title", {}, data.labels[n]);
  }
}

function drawAll() {
  document.querySelectorAll("[data-plot]").forEach(draw);
}

function highlight(algorithm) {
  for (const line of document.querySelectorAll("[data-algorithm]")) {
    const isOther = algorithm !== null && Number(line.dataset.algorithm) !== algorithm;
    line.setAttribute("opacity", isOther ? 0.2 : 1);
  }
}

boxes.forEach((box, n) => {
  add(box.nextElementSibling, "path", { d: "M0,5H28", ...strokeOf(n) });
  box.parentElement.addEventListener("mouseenter", () => highlight(box.checked ? n : null));
  box.parentElement.addEventListener("mouseleave", () => highlight(null));
});
for (const button of document.querySelectorAll("[data-show]")) {
  button.addEventListener("click", () => {
    for (const box of boxes) box.checked = button.dataset.show === "true";
    drawAll();
  });
}

// Picking a case in one plot picks it in the others too, where they have it.
const pickers = [...document.querySelectorAll("[data-plot] select")];
for (const picker of pickers) {
  picker.addEventListener("change", () => {
    for (const other of pickers) {
      if ([...other.options].some((option) => option.value === picker.value)) other.value = picker.value;
    }
  });
}
document.getElementById("curves").addEventListener("change", drawAll);
addEventListener("resize", drawAll);
drawAll();
