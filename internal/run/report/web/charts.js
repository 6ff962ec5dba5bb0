// What the charts share. No style has `rich` and no formatter is a template, so
// ECharts takes users' names as plain text.

const INK = "#1c2733";
const MUTED = "#566270";
const RULE = "#e3e7ec";
const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif';

const AXIS_STYLE = {
  axisLine: { show: true, onZero: false, lineStyle: { color: "#b8c0c9" } },
  axisTick: { show: false },
  splitLine: { lineStyle: { color: "#eef1f4" } },
  nameTextStyle: { color: MUTED, fontSize: 12 },
};
const GRID = { left: 0, right: 14, top: 12, bottom: 0, outerBoundsMode: "same" };
const LABEL_STYLE = { color: MUTED, fontSize: 11, hideOverlap: true };

/** A chart that is drawn only while it is near the screen, or about to be printed. */
class Chart {
  /**
   * @param {HTMLElement} element
   * @param {() => echarts.EChartsCoreOption} describe
   * @param {() => void} [caption] writes the text around the chart at once, so that drawing never moves the page
   */
  constructor(element, describe, caption = () => {}) {
    this.element = element;
    this.describe = describe;
    this.caption = caption;
    this.canvas = echarts.init(element, null, { width: 400, height: 300, devicePixelRatio: Math.max(2, devicePixelRatio) });
    this.stale = true;
    this.near = false;
    /** Set during a drag, which new data would break off. */
    this.held = false;
    this.afterDraw = () => {};
    new IntersectionObserver((entries) => {
      this.near = entries[entries.length - 1].isIntersecting;
      this.schedule();
    }, { rootMargin: "300px" }).observe(element);
    new ResizeObserver(() => this.refresh()).observe(element);
    element.addEventListener("pointerdown", () => (this.held = true));
    for (const release of ["pointerup", "pointercancel"]) {
      window.addEventListener(release, () => {
        this.held = false;
        this.schedule();
      });
    }
    window.addEventListener("beforeprint", () => this.draw());
  }

  refresh() {
    this.stale = true;
    this.element.ariaBusy = "true";
    this.caption();
    this.schedule();
  }

  schedule() {
    requestAnimationFrame(() => this.stale && this.near && !this.held && this.draw());
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width === 0 || height === 0) return;
    this.stale = false;
    if (width !== this.canvas.getWidth() || height !== this.canvas.getHeight()) this.canvas.resize({ width, height });
    this.canvas.setOption({ animation: false, textStyle: { fontFamily: FONT }, ...this.describe() }, { notMerge: true });
    this.afterDraw();
    this.element.ariaBusy = "false";
  }
}

/**
 * A tooltip made of elements. With `confine`, ECharts adds no HTML of its own.
 * @param {(item: echarts.DefaultLabelFormatterCallbackParams) => Child[]} content
 */
function tooltipOf(content) {
  return {
    confine: true, transitionDuration: 0, borderColor: RULE, padding: 8,
    formatter: (/** @type {echarts.DefaultLabelFormatterCallbackParams} */ item) => h("div", { class: "tip" }, content(item)),
  };
}

/**
 * @param {Model} model
 * @param {Design} design
 * @param {Column[]} columns
 */
function designTip(model, design, columns) {
  return [
    h("strong", {}, markIcon(groupOf(design)), `${model.groupName(groupOf(design))}, design ${design.id}`),
    factList([...new Set(columns)].map((column) => [column.name, amountText(column, design.values[column.index])])),
  ];
}

/**
 * @param {string} text
 * @param {number} most
 */
function clipped(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/**
 * The scale and labels of an axis. A choice is an axis of numbers with its labels at whole ones.
 * @param {Column} column
 */
function scaleOf({ labels, log, kind }) {
  if (!labels) {
    return {
      type: log ? "log" : "value", scale: true, minInterval: kind === "integer" ? 1 : 0,
      axisLabel: { ...LABEL_STYLE, formatter: tickText },
    };
  }
  return {
    type: "value", min: -0.5, max: labels.length - 0.5, splitLine: { show: false },
    axisLabel: {
      ...LABEL_STYLE, customValues: [...labels.keys()], formatter: (/** @type {number} */ value) => clipped(labels[value] ?? "", 14),
    },
  };
}

/**
 * @param {Design[]} designs
 * @returns {[group: number, designs: Design[]][]} in the order to draw them, the best last
 */
function layersOf(designs) {
  /** @type {Map<number, Design[]>} */
  const groups = new Map();
  for (const design of designs) {
    const members = groups.get(groupOf(design));
    if (members) members.push(design);
    else groups.set(groupOf(design), [design]);
  }
  const depth = (/** @type {number} */ group) => (group > 0 ? -group : group - 1e9);
  return [...groups].sort(([a], [b]) => depth(a) - depth(b));
}

/**
 * Lets the arrow keys step through the shown designs, and Space select one.
 * @param {HTMLElement} element
 * @param {View} view
 * @param {() => Column} orderedBy
 */
function steerByKeys(element, view, orderedBy) {
  element.tabIndex = 0;
  element.setAttribute("role", "application");
  element.addEventListener("keydown", (event) => {
    const steps = {
      ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity,
    };
    const step = new Map(Object.entries(steps)).get(event.key);
    if (event.key === " " && view.picked) {
      view.toggle(view.picked);
    } else if (event.key === "Escape") {
      view.select([]);
    } else if (step && view.shown.length > 0) {
      const { index } = orderedBy();
      const order = sortedBy(view.shown, (design) => design.values[index], 1);
      const at = order.findIndex(({ id }) => id === view.picked?.id);
      view.pick(order[Math.min(Math.max(at + step, 0), order.length - 1)]);
    } else {
      return;
    }
    event.preventDefault();
  });
}

/**
 * Sorts a copy, with the designs that have no value last.
 * @param {Design[]} designs
 * @param {(design: Design) => number} key
 * @param {number} direction
 */
function sortedBy(designs, key, direction) {
  return [...designs].sort((a, b) => direction * (key(a) - key(b)) || Number(Number.isNaN(key(a))) - Number(Number.isNaN(key(b))));
}
