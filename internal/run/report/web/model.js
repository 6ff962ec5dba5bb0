// The run, as the latest data describe it.

const FIXED_CELLS = 7;

class Model {
  /** @param {ReportData} data */
  constructor(data) {
    this.data = data;
    this.designs = decodeDesigns(data);
    attachEstimates(data, this.designs);
    this.byId = new Map(this.designs.map((design) => [design.id, design]));
    this.onFronts = this.designs.filter((design) => groupOf(design) > 0);
    /** @type {Column[]} */
    this.columns = data.columns.map((column, index) => ({ ...column, index, span: spanOf(this.onFronts, index) }));
    this.variables = this.columns.filter((column) => column.group === "variables");
    this.objectives = this.columns.filter((column) => column.group === "objectives");
    this.constraints = this.columns.filter((column) => column.group === "constraints");
    this.outputs = this.columns.filter((column) => column.group === "outputs");
    this.knees = new Set(data.alternatives.map((alternative) => alternative.knee));
    this.thinned = this.designs.filter(({ front }) => front > 0).length < data.designs.onFronts;
  }

  /** @param {Alternative} alternative */
  knee(alternative) {
    return /** @type {Design} */ (this.byId.get(alternative.knee));
  }

  /** @param {number} group as {@link groupOf} gives it */
  groupName(group) {
    if (group === DOMINATED) return "Dominated";
    if (group === INFEASIBLE) return "Infeasible";
    if (group === OUTLIER) return "Penalties and outliers";
    if (!this.data.feasible) return "Nearest to feasible";
    return this.data.designs.fronts === 1 ? "Best found" : `Alternative ${group}`;
  }
}

// The groups of the designs that are on no front.
const DOMINATED = 0;
const INFEASIBLE = -1;
const OUTLIER = -2;

/** @param {Design} design */
function groupOf(design) {
  if (design.outlier) return OUTLIER;
  return design.front || (design.feasible ? DOMINATED : INFEASIBLE);
}

/** @param {string} base64 */
function decodeFloats(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float64Array(bytes.buffer);
}

/** @param {ReportData} data */
function decodeDesigns(data) {
  const cells = decodeFloats(data.designs.rows);
  const [penalized, suspect] = [new Set(data.designs.penalized), new Set(data.why.outliers)];
  for (const { knee } of data.alternatives) penalized.delete(knee);
  const width = FIXED_CELLS + data.columns.length;
  /** @type {Design[]} */
  const designs = [];
  for (let at = 0; at < cells.length; at += width) {
    const [id, front, global, feasible, node, attempts, seconds] = cells.subarray(at, at + FIXED_CELLS);
    const values = Array.from(cells.subarray(at + FIXED_CELLS, at + width));
    const outlier = penalized.has(id) || (front === 0 && suspect.has(id));
    designs.push({ id, front, global: global > 0, feasible: feasible > 0, node: data.designs.nodes[node], attempts, seconds, values, outlier });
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

/** @param {Column} column */
function isLimited({ group, min, max }) {
  return group === "constraints" || (group === "objectives" && (min !== null || max !== null));
}

/**
 * @param {Column} constraint
 * @param {number} value
 */
function breaks({ min, max }, value) {
  return value < (min ?? -Infinity) || value > (max ?? Infinity);
}
