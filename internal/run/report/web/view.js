// What the reader has chosen to look at. It outlives the data of a live page.

/** With fewer designs than this on the fronts, the others are shown from the start. */
const FEW_DESIGNS = 12;

class View {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    /** The groups that the reader has turned on or off. @type {Map<number, boolean>} */
    this.toggled = new Map();
    /** @type {Map<Column["index"], Filter>} */
    this.filters = new Map();
    /** @type {Map<Design["id"], Design>} */
    this.selection = new Map();
    /** @type {Design | null} */
    this.chosen = null;
    /** The designs that pass the groups and the filters. @type {Design[]} */
    this.shown = [];
    /** Those of them that are selected. @type {Design[]} */
    this.selected = [];
    /** @type {(() => void)[]} */
    this.listeners = [];
  }

  /** The design to show in full: the reader's choice, or else the first recommended one. */
  get picked() {
    const [first] = this.model.data.alternatives;
    return this.chosen ?? (first ? this.model.knee(first) : null);
  }

  /**
   * Takes new data. Chosen designs that these no longer hold are kept.
   * @param {Model} model
   */
  adopt(model) {
    const renew = (/** @type {Design} */ old) => model.byId.get(old.id) ?? (model.thinned ? old : { ...old, front: 0, global: false });
    this.model = model;
    this.chosen = this.chosen && renew(this.chosen);
    for (const [id, design] of this.selection) this.selection.set(id, renew(design));
    this.changed();
  }

  changed() {
    const gone = [...this.selection.values()].filter(({ id }) => !this.model.byId.has(id));
    this.shown = [...this.model.designs, ...gone].filter((design) =>
      (this.shows(groupOf(design)) || (design.front === 0 && this.selection.has(design.id))) && this.passes(design));
    this.selected = this.shown.filter(({ id }) => this.selection.has(id));
    for (const listener of this.listeners) listener();
  }

  /** Whether a design stands out: all do until some are selected. @param {Design} design */
  stresses({ id }) {
    return this.selected.length === 0 || this.selection.has(id);
  }

  /** @param {number} group */
  shows(group) {
    const { onFronts, objectives, data } = this.model;
    const sparse = onFronts.length < FEW_DESIGNS || objectives.length === 1;
    return this.toggled.get(group) ?? (group > 0 || (!data.feasible && group !== OUTLIER) || (group === DOMINATED && sparse));
  }

  /** @param {Design} design */
  passes(design) {
    for (const [index, { min, max, without }] of this.filters) {
      const value = design.values[index];
      const open = min === -Infinity && max === Infinity && without.size === 0;
      if (!open && !(value >= min && value <= max && !without.has(value))) return false;
    }
    return true;
  }

  /** Returns a column's filter, which starts out letting everything pass. @param {Column} column */
  filter({ index }) {
    const filter = this.filters.get(index) ?? { min: -Infinity, max: Infinity, without: new Set() };
    this.filters.set(index, filter);
    return filter;
  }

  /** @param {Design} design */
  pick(design) {
    this.chosen = design;
    const outcome = this.model.objectives.map((column) => `${column.name} ${amountText(column, design.values[column.index])}`);
    byId("spoken").textContent = `Design ${design.id}, ${this.model.groupName(groupOf(design))}: ${outcome.join(", ")}`;
    this.changed();
  }

  /** Picks a design from another section of the page. @param {Design} design */
  jumpTo(design) {
    this.pick(design);
    byId("explore").scrollIntoView();
    byId("design").focus();
  }

  /** @param {Design[]} designs */
  select(designs) {
    this.selection = new Map(designs.map((design) => [design.id, design]));
    this.changed();
  }

  /** @param {Design} design */
  toggle(design) {
    if (!this.selection.delete(design.id)) this.selection.set(design.id, design);
    this.changed();
  }

  reset() {
    this.toggled.clear();
    this.filters.clear();
    this.chosen = null;
    this.select([]);
  }
}
