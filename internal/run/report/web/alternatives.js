// The opening section: each alternative in words, with what it gains and what it costs.

/** Further alternatives are folded away. */
const OPEN_ALTERNATIVES = 8;
/** An alternative that is less far behind than this is as good as the best. */
const LEVEL = 0.001;

/** @typedef {{title: string, lead: string, body?: Child, key?: string}} Opening */

/** @param {View} view */
function showAlternatives(view) {
  const { data, objectives, onFronts } = view.model;
  const { title, lead, body = null, key = "" } =
    onFronts.length === 0 ? noResult(data.run) : data.feasible ? comparison(view) : nearestMiss(view.model);
  fill(byId("verdict"), h("h2", {}, title), h("p", { class: "lead" }, lead));
  fill(byId("choices"), body);
  byId("key").textContent = key;
  byId("overview").hidden = !data.feasible || objectives.length !== 2 || data.alternatives.length < 2;
}

/**
 * @param {RunFacts} run
 * @returns {Opening}
 */
function noResult(run) {
  const otherwise = isLive(run) ? "The first results are still to come." : "The run ended before its first result.";
  return {
    title: isLive(run) ? "No result yet" : "No result",
    lead: `No evaluation has succeeded. ${run.failed + run.failedBefore > 0 ? "The failures are listed below, by cause." : otherwise}`,
  };
}

/**
 * @param {View} view
 * @returns {Opening}
 */
function comparison(view) {
  const { model } = view;
  const rows = model.data.alternatives.map((alternative) => alternativeRow(view, alternative));
  const more = rows.splice(OPEN_ALTERNATIVES);
  const folded = more.length > 0 && h("details", { "data-key": "more" }, h("summary", {}, counted(more.length, "more alternative")), more);
  return {
    title: rows.length > 1 ? "The alternatives" : "The result", lead: leadText(model),
    body: h("div", { class: "card list" }, rows, folded), key: legendText(model),
  };
}

/** @param {Model} model */
function leadText({ data, objectives }) {
  const { fronts, onFronts } = data.designs;
  const found = isLive(data.run) ? "So far the search has found" : "The search found";
  const aims = objectives.length > 4 ? `the ${objectives.length} objectives` : listText(objectives.map(({ name }) => name));
  if (fronts === 1) {
    if (objectives.length > 1 && onFronts > 1) return `${found} one family of ${counted(onFronts, "design")} that trade off ${aims}. None of them can be improved in one objective without a loss in another, among the designs tried.`;
    return `${found} ${onFronts > 1 ? `${countText(onFronts)} designs that are equally good` : "one design that is best"} in ${aims}.`;
  }
  const best = data.alternatives.filter(isAmongBest).map(({ number }) => String(number));
  const prize = objectives.length > 1 ? `the best trade-offs between ${aims}` : `the best ${aims}`;
  const first = `${found} ${countText(fronts)} different kinds of design.`;
  if (best.length === fronts) return `${first} ${fronts === 2 ? "Both" : "All"} have a share in ${prize}.`;
  const holders = best.length === 1 ? "Alternative 1 holds" : best.length > 6 ? `${best.length} of them share` : `Alternatives ${listText(best)} share`;
  const rest = fronts - best.length === 1 ? "The other falls" : "The others fall";
  return `${first} ${holders} ${prize}. ${rest} behind, but may suit aims that the model leaves out.`;
}

/** A stray unbeaten design at the end of a front is not enough. @param {Alternative} alternative */
function isAmongBest({ number, designs, global, distance }) {
  return number === 1 || global >= 0.05 * designs || distance < LEVEL;
}

/** @param {Model} model */
function legendText({ data, objectives }) {
  const several = data.alternatives.length > 1;
  return [
    data.search,
    objectives.length > 1 && `Each figure is that of the recommended design, the knee: where a gain in one objective starts to cost most in the others. The bar shows the range of ${several ? "the alternative’s" : "all the"} designs.`,
    data.designs.estimates && "The run is noisy, so the figures are estimated means, each with its 90% interval and its raw value.",
    several && "Differences are from alternative 1.",
    "“Unbeaten” means that no other design is better without being worse somewhere.",
    data.alternatives.some((alternative) => standingText(alternative).endsWith("behind")) &&
      `“Behind” is how far a typical design falls short of the best, as a share of ${objectives.length > 1 ? "each objective’s range" : "the objective’s size"}.`,
    data.designs.fronts > data.alternatives.length && `Only the best ${data.alternatives.length} alternatives are on this page.`,
  ].filter(Boolean).join(" ");
}

/** @param {Alternative} alternative */
function standingText(alternative) {
  const { designs, global, distance } = alternative;
  if (global === designs) return designs === 1 ? "1 design, unbeaten" : `${counted(designs, "design")}, all unbeaten`;
  return [
    counted(designs, "design"), global > 0 && `${countText(global)} unbeaten`,
    global === 0 && distance < LEVEL ? "level with the best" : (global === 0 || distance >= 0.01) && `${percentText(distance)} behind`,
  ].filter(Boolean).join(", ");
}

/**
 * @param {View} view
 * @param {Alternative} alternative
 */
function alternativeRow(view, alternative) {
  const { model } = view;
  const { number, description, knee } = alternative;
  const several = model.data.alternatives.length > 1;
  const show = () => {
    view.toggled.set(number, true);
    view.jumpTo(model.knee(alternative));
  };
  return h("article", { class: model.objectives.length > 3 ? "alternative stacked" : "alternative" },
    h("div", {},
      h("h3", {}, markIcon(number), model.groupName(number), h("span", { class: "note" }, standingText(alternative))),
      (description !== "" || several) && h("p", {}, description || "No single variable sets it apart."),
      h("p", { class: "link" }, button(`knee ${number}`, `Recommended: design ${knee}`, show))),
    h("div", { class: "ranges" }, model.objectives.map((column, j) => objectiveRange(model, alternative, column, j))));
}

/**
 * @param {Model} model
 * @param {Alternative} alternative
 * @param {Column} column
 * @param {number} j the column's place among the objectives
 */
function objectiveRange(model, alternative, column, j) {
  const { alternatives } = model.data;
  const [own, first] = [alternative, alternatives[0]].map((each) => model.knee(each).values[column.index]);
  const [low, high] = alternative.ranges[j];
  const ends = alternatives.flatMap(({ ranges }) => ranges[j]);
  const [least, greatest] = [Math.min(...ends), Math.max(...ends)];
  const place = (/** @type {number} */ value) => (100 * (value - least)) / (greatest - least);
  const estimate = estimateText(model.knee(alternative), column);
  const [band, dot] = [h("i"), h("b")];
  const bar = h("div", { class: "bar" }, band, dot);
  bar.style.color = markOf(alternative.number).colour;
  Object.assign(band.style, { left: `${place(low)}%`, right: `${100 - place(high)}%` });
  dot.style.left = `${place(own)}%`;
  return h("div", {},
    h("div", { class: "name" }, headText(column, column.maximize && goalText(column))),
    h("div", { class: "figure" }, h("strong", {}, valueText(column, own)), alternative.number > 1 && h("span", {}, differenceText(column, own, first)),
      estimate && h("small", {}, estimate)),
    least < greatest && bar, low < high && h("div", { class: "note" }, spanText([low, high])));
}

/**
 * A percentage misleads where the values are near zero or on both sides of it.
 * @param {Column} column
 * @param {number} own
 * @param {number} first
 */
function differenceText(column, own, first) {
  if (valueText(column, own) === valueText(column, first)) return "the same";
  const gap = Math.abs(own - first);
  const size = own > 0 && first > 0 && gap < 2 * first ? percentText(gap / first) : rounded(gap, 3);
  return `${size} ${own > first ? "higher" : "lower"}`;
}

/**
 * @param {Model} model
 * @returns {Opening}
 */
function nearestMiss(model) {
  const nearest = model.knee(model.data.alternatives[0]);
  const rows = model.columns.filter((column) => isLimited(column) && breaks(column, nearest.values[column.index]))
    .map((column) => [headText(column), valueText(column, nearest.values[column.index]), limitText(column)]);
  return {
    title: isLive(model.data.run) ? "No feasible design yet" : "No feasible design was found",
    lead: `Every evaluation breaks a constraint, so there is nothing to recommend. The nearest, design ${nearest.id}, misses the limits below. ` +
      "Check that they can be met within the variables’ bounds, or search for longer.",
    body: h("div", { class: "card" }, textTable("misses", ["Constraint", "Value", "Must be"], rows)),
  };
}
