// The run, as the latest data describe it.

const FIXED_CELLS = 7;

class Model {
  /** @param {ReportData} data */
  constructor(data) {
    this.data = data;
    this.designs = decodeDesigns(data);
    this.byId = new Map(this.designs.map((design) => [design.id, design]));
    this.onFronts = this.designs.filter((design) => design.front > 0);
    /** @type {Column[]} */
    this.columns = data.columns.map((column, index) => ({ ...column, index, span: spanOf(this.onFronts, index) }));
    this.variables = this.columns.filter((column) => column.group === "variables");
    this.objectives = this.columns.filter((column) => column.group === "objectives");
    this.constraints = this.columns.filter((column) => column.group === "constraints");
    this.outputs = this.columns.filter((column) => column.group === "outputs");
    this.knees = new Set(data.alternatives.map((alternative) => alternative.knee));
    this.thinned = this.onFronts.length < data.designs.onFronts;
  }

  /** @param {Alternative} alternative */
  knee(alternative) {
    return /** @type {Design} */ (this.byId.get(alternative.knee));
  }

  /** @param {number} group as {@link groupOf} gives it */
  groupName(group) {
    if (group === DOMINATED) return "Dominated";
    if (group === INFEASIBLE) return "Infeasible";
    if (!this.data.feasible) return "Nearest to feasible";
    return this.data.designs.fronts === 1 ? "Best found" : `Alternative ${group}`;
  }
}

// The groups of the designs that are on no front.
const DOMINATED = 0;
const INFEASIBLE = -1;

/** @param {Design} design */
function groupOf(design) {
  return design.front || (design.feasible ? DOMINATED : INFEASIBLE);
}

/** @param {ReportData} data */
function decodeDesigns(data) {
  const text = atob(data.designs.rows);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const cells = new Float64Array(bytes.buffer);
  const width = FIXED_CELLS + data.columns.length;
  /** @type {Design[]} */
  const designs = [];
  for (let at = 0; at < cells.length; at += width) {
    const [id, front, global, feasible, node, attempts, seconds] = cells.subarray(at, at + FIXED_CELLS);
    const values = Array.from(cells.subarray(at + FIXED_CELLS, at + width));
    designs.push({ id, front, global: global > 0, feasible: feasible > 0, node: data.designs.nodes[node], attempts, seconds, values });
  }
  return designs;
}

/**
 * @param {Design[]} designs
 * @param {number} index of a column
 * @returns {Span} which is [0, 0] where there is no value
 */
function spanOf(designs, index) {
  let [low, high] = [Infinity, -Infinity];
  for (const { values } of designs) {
    if (values[index] < low) low = values[index];
    if (values[index] > high) high = values[index];
  }
  return low <= high ? [low, high] : [0, 0];
}

/**
 * @param {Column} constraint
 * @param {number} value
 */
function breaks({ min, max }, value) {
  return value < (min ?? -Infinity) || value > (max ?? Infinity);
}
