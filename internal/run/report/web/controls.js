// The switches for groups and the filters, which act on every chart and the table.

/** @param {View} view */
function showGroups(view) {
  const { model } = view;
  const groups = layersOf(model.designs).reverse().map(([group, designs]) => checkbox(`group ${group}`, view.shows(group), (on) => {
    view.toggled.set(group, on);
    view.changed();
  }, markIcon(group), model.groupName(group), h("span", { class: "count" }, countText(designs.length))));
  fill(byId("groups"), groups);
  byId("thinning").textContent = thinningText(model);
}

/** @param {Model} model */
function thinningText({ data, designs, onFronts, thinned }) {
  const others = designs.length - onFronts.length;
  const parts = [
    thinned && `${countText(onFronts.length)} of the ${countText(data.designs.onFronts)} designs on the fronts`,
    others < data.designs.others && `${thinned ? "" : "every design on the fronts, and "}a sample of ${countText(others)} of the ${countText(data.designs.others)} other evaluations`,
  ].filter((part) => part !== false);
  return parts.length > 0 ? `Points are thinned: this page holds ${parts.join(", and ")}. “manyfront export” gives them all.` : "";
}

/** The filters' fields last as long as their filters, so that news cannot disturb typing. */
class Filters {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    /** @type {Map<Filter, {element: HTMLElement, update: () => void}>} */
    this.fields = new Map();
    this.menu = columnMenu(view.model, { id: "add-filter", "aria-label": "Quantity to filter by" }, () => {});
    fill(byId("tools"), this.menu, button("add", "Add filter", () => this.add()), button("reset", "Reset", () => view.reset()));
    view.listeners.push(() => this.update());
  }

  add() {
    const filter = this.view.filter(this.view.model.columns[Number(this.menu.value)]);
    this.view.changed();
    this.fields.get(filter)?.element.querySelector("input")?.focus();
  }

  update() {
    const current = new Set(this.view.filters.values());
    for (const [filter, { element }] of this.fields) {
      if (!current.has(filter) && this.fields.delete(filter)) element.remove();
    }
    for (const [index, filter] of this.view.filters) {
      const field = this.fields.get(filter) ?? this.open(this.view.model.columns[index], filter);
      field.update();
    }
  }

  /**
   * @param {Column} column
   * @param {Filter} filter
   */
  open(column, filter) {
    const parts = column.labels?.map((label, value) => this.valueBox(filter, label, value))
      ?? [this.limitBox(column, filter, "min"), this.limitBox(column, filter, "max")];
    const remove = button("remove", "×", () => {
      this.view.filters.delete(column.index);
      this.view.changed();
      this.menu.focus();
    });
    remove.setAttribute("aria-label", `Remove the filter on ${column.name}`);
    const element = h("div", { class: "filter row", role: "group", "aria-label": column.name },
      h("strong", {}, headText(column)), parts.map((part) => part.element), remove);
    const field = { element, update: () => parts.forEach((part) => part.update()) };
    this.fields.set(filter, field);
    byId("filters").append(element);
    return field;
  }

  /**
   * @param {Filter} filter
   * @param {string} label
   * @param {number} value
   */
  valueBox(filter, label, value) {
    const element = checkbox(`value ${value}`, true, (on) => {
      filter.without[on ? "delete" : "add"](value);
      this.view.changed();
    }, label);
    const box = /** @type {HTMLInputElement} */ (element.control);
    return { element, update: () => void (box.checked = !filter.without.has(value)) };
  }

  /**
   * @param {Column} column
   * @param {Filter} filter
   * @param {"min" | "max"} end
   */
  limitBox(column, filter, end) {
    const [word, none, hint] = end === "min" ? ["from", -Infinity, column.span[0]] : ["to", Infinity, column.span[1]];
    const typed = () => (Number.isNaN(box.valueAsNumber) ? none : box.valueAsNumber);
    const box = h("input", {
      type: "number", step: "any", name: end, placeholder: valueText(column, hint).replaceAll(",", ""),
      input: () => {
        filter[end] = typed();
        this.view.changed();
      },
    });
    const update = () => {
      if (typed() !== filter[end]) box.value = filter[end] === none ? "" : String(filter[end]);
    };
    return { element: h("label", {}, word, box), update };
  }
}
