// The section of options: what must be had, what is open, how far each number can go, and what each decision costs.

/** Further ranges are folded away. */
const OPEN_RANGES = 12;
/** A smaller share of the front's extent is not worth a line. */
const LEAST_REACH_LOST = 0.01;

/** @param {View} view */
function showOptions(view) {
  const { options } = view.model.data;
  fillSection("options", options !== null && [
    h("h2", {}, "Options"),
    h("p", { class: "lead" }, `${counted(options.near, "evaluated design")} ${options.near === 1 ? "is" : "are"} ${options.definition}. `,
      options.slack ? "Click a figure to see the design behind it. More evaluations can widen a range or lower a price."
        : "The search has not tried to do without anything, so a price may be too high. With alternatives.slack it does."),
    options.decisions.length > 0 && h("div", { class: "verdicts" },
      verdictCard(options, "must-have", "Must-haves", "None found without these."),
      verdictCard(options, "real choice", "Real choices", "Found both with and without these."),
      verdictCard(options, "must-avoid", "Must-avoids", "None found with these.")),
    options.ranges.length > 0 && rangeFigure(view, options),
    options.decisions.length > 0 && priceFigure(view, options),
    options.leftOut > 0 && h("p", { class: "note" }, `${countText(options.leftOut)} more are in “manyfront export DIR --what options”.`),
  ]);
}

/**
 * @param {OptionTable} options
 * @param {Decision["verdict"]} verdict
 * @param {string} title
 * @param {string} meaning
 */
function verdictCard({ decisions }, verdict, title, meaning) {
  const own = decisions.filter((decision) => decision.verdict === verdict);
  return h("div", { class: "card", "data-verdict": verdict }, h("h3", {}, title),
    h("p", { class: "note" }, own.length > 0 ? meaning : "None."),
    h("ul", {}, own.map(({ words }) => h("li", {}, words))));
}

/**
 * A figure that shows its design when it is clicked.
 * @param {View} view
 * @param {string} key
 * @param {number} id
 * @param {string} text
 */
function backedFigure(view, key, id, text) {
  const design = view.model.byId.get(id);
  return Object.assign(design ? button(key, text, () => view.jumpTo(design)) : h("span", {}, text), { title: `Design ${id}` });
}

/**
 * @param {View} view
 * @param {OptionTable} options
 */
function rangeFigure(view, { ranges }) {
  const table = (/** @type {number} */ from, /** @type {number} */ to) => h("div", { class: "scroll", "data-key": `option ranges ${from}`, tabindex: "0" }, h("table", {},
    h("thead", {}, h("tr", {}, h("td"), ["Least", "Greatest"].map((text) => h("th", { scope: "col", class: "number" }, text)), h("td"))),
    h("tbody", {}, ranges.slice(from, to).map((range) => rangeRow(view, range)))));
  const more = ranges.length - OPEN_RANGES;
  return h("figure", { id: "option-ranges", class: "card" }, h("h3", {}, "How little and how much"), table(0, OPEN_RANGES),
    more > 0 && h("details", { "data-key": "more ranges" }, h("summary", {}, counted(more, "more range")), table(OPEN_RANGES, Infinity)),
    h("p", { class: "note" }, "The dot is the recommended design. Each end is a design of its own, so the ends of two rows may not go together."));
}

/**
 * @param {View} view
 * @param {OptionRange} range
 */
function rangeRow(view, range) {
  const { model } = view;
  const { name, least, greatest } = range;
  const column = model.columns.find((other) => other.name === name);
  const variable = column?.group === "variables" ? column : null;
  const [low, high] = [variable?.min ?? Math.min(0, least.value), variable?.max ?? Math.max(0, greatest.value)];
  const scale = variable?.log ? Math.log : (/** @type {number} */ value) => value;
  const at = (/** @type {number} */ value) => 100 * ((scale(value) - scale(low)) / (scale(high) - scale(low)) || 0);
  const [span, dot] = [h("i"), h("b")];
  Object.assign(span.style, { left: `${at(least.value)}%`, width: `${at(greatest.value) - at(least.value)}%` });
  const recommended = column ? model.knee(model.data.alternatives[0]).values[column.index] : NaN;
  dot.style.left = `${at(recommended)}%`;
  const text = (/** @type {number} */ value) => numberText(value, [least.value, greatest.value]);
  return h("tr", {}, h("th", { scope: "row" }, breakable(headText(range))),
    h("td", { class: "number" }, backedFigure(view, `least ${name}`, least.id, text(least.value))),
    h("td", { class: "number" }, backedFigure(view, `greatest ${name}`, greatest.id, text(greatest.value))),
    h("td", {}, h("div", { class: "track", "aria-hidden": "true" }, h("small", {}, numberText(low)),
      h("div", { class: "bar" }, span, recommended >= low && recommended <= high && dot), h("small", {}, numberText(high)))));
}

/**
 * @param {View} view
 * @param {OptionTable} options
 */
function priceFigure(view, options) {
  const several = view.model.objectives.length > 1;
  return h("figure", { id: "option-prices", class: "card" }, h("h3", {}, "The price of each decision"),
    h("div", { class: "scroll", "data-key": "option prices", tabindex: "0" }, h("table", {},
      h("thead", {}, h("tr", {}, h("td"), ["If it is forced", "If it is banned"].map((text) => h("th", { scope: "col" }, text)))),
      h("tbody", {}, options.decisions.map(({ name, forced, banned }) => h("tr", {}, h("th", { scope: "row" }, breakable(name)),
        priceCell(view, options, `forced ${name}`, forced), priceCell(view, options, `banned ${name}`, banned)))))),
    h("p", { class: "note" }, several
      ? "A price is what the best such design gives up against the global front. A decision that is free somewhere on the front can still be dear at the recommended design, or cost one of the front’s ends."
      : "A price is what the best such design gives up against the best of all.",
    options.slack && " Those beyond the slack are bold."));
}

/**
 * @param {View} view
 * @param {OptionTable} options
 * @param {string} key
 * @param {Offer | null} offer
 */
function priceCell(view, { ideal, recommended, slack }, key, offer) {
  if (!offer) return h("td", { class: "broken" }, "no feasible design found");
  const { objectives } = view.model;
  const priceText = (/** @type {number[]} */ price, /** @type {number[]} */ against) =>
    objectives.flatMap((column, j) => (price[j] > 0 ? [`${column.name} ${lossText(column, price[j], against[j])}`] : [])).join(", ");
  const here = priceText(objectives.map(({ maximize }, j) => (maximize ? -1 : 1) * (offer.besideObjectives[j] - recommended[j])), recommended);
  const beside = objectives.length > 1 && here !== "" && h("small", {}, backedFigure(view, `${key} beside`, offer.beside, `at the recommended design: ${here}`));
  const ends = objectives.length === 1 ? [] : objectives.map((column, j) => {
    const { id, value } = offer.reach[j];
    return value > LEAST_REACH_LOST * (column.span[1] - column.span[0]) &&
      h("small", {}, backedFigure(view, `${key} ${j}`, id, `best ${column.name} ${lossText(column, value, ideal[j])}`));
  });
  const free = ends.length === 0 ? "nothing" : beside || ends.some(Boolean) ? "nothing on part of the front" : "nothing at the front’s ends or knee";
  return h("td", {}, h("div", { class: slack && !offer.near ? "broken" : "" }, backedFigure(view, key, offer.id, priceText(offer.price, offer.against) || free)), beside, ends);
}

/**
 * Writes a loss as in "+1,200 EUR (3.4%)".
 * @param {Column} column
 * @param {number} loss
 * @param {number} base
 */
function lossText({ maximize, unit }, loss, base) {
  const share = loss / Math.abs(base);
  const relative = !Number.isFinite(share) ? "" : ` (${share < 0.001 ? "<0.1" : rounded(100 * share, 2)}%)`;
  return `${maximize ? "−" : "+"}${rounded(Number(loss.toPrecision(3)), 3)}${unit ? ` ${unit}` : ""}${relative}`;
}
