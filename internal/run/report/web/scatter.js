// A chart of the designs against any two columns.

/** A click picks the nearest design within this many pixels. */
const CLICK_REACH = 14;

class Scatter {
  /**
   * @param {string} id of its figure
   * @param {string} title
   * @param {View} view
   * @param {Column[]} pair the columns to start with
   */
  constructor(id, title, view, pair) {
    this.view = view;
    this.indices = pair.map((column) => column.index);
    this.plot = h("div", { class: "chart" });
    this.note = h("p", { class: "note" });
    const menus = ["x", "y"].map((axis, i) => {
      const menu = columnMenu(view.model, { "aria-label": `${title}: ${axis} axis` }, (column) => {
        this.indices[i] = column.index;
        this.chart.refresh();
      });
      menu.value = String(this.indices[i]);
      return h("label", {}, axis, menu);
    });
    fill(byId(id), h("h3", {}, title), h("div", { class: "row axes screen" }, menus), this.plot, this.note);
    this.chart = new Chart(this.plot, () => this.describe(), () => this.caption());
    this.listen();
    steerByKeys(this.plot, view, () => this.axes[0]);
    view.listeners.push(() => this.chart.refresh());
  }

  get axes() {
    return this.indices.map((index) => this.view.model.columns[index]);
  }

  /** @param {Design} design */
  place(design) {
    return placeOn(this.axes, design);
  }

  listen() {
    const { canvas } = this.chart;
    // On a touch screen a drag has to scroll the page.
    if (!matchMedia("(pointer: coarse)").matches) {
      this.chart.afterDraw = () => canvas.dispatchAction({ type: "takeGlobalCursor", key: "brush", brushOption: { brushType: "rect" } });
    }
    canvas.on("brushEnd", (event) => {
      const [area] = /** @type {{areas: {coordRange: Span[]}[]}} */ (event).areas;
      if (!area) return;
      this.view.select(this.view.shown.filter((design) =>
        this.place(design).every((value, i) => value >= area.coordRange[i][0] && value <= area.coordRange[i][1])));
    });
    canvas.getZr().on("click", ({ offsetX, offsetY }) => {
      const distance = (/** @type {Design} */ design) => {
        const [x, y] = canvas.convertToPixel({ gridIndex: 0 }, this.place(design));
        return Math.hypot(x - offsetX, y - offsetY);
      };
      const [nearest] = sortedBy(this.view.shown.filter((design) => distance(design) <= CLICK_REACH), distance, 1);
      if (nearest) this.view.pick(nearest);
      else this.view.select([]);
    });
  }

  /** The shown designs that have a value on both axes. */
  placed() {
    return this.view.shown.filter(({ values }) => !this.indices.some((index) => Number.isNaN(values[index])));
  }

  caption() {
    const { shown } = this.view;
    const [x, y] = this.axes;
    const placed = this.placed();
    this.plot.setAttribute("aria-label", `${y.name} against ${x.name}, ${counted(placed.length, "design")}`);
    this.note.textContent = [
      placed.length < shown.length && `Left out: ${counted(shown.length - placed.length, "design")} without a value for a quantity shown here.`,
      this.regionSeries().length > 0 && "The Pareto regions are shaded.",
    ].filter(Boolean).join(" ");
  }

  describe() {
    const { model, picked } = this.view;
    const placed = this.placed();
    const faded = placed.filter((design) => !this.view.stresses(design));
    const clear = placed.filter((design) => this.view.stresses(design));
    return {
      ...planeOf(model, this.axes, placed),
      brush: { xAxisIndex: 0, yAxisIndex: 0, seriesIndex: [], brushStyle: { color: "#0072b21a", borderColor: COLOURS[0] } },
      toolbox: { show: false },
      series: [
        ...this.regionSeries(),
        ...layersOf(faded).map(([group, designs]) => dotSeries(this.axes, group, designs, dotSize(placed.length), { opacity: 0.14 })),
        ...designSeries(model, this.axes, clear, dotSize(placed.length)),
        ...intervalSeries(this.axes, placed.filter(({ id }) => id === picked?.id || model.knees.has(id))),
        {
          type: "scatter", silent: true, z: 5, symbolSize: 24, data: placed.filter(({ id }) => id === picked?.id).map((design) => this.place(design)),
          itemStyle: { color: "transparent", borderColor: INK, borderWidth: 1.5, opacity: 1 },
        },
      ],
    };
  }

  regionSeries() {
    const { boxes } = this.view.model.data.regions;
    const bounded = this.axes.map(({ group }) => group === "variables");
    if (boxes.length === 0 || !bounded.includes(true)) return [];
    // Against an objective, a region is a band across the chart.
    const data = boxes.map((box) => box.map((corner) =>
      Object.fromEntries(this.indices.map((index, i) => [["xAxis", "yAxis"][i], corner[index]]).filter((_, i) => bounded[i]))));
    const itemStyle = { color: "#1c273312", borderColor: "#8d98a5", borderWidth: 1 };
    // The unseen corners make the axes reach round every region.
    const corners = boxes.flat().map((corner) => this.indices.map((index) => corner[index] ?? NaN));
    return [{ type: "scatter", silent: true, symbolSize: 0, data: corners, markArea: { silent: true, itemStyle, data } }];
  }
}

/**
 * A menu of all columns, by group.
 * @param {Model} model
 * @param {Record<string, string>} attributes
 * @param {(column: Column) => void} action
 */
function columnMenu(model, attributes, action) {
  const menu = h("select", { ...attributes, change: () => action(model.columns[Number(menu.value)]) },
    columnGroups(model).map(([label, columns]) =>
      h("optgroup", { label }, columns.map(({ index, name }) => h("option", { value: String(index) }, name)))));
  return menu;
}

/** @param {Model} model */
function columnGroups({ objectives, variables, constraints, outputs }) {
  return Object.entries({ Objectives: objectives, Variables: variables, Constraints: constraints, Outputs: outputs })
    .filter(([, columns]) => columns.length > 0);
}
