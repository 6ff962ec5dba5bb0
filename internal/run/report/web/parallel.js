// Parallel coordinates. A drag along an axis sets that column's filter.

const MOST_LINES = 1000;
const USUAL_AXES = 9;
const LEAST_AXIS_GAP = 68;

class Parallel {
  /** @param {View} view */
  constructor(view) {
    const { objectives } = view.model;
    const variables = tellingVariables(view.model).slice(0, Math.max(3, USUAL_AXES - objectives.length));
    this.view = view;
    this.indices = new Set([...objectives, ...variables].map(({ index }) => index));
    /** The columns on the axes as last drawn. Null stands for the alternative's number. @type {(Column | null)[]} */
    this.axes = [];
    this.plot = h("div", { class: "chart", "aria-label": "Parallel coordinates" });
    this.note = h("p", { class: "note" });
    this.chooser = h("div", { class: "row" });
    fill(byId("parallel"), h("h3", {}, "Parallel coordinates"),
      h("details", { class: "screen" }, h("summary", {}, "Choose the axes"), this.chooser),
      h("div", { class: "scroll" }, this.plot), this.note);
    this.chart = new Chart(this.plot, () => this.describe(), () => this.caption());
    this.chart.afterDraw = () => this.markFilters();
    this.chart.canvas.on("axisareaselected", (event) => this.filterBy(/** @type {{parallelAxisId: string, intervals: Span[]}} */ (event)));
    steerByKeys(this.plot, view, () => view.model.objectives[0]);
    view.listeners.push(() => this.chart.refresh());
    this.offerAxes();
  }

  offerAxes() {
    const columns = columnGroups(this.view.model).flatMap(([, members]) => members);
    const choose = (/** @type {Column[]} */ chosen, /** @type {boolean} */ on) => {
      for (const { index } of chosen) this.indices[on ? "add" : "delete"](index);
      this.offerAxes();
      this.chart.refresh();
    };
    // The first objective stays, so that there is always an axis.
    fill(this.chooser, button("all", "All", () => choose(columns, true)), button("none", "None", () => choose(columns.slice(1), false)),
      columns.slice(1).map((column) => checkbox(`axis ${column.index}`, this.indices.has(column.index), (on) => choose([column], on), column.name)));
    this.plot.style.minWidth = `${(this.indices.size + 1) * LEAST_AXIS_GAP}px`;
  }

  /** @param {{parallelAxisId: string, intervals: Span[]}} event */
  filterBy({ parallelAxisId, intervals }) {
    const column = this.axes[Number(parallelAxisId)];
    const interval = intervals.at(-1);
    if (!column) return this.chart.refresh();
    if (!interval) {
      this.view.filters.delete(column.index);
    } else if (column.labels) {
      this.view.filter(column).without = new Set([...column.labels.keys()].filter((value) => value < interval[0] || value > interval[1]));
    } else {
      const [min, max] = interval.map((value) => Number(numberText(value, interval).replaceAll(",", "")));
      Object.assign(this.view.filter(column), { min, max });
    }
    this.view.changed();
  }

  markFilters() {
    this.axes.forEach((column, i) => {
      const filter = column && !column.labels && this.view.filters.get(column.index);
      if (!filter || (filter.min === -Infinity && filter.max === Infinity)) return;
      const [low, high] = spanOf(this.unfiltered(), column.index);
      const intervals = [[Math.max(filter.min, low), Math.min(filter.max, high)]];
      this.chart.canvas.dispatchAction({ type: "axisAreaSelect", parallelAxisId: String(i), intervals }, { silent: true });
    });
    // An axis shows an interval that it is given only when it is next drawn.
    if (this.view.filters.size > 0) this.chart.canvas.setOption({});
  }

  /** The axes span these, so that they hold still while the filters change. */
  unfiltered() {
    const { model, selection } = this.view;
    return [...model.designs.filter((design) => this.view.shows(groupOf(design))), ...selection.values()];
  }

  /** The columns that have an axis, and the designs that have a line. */
  content() {
    const { model, shown } = this.view;
    const columns = columnGroups(model).flatMap(([, members]) => members).filter(({ index }) => this.indices.has(index));
    const thin = (/** @type {Design[]} */ designs) => layersOf(designs).map(([group, members], _, layers) =>
      ({ group, members: evenly(members, designs.length > MOST_LINES ? Math.ceil(MOST_LINES / layers.length) : MOST_LINES) }));
    const clear = thin(shown.filter((design) => this.view.stresses(design)));
    const faded = evenly(shown.filter((design) => !this.view.stresses(design)), MOST_LINES / 2);
    return { columns, clear, faded };
  }

  caption() {
    const { model, shown } = this.view;
    const { columns, clear, faded } = this.content();
    const drawn = clear.reduce((sum, { members }) => sum + members.length, faded.length);
    const gaps = shown.some((design) => columns.some(({ index }) => Number.isNaN(design.values[index])));
    this.note.textContent = [
      "Each line is a design, and the black one is the chosen design.",
      columns.length < model.columns.length && `${columns.length} of ${model.columns.length} quantities have an axis.`,
      drawn < shown.length && `Thinned to ${countText(drawn)} of ${countText(shown.length)} lines.`,
      gaps && "A line skips a variable that plays no part in its design.",
    ].filter(Boolean).join(" ");
  }

  describe() {
    const { model, shown, picked } = this.view;
    const { columns, clear, faded } = this.content();
    this.axes = model.data.alternatives.length > 1 ? [null, ...columns] : columns;
    const chosen = shown.filter(({ id }) => id === picked?.id);
    const gap = (this.plot.clientWidth - 120) / Math.max(1, this.axes.length - 1);
    const all = this.unfiltered();
    return {
      parallel: { left: 55, right: 65, top: 54, bottom: 14 },
      parallelAxis: this.axes.map((column, i) => this.axis(column, i, all, gap)),
      series: [
        this.series(faded, { color: "#aab3bd", opacity: 0.1 }),
        ...clear.map(({ group, members }) =>
          this.series(members, { color: markOf(group).colour, opacity: Math.min(1, 2.5 / Math.sqrt(members.length)) })),
        this.series(chosen, { color: "#fff", opacity: 0.8, width: 5 }),
        this.series(chosen, { color: INK, opacity: 1, width: 2 }),
      ],
    };
  }

  /**
   * @param {Column | null} column
   * @param {number} position
   * @param {Design[]} designs
   * @param {number} gap in pixels between axes
   */
  axis(column, position, designs, gap) {
    const scale = column ? scaleOf(column) : { type: "value", inverse: true, minInterval: 1, axisLabel: {} };
    const [min, max] = column ? spanOf(designs, column.index) : [1, this.view.model.data.alternatives.length];
    const ends = !column || column.labels || column.kind === "integer" ? {} : {
      customValues: [min, max], formatter: (/** @type {number} */ value) => Math.abs(value) < 1e-4 * (max - min) ? "0" : numberText(value, [min, max]),
    };
    return {
      ...AXIS_STYLE, ...(min < max ? { min, max } : {}), ...scale, id: String(position), dim: position, z: 10, realtime: false,
      name: column ? wrapped(headText(column), Math.floor(Math.min(gap, 110) / 6.8)) : "Alternative",
      nameLocation: column ? "end" : "start", nameGap: 14, nameMoveOverlap: false,
      nameTextStyle: { color: INK, fontSize: 11, lineHeight: 13, verticalAlign: "bottom", fontWeight: column?.group === "objectives" ? 600 : 400 },
      axisLine: { lineStyle: { color: "#8d98a5" } },
      axisLabel: { ...scale.axisLabel, ...ends, color: INK, fontSize: 11, margin: 4, backgroundColor: "#ffffffd0", padding: [1, 2] },
      areaSelectStyle: { width: 14, color: INK, borderColor: INK, opacity: 0.2 },
    };
  }

  /**
   * @param {Design[]} designs
   * @param {{color: string, opacity: number, width?: number}} lineStyle
   */
  series(designs, lineStyle) {
    return {
      type: "parallel", silent: true, progressive: 0, lineStyle: { width: 1, ...lineStyle },
      activeOpacity: lineStyle.opacity, inactiveOpacity: lineStyle.opacity,
      data: designs.map((design) => this.axes.map((column) => (column ? design.values[column.index] : design.front || NaN))),
    };
  }
}

/**
 * @param {Design[]} designs
 * @param {number} most
 */
function evenly(designs, most) {
  return designs.length <= most ? designs : Array.from({ length: most }, (_, i) => designs[Math.floor((i * designs.length) / most)]);
}

/**
 * Breaks a name into at most two lines, between words where it can.
 * @param {string} name
 * @param {number} width in letters
 */
function wrapped(name, width) {
  if (name.length <= width) return name;
  const cut = name.slice(0, width + 1).search(/[_ .-][^_ .-]*$/) + 1 || width;
  return `${name.slice(0, cut)}\n${clipped(name.slice(cut), width)}`;
}
