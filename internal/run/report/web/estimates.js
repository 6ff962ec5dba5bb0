// What a noisy run adds to a design: its raw values, and the intervals of its estimates.

/**
 * @param {ReportData} data
 * @param {Design[]} designs
 */
function attachEstimates(data, designs) {
  if (!data.designs.estimates) return;
  const cells = decodeFloats(data.designs.estimates);
  const judged = data.columns.flatMap(({ group }, index) => (group === "objectives" || group === "constraints" ? [index] : []));
  designs.forEach((design, i) => {
    const row = cells.subarray(i * (1 + 3 * judged.length));
    design.estimates = {
      repeats: row[0],
      raw: new Map(judged.map((index, j) => [index, row[1 + 3 * j]])),
      intervals: new Map(judged.map((index, j) => [index, [row[2 + 3 * j], row[3 + 3 * j]]])),
    };
  });
}

/**
 * The interval and the raw value of an estimate, or false for anything else.
 * @param {Design} design
 * @param {Column} column
 */
function estimateText({ estimates }, column) {
  const [interval, raw] = [estimates?.intervals.get(column.index), estimates?.raw.get(column.index)];
  if (!interval || raw === undefined || interval[0] === interval[1]) return false;
  return `${interval[0] < interval[1] ? `90%: ${spanText(interval)}` : "no interval"}, raw ${valueText(column, raw)}`;
}

/** @param {Design} design */
function repeatsText({ estimates }) {
  return estimates ? ` Estimated from ${counted(estimates.repeats, "evaluation")} and the designs around it.` : "";
}

/**
 * Crosses that show the intervals of some designs.
 * @param {Column[]} axes
 * @param {Design[]} designs
 */
function intervalSeries(axes, designs) {
  const data = designs.flatMap((design) => axes.flatMap(({ index }, i) => {
    const interval = design.estimates?.intervals.get(index);
    return interval && interval[0] < interval[1] ? [...interval.map((end) => placeOn(axes, design).map((own, k) => (k === i ? end : own))), [NaN, NaN]] : [];
  }));
  return data.length > 0 ? [{ type: "line", silent: true, showSymbol: false, z: 3, lineStyle: { color: INK, width: 1.5 }, data }] : [];
}

/**
 * The further columns of a noisy run's CSV, each with its header and a design's value.
 * @param {Model} model
 * @returns {[header: string, value: (design: Design) => number][]}
 */
function estimateColumns({ data, objectives, constraints }) {
  if (!data.designs.estimates) return [];
  const judged = [...objectives, ...constraints];
  /** @type {(prefix: string, value: (design: Design, index: number) => number) => [string, (design: Design) => number][]} */
  const group = (prefix, value) => judged.map(({ name, index }) => [`${prefix}.${name}`, (design) => value(design, index)]);
  return [
    ...group("estimate", ({ values }, index) => values[index]),
    ...group("estimate_low", ({ estimates }, index) => estimates?.intervals.get(index)?.[0] ?? NaN),
    ...group("estimate_high", ({ estimates }, index) => estimates?.intervals.get(index)?.[1] ?? NaN),
    ["estimate_repeats", ({ estimates }) => estimates?.repeats ?? NaN],
  ];
}
