// Chooses the variables that the charts start with.

/**
 * Orders the variables by how much they say about the designs on the fronts. One
 * says much if it ranges widely, is seldom inactive, and follows the alternative
 * or the first objective. Choices come later, since the descriptions cover them.
 * @param {Model} model
 */
function tellingVariables({ variables, objectives, onFronts }) {
  const designs = evenly(onFronts, 500);
  const scores = variables.map(({ index, labels, kind, min, max, log }) => {
    const active = designs.filter(({ values }) => !Number.isNaN(values[index]));
    const scaled = log ? Math.log : Number;
    const places = active.map(({ values }) => scaled(values[index]) / (scaled(max ?? 1) - scaled(min ?? 0)));
    const spread = covariance(places, places);
    const explained = (/** @type {number[]} */ by) => covariance(places, by) ** 2 / (spread * covariance(by, by)) || 0;
    const means = new Map(layersOf(active).map(([group]) => [group, meanOf(places.filter((_, i) => active[i].front === group))]));
    const follows = explained(active.map(({ front }) => means.get(front) ?? 0)) + explained(active.map(({ values }) => values[objectives[0].index]));
    return (active.length / designs.length) ** 10 * spread ** 0.25 * (0.1 + follows) * (labels ? 0.25 : kind === "integer" ? 0.6 : 1) || 0;
  });
  return [...variables].sort((a, b) => scores[b.index] - scores[a.index]);
}

/** @param {number[]} values */
function meanOf(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * @param {number[]} xs
 * @param {number[]} ys
 */
function covariance(xs, ys) {
  const [meanX, meanY] = [meanOf(xs), meanOf(ys)];
  return meanOf(xs.map((x, i) => (x - meanX) * (ys[i] - meanY)));
}
