// Draws Vega-Lite charts at the width of the screen, and again when that changes.

const NARROW = 560;
const SMALLEST_PANEL = 260;
const AXIS_ROOM = 70;
const drawings = new Map();

// Sets the width of every panel. Panels that stand side by side wrap when there is no room.
function fit(spec, width) {
  const beside = spec.hconcat ?? spec.concat;
  const wraps = spec.facet?.field !== undefined || Array.isArray(spec.repeat);
  const columnsFor = (wanted) =>
    Math.max(1, Math.min(wanted, Math.floor(width / (SMALLEST_PANEL + AXIS_ROOM))));
  if (spec.vconcat) {
    for (const panel of spec.vconcat) fit(panel, width);
  } else if (beside) {
    delete spec.hconcat;
    spec.concat = beside;
    spec.columns = columnsFor(spec.columns ?? beside.length);
    for (const panel of beside) fit(panel, width / spec.columns);
  } else if (wraps) {
    spec.columns = columnsFor(spec.columns ?? 3);
    fit(spec.spec, width / spec.columns);
  } else if (spec.spec) {
    if (!spec.facet?.column) fit(spec.spec, width);
  } else if (!spec.encoding?.column && !spec.encoding?.facet) {
    spec.width = Math.max(120, Math.floor(width - AXIS_ROOM));
    for (const layer of spec.layer ?? []) delete layer.width;
  }
}

async function embed(element, spec, room, width) {
  const fitted = structuredClone(spec);
  fit(fitted, width);
  fitted.description ??= element.getAttribute("aria-label"); // or Vega puts in its own
  if (room < NARROW) fitted.config.legend = { ...fitted.config.legend, columns: 1 };
  drawings.get(element).result?.finalize();
  const result = await vegaEmbed(element, fitted, { renderer: "svg", actions: false });
  drawings.get(element).result = result;
  return Number(element.querySelector("svg").getAttribute("width"));
}

// Drawings of one element wait for each other, so that the latest choice is the one that stays.
function draw(element, spec) {
  if (!drawings.has(element)) {
    drawings.set(element, { queue: Promise.resolve() });
    resizes.observe(element);
  }
  const drawing = drawings.get(element);
  const turn = Symbol();
  Object.assign(drawing, { spec, turn, room: element.clientWidth });
  delete element.dataset.drawn;
  drawing.queue = drawing.queue
    .then(async () => {
      if (drawing.turn !== turn) return;
      const { room } = drawing;
      // Long labels need more room than was allowed. A little too wide is simply scaled down.
      const drawn = await embed(element, spec, room, room);
      if (drawn > 1.08 * room) await embed(element, spec, room, 2 * room - drawn);
      if (drawing.turn === turn) element.dataset.drawn = "";
    })
    .catch((error) => {
      element.textContent = "This chart could not be drawn.";
      console.error(error);
    });
  return drawing.queue;
}

const resizes = new ResizeObserver((entries) => {
  if (matchMedia("print").matches) return;
  for (const { target } of entries) {
    const { room } = drawings.get(target);
    const hasChanged = target.isConnected && Math.abs(target.clientWidth - room) > 20;
    if (hasChanged) requestAnimationFrame(() => draw(target, drawings.get(target).spec));
  }
});

window.drawChart = draw;
// After the page's own scripts, whose charts are the ones nearest the top.
addEventListener("DOMContentLoaded", () => {
  for (const stored of document.querySelectorAll("script.spec")) {
    draw(stored.previousElementSibling, JSON.parse(stored.textContent));
  }
});
