// The section that says why: which variables matter, and how forgiving each recommended design is.

/** Further variables are folded away. */
const OPEN_RANKS = 12;

class WhySection {
  /** The alternative whose curves are shown. */
  front = 1;
  /** What was last drawn, since a live page gets the same again and again. */
  drawn = "";

  /** @param {Model} model */
  show(model) {
    const { why } = model.data;
    const state = JSON.stringify([this.front, why]);
    if (state === this.drawn) return;
    this.drawn = state;
    fill(byId("doubts"), why.doubts.map(({ finding, remedy }) => h("p", { class: "notice" }, finding, " ", h("span", { class: "note" }, remedy))));
    const modelled = why.ranked.length > 0 && why.outputs.some(({ fit, constant }) => fit.r2 !== null && !constant);
    const closeups = model.data.feasible ? why.closeups : [];
    const chosen = closeups.find(({ front }) => front === this.front) ?? closeups[0];
    const choose = (/** @type {number} */ front) => {
      this.front = front;
      this.show(model);
    };
    fillSection("why", modelled && [
      h("h2", {}, "Why"),
      h("p", { class: "lead" }, `These are predictions, from models of ${counted(why.results, "result")}. `,
        "A model’s fit is the share of the variation that it explains in results that it has not seen.",
        model.data.designs.estimates !== null && " Noise counts against it."),
      importanceFigure(model),
      closeups.length > 0 && forgivenessFigure(model, closeups),
      closeups.length > 0 && responseFigure(model, closeups, chosen, choose),
    ]);
  }
}

/** @param {Fit} fit */
function fitNote({ r2, trust }) {
  if (r2 === null) return h("small", { class: "broken" }, "too few results");
  const text = `fit ${(Math.floor(100 * r2) / 100).toFixed(2)}`;
  return trust === "poor" ? h("small", { class: "broken" }, `${text}, too poor to trust`) : h("small", {}, `${text}, ${trust}`);
}

/** @param {Model} model */
function importanceFigure({ data: { why }, variables }) {
  const table = (/** @type {number} */ from, /** @type {number} */ to) => h("div", { class: "scroll", "data-key": `importance ${from}`, tabindex: "0" }, h("table", {},
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Variable"), why.outputs.map((output) =>
      h("th", { scope: "col" }, breakable(output.name), output.constant ? h("small", {}, "never changed") : fitNote(output.fit))))),
    h("tbody", {}, why.ranked.slice(from, to).map((index, k) => h("tr", {}, h("th", { scope: "row" }, breakable(variables[index].name)),
      why.outputs.map((output) => shareCell(output, output.shares[from + k])))))));
  const more = why.ranked.length - OPEN_RANKS;
  return h("figure", { id: "importance", class: "card" },
    h("h3", {}, "Which variables matter"), table(0, OPEN_RANKS),
    more > 0 && h("details", { "data-key": "more ranks" }, h("summary", {}, counted(more, "more variable")), table(OPEN_RANKS, Infinity)),
    h("p", { class: "note" }, "A variable’s share of the variation over the whole search space, alone or with others. So a column can add up to more than 100%.",
      (why.unranked > 0 || why.omitted > 0) && " Not every variable and output is shown; ‘manyfront export --what importance’ has them all."));
}

/**
 * @param {FittedOutput} output
 * @param {number | null} share
 */
function shareCell({ fit, constant }, share) {
  if (share === null || constant) return h("td", { class: "note" }, "–");
  const bar = h("div", { class: "filled" });
  bar.style.width = `${100 * share}%`;
  return h("td", {}, h("div", { class: `share ${fit.trust}` }, h("span", {}, share < 0.005 ? "0%" : `${Math.round(100 * share)}%`), h("div", {}, bar)));
}

/**
 * @param {Model} model
 * @param {Closeup[]} closeups
 */
function forgivenessFigure(model, closeups) {
  const { outputs, slip, rules } = model.data.why;
  const objectives = outputs.filter(({ objective }) => objective);
  const limited = closeups.some(({ responses }) => responses.some(({ limit }) => limit));
  return h("figure", { id: "forgiveness", class: "card" },
    h("h3", {}, closeups.length > 1 ? "How forgiving each recommended design is" : "How forgiving the recommended design is"),
    h("div", { class: "scroll", "data-key": "forgiveness", tabindex: "0" }, h("table", {},
      h("thead", {}, h("tr", {}, ["Design", ...objectives.map((output) => `Worst loss in ${headText(output)}`), ...(limited ? ["Limits that bind"] : [])]
        .map((text) => h("th", { scope: "col" }, text)))),
      h("tbody", {}, closeups.map((closeup) => h("tr", {},
        h("th", { scope: "row" }, markIcon(closeup.front), model.groupName(closeup.front), h("small", {}, `design ${closeup.id}`)),
        objectives.map((_, j) => lossCell(model, closeup.responses[j])),
        limited && bindingCell(model, closeup)))))),
    h("p", { class: "note" }, `What happens if one number is off by ${percentText(slip)} of its range, or by one step.`,
      limited && " A limit binds if the design is at it, or if such a slip would break it.",
      rules && " These moves, and those below, take no heed of the study’s rules."));
}

/**
 * @param {Model} model
 * @param {Slip} slip
 */
function slipText({ variables }, { variable, to }) {
  const column = variables[variable];
  return `${column.name} at ${amountText(column, column.kind === "real" ? Number(numberText(to, [column.min ?? 0, column.max ?? 0]).replaceAll(",", "")) : to)}`;
}

/**
 * @param {Model} model
 * @param {OutputResponse} response
 */
function lossCell(model, { value, loss, fit }) {
  const doubt = fit.trust === "poor" && fitNote(fit);
  if (!loss) return h("td", {}, fit.r2 === null ? "–" : "none found", doubt);
  const share = Math.abs(loss.by / (value ?? 0));
  return h("td", {}, `${loss.by > 0 ? "+" : "−"}${roughText(Math.abs(loss.by))}`, share < 1 && ` (${rounded(100 * share, 2)}%)`,
    h("small", {}, `with ${slipText(model, loss)}`), doubt);
}

/**
 * @param {Model} model
 * @param {Closeup} closeup
 */
function bindingCell(model, { responses }) {
  const items = responses.flatMap(({ limit, fit }, j) => {
    const unsure = limit && fit.trust === "poor" && !limit.reached;
    if (!limit || !(limit.reached || limit.broken || unsure)) return [];
    const output = model.data.why.outputs[j];
    const standing = limit.reached ? "at its limit" : `${roughText(limit.margin)}${output.unit && ` ${output.unit}`} to spare`;
    return [h("div", {}, `${output.name}: ${standing}`, limit.broken && h("small", {}, `broken with ${slipText(model, limit.broken)}`),
      unsure && h("small", { class: "broken" }, "the fit is too poor to tell if it binds"))];
  });
  return h("td", {}, items.length > 0 ? items : "none");
}
