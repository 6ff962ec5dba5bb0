// The sortable table of the shown designs.

const PAGE_ROWS = 12;
/** The table shows this many variables at most, and as many outputs. The chosen design and the CSV have all. */
const MOST_TABLE_VARIABLES = 100;

/** @typedef {{key: string, title: string, kind: string, value: (design: Design) => number, cell: (design: Design) => Child[]}} Field */

class DesignTable {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.sortKey = "front";
    this.direction = 1;
    this.page = 0;
    this.onlySelected = false;
    /** The page turns to a design when it is chosen, and not again. */
    this.followed = 0;
    view.listeners.push(() => this.update());
  }

  /** @returns {Field[]} */
  fields() {
    const { view } = this;
    const { model } = view;
    const columns = [...model.objectives, ...model.variables.slice(0, MOST_TABLE_VARIABLES), ...model.constraints, ...model.outputs.slice(0, MOST_TABLE_VARIABLES)];
    return [
      {
        key: "id", title: "Design", kind: "", value: ({ id }) => id,
        cell: (design) => [
          checkbox(`select ${design.id}`, view.selection.has(design.id), () => view.toggle(design), h("span", { class: "unseen" }, `Select design ${design.id}`)),
          button(`pick ${design.id}`, String(design.id), () => view.pick(design)),
        ],
      },
      {
        key: "front", title: "Group", kind: "", value: ({ front }) => front || NaN,
        cell: (design) => [markIcon(groupOf(design)), model.groupName(groupOf(design))],
      },
      ...columns.map((column) => ({
        key: String(column.index), title: headText(column), kind: `${column.labels ? "" : "number"} ${column.group}`,
        value: (/** @type {Design} */ design) => design.values[column.index],
        cell: (/** @type {Design} */ design) => [valueText(column, design.values[column.index])],
      })),
    ];
  }

  update() {
    const { shown, selected, chosen } = this.view;
    const fields = this.fields();
    const { value } = fields.find(({ key }) => key === this.sortKey) ?? fields[0];
    this.onlySelected &&= selected.length > 0;
    const rows = sortedBy(this.onlySelected ? selected : shown, value, this.direction);
    const at = rows.findIndex(({ id }) => id === chosen?.id);
    if (at >= 0 && rows[at].id !== this.followed) this.page = Math.floor(at / PAGE_ROWS);
    this.followed = chosen?.id ?? 0;
    this.page = Math.max(0, Math.min(this.page, Math.ceil(rows.length / PAGE_ROWS) - 1));
    const first = this.page * PAGE_ROWS;
    const page = rows.slice(first, first + PAGE_ROWS);
    this.showTools(selected.length > 0 ? sortedBy(selected, value, this.direction) : rows);
    fill(byId("table"), h("table", {},
      h("thead", {}, h("tr", {}, fields.map((field) => this.heading(field)))),
      h("tbody", {}, page.map((design) => this.row(design, fields)))));
    fill(byId("pages"),
      h("span", { class: "note" }, rows.length > 0 ? `Rows ${countText(first + 1)} to ${countText(first + page.length)} of ${countText(rows.length)}` : "No design passes the filters."),
      h("div", { class: "row screen" }, button("previous", "Previous", () => this.turn(-1)), button("next", "Next", () => this.turn(1))));
  }

  /** @param {number} pages */
  turn(pages) {
    this.page += pages;
    this.update();
  }

  /** @param {Design[]} wanted what a download would hold */
  showTools(wanted) {
    const { view } = this;
    const selected = view.selected.length;
    fill(byId("table-tools"),
      h("h3", { id: "tally" }, counted(view.shown.length, "design"), selected > 0 && `, ${countText(selected)} selected`),
      h("div", { class: "row screen" },
        selected > 0 && checkbox("only", this.onlySelected, (on) => {
          this.onlySelected = on;
          this.update();
        }, "Only the selection"),
        button("clear", selected > 0 ? "Clear selection" : "Select all", () => view.select(selected > 0 ? [] : view.shown)),
        button("download", `Download ${selected > 0 ? "selection" : "these"} as CSV`, () => downloadCSV(view.model, wanted), wanted.length === 0)));
  }

  /** @param {Field} field */
  heading({ key, title, kind }) {
    const sorted = key === this.sortKey && (this.direction > 0 ? "ascending" : "descending");
    return h("th", { scope: "col", class: kind, "aria-sort": sorted }, button(`sort ${key}`, title, () => {
      this.direction = sorted ? -this.direction : 1;
      this.sortKey = key;
      this.page = 0;
      this.update();
    }));
  }

  /**
   * @param {Design} design
   * @param {Field[]} fields
   */
  row(design, fields) {
    const { view } = this;
    const click = (/** @type {Event} */ event) => {
      if (!(/** @type {Element} */ (event.target).closest("label, button"))) view.pick(design);
    };
    return h("tr", { "aria-current": design.id === view.picked?.id && "true", click },
      fields.map(({ kind, cell }) => h("td", { class: kind }, cell(design))));
  }
}
