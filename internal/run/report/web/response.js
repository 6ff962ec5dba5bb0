// Small charts of how each output responds to each variable around a recommended design.

/** Further outputs are folded away, unless their limits bind. */
const OPEN_RESPONSES = 6;

/**
 * @param {Model} model
 * @param {Closeup[]} closeups
 * @param {Closeup} closeup the one to draw
 * @param {(front: number) => void} choose
 */
function responseFigure(model, closeups, closeup, choose) {
  const { outputs, window } = model.data.why;
  const rows = closeup.responses.map((response, j) => ({ response, output: outputs[j] }))
    .filter(({ response, output }) => response.curves.length > 0 && !output.constant);
  const open = rows.filter(({ response: { limit }, output }) => rows.length <= OPEN_RESPONSES || output.objective || limit?.reached || limit?.broken);
  const folded = rows.filter((row) => !open.includes(row));
  const table = (/** @type {string} */ key, /** @type {typeof rows} */ shown) => h("div", { class: "scroll", "data-key": key, tabindex: "0" }, h("table", {},
    h("thead", {}, h("tr", {}, h("td", { colspan: "2" }), closeup.variables.map((index, k) =>
      h("th", { scope: "col" }, breakable(model.variables[index].name), h("small", {}, amountText(model.variables[index], closeup.at[k])))))),
    h("tbody", {}, shown.map(({ response, output }) => responseRow(model, closeup, output, response))),
    h("tfoot", {}, h("tr", {}, h("td", { colspan: "2" }), closeup.variables.map((index, k) => rangeCell(model.variables[index], shown[0].response.curves[k]))))));
  return h("figure", { id: "responses", class: "card" },
    h("h3", {}, `Around design ${closeup.id}, one variable at a time`),
    closeups.length > 1 && h("div", { class: "row screen" }, closeups.map(({ front }) =>
      h("button", { type: "button", "data-key": `around ${front}`, "aria-pressed": String(front === closeup.front), click: () => choose(front) },
        markIcon(front), model.groupName(front)))),
    open.length > 0 && table("responses", open),
    folded.length > 0 && h("details", { "data-key": "slack" }, h("summary", {}, `${counted(folded.length, "constraint")} with room to spare`), table("slack responses", folded)),
    h("p", { class: "note" }, rows.length === 0 ? "No variable was found to matter here." :
      `The dot is the design, the line the prediction, and the band its 90% interval. A dashed line is a limit. A number moves by up to ${percentText(window)} of its range. ` +
      "The charts of a row share one scale, and the fits are those among the designs nearby."));
}

/**
 * @param {Column} column
 * @param {Knot[]} knots
 */
function rangeCell(column, knots) {
  const ends = column.labels && knots.length <= 4 ? knots : [knots[0], knots[knots.length - 1]];
  return h("td", {}, h("div", { class: column.labels && knots.length <= 4 ? "ends even" : "ends" },
    ends.map(([at]) => h("small", {}, column.labels ? clipped(column.labels[at], 10) : roughText(at, [knots[0][0], knots[knots.length - 1][0]])))));
}

/**
 * The scale of a row holds its lines, some of their bands, and a limit that is near.
 * @param {FittedOutput} output
 * @param {OutputResponse} response
 * @returns {Span}
 */
function responseSpan({ min, max }, { curves, value }) {
  const knots = curves.flat();
  const lines = [...knots.map((knot) => knot[1]), value ?? knots[0][1]];
  const [least, most] = [Math.min(...lines), Math.max(...lines)];
  const room = most - least || Math.abs(most) || 1;
  const bands = knots.flatMap(([, , low, high]) => [Math.max(low, least - room / 2), Math.min(high, most + room / 2)]);
  const all = [...lines, ...bands, ...[min, max].flatMap((limit) => (limit !== null && limit > least - room && limit < most + room ? [limit] : []))];
  return [Math.min(...all), Math.max(...all)];
}

/**
 * @param {Model} model
 * @param {Closeup} closeup
 * @param {FittedOutput} output
 * @param {OutputResponse} response
 */
function responseRow(model, closeup, output, response) {
  const span = responseSpan(output, response);
  const limited = output.min !== null || output.max !== null;
  return h("tr", {},
    h("th", { scope: "row" }, headText(output), limited && h("small", {}, limitText(output)), fitNote(response.fit)),
    h("td", { class: "scale" }, h("div", {}, [span[1], span[0]].map((end) => h("small", {}, roughText(end, span))))),
    closeup.variables.map((index, k) => h("td", {}, responseChart(model.variables[index], output, span, response, k, closeup))));
}

/**
 * @param {Column} column
 * @param {FittedOutput} output
 * @param {Span} span
 * @param {OutputResponse} response
 * @param {number} k the variable's place in the closeup
 * @param {Closeup} closeup
 */
function responseChart(column, output, span, response, k, closeup) {
  const knots = response.curves[k];
  const scale = column.log ? Math.log : Number;
  const [first, last] = [knots[0], knots[knots.length - 1]];
  const x = (/** @type {number} */ at) => (column.labels ? (100 * (knots.findIndex(([own]) => own === at) + 0.5)) / knots.length
    : 4 + (92 * (scale(at) - scale(first[0]))) / (scale(last[0]) - scale(first[0]) || 1));
  const y = (/** @type {number} */ value) => Math.max(-100, Math.min(94 - (88 * (value - span[0])) / (span[1] - span[0] || 1), 200));
  const trace = (/** @type {Knot[]} */ some, /** @type {1 | 2 | 3} */ part) => some.map((knot) => `${x(knot[0])},${y(knot[part])}`).join(" L");
  const path = (/** @type {string} */ kind, /** @type {string} */ d) => drawing("path", { class: kind, d });
  const shapes = column.labels
    ? knots.flatMap(([at, value, low, high]) => [
      path("band", `M${x(at) - 3},${y(low) + 0.5} h6 V${y(high) - 0.5} h-6 Z`), path("line", `M${x(at) - 3},${y(value)} h6`)])
    : [path("band", `M${trace(knots, 2)} L${trace([...knots].reverse(), 3)} Z`), path("line", `M${trace(knots, 1)}`)];
  const limits = [output.min, output.max].flatMap((limit) => (limit === null ? [] : [path("limit", `M0,${y(limit)} H100`)]));
  const dot = response.value === null ? [] : [path("dot", `M${x(closeup.at[k])},${y(response.value)} h0.01`)];
  const words = (column.labels ? knots : [first, last]).map(([at, value, low, high]) =>
    `${numberText(value, span)} (${spanText([low, high])}) at ${column.name} = ${valueText(column, at)}`);
  return drawing("svg", { class: `response ${response.fit.trust}`, viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", color: markOf(closeup.front).colour },
    drawing("title", {}, `${output.name}: ${words.join("; ")}`), ...shapes, ...limits, ...dot);
}
