// The parts of the page that are only text and tables.

/** @param {RunFacts} run */
function isLive({ state }) {
  return state === "running" || state === "waiting";
}

/** @param {RunFacts} run */
function showHeading(run) {
  const ended = run.ok + run.failed + run.discarded;
  const done = run.budget > ended ? `${countText(ended)} of ${counted(run.budget, "evaluation")}` : counted(ended, "evaluation");
  const facts = [
    run.manual ? done : `${done} in ${run.time}`,
    run.failed > 0 && `${countText(run.failed)} failed`, run.discarded > 0 && `${countText(run.discarded)} discarded`,
    run.timeLeft && `about ${run.timeLeft} left`, dateText(run.updated),
  ];
  const awaited = run.manual ? "you to evaluate its designs" : "a node that can evaluate points";
  document.title = `${run.title} · optimisation report`;
  fill(byId("heading"),
    h("p", { class: "kicker" }, "Optimisation report"),
    h("h1", {}, run.title, run.state !== "finished" && h("span", { class: `badge ${run.state}` }, run.state)),
    h("p", { id: "totals", class: "note" }, facts.filter(Boolean).join(" · ")),
    run.state !== "finished" && run.state !== "running" && h("p", { class: "note" },
      isLive(run) ? `The run is waiting for ${awaited}.` : "The run stopped early, so these results are provisional. It can be resumed."),
    run.mix !== undefined && h("div", { id: "mix", class: "notice" }, run.mix.map((line, i) => h("div", {}, i === 0 ? h("strong", {}, line) : line))),
    isLive(run) && run.budget > 0 && h("progress", { max: String(run.budget), value: String(ended), "aria-label": "Evaluations done" }));
}

function showContents() {
  const sections = [...document.querySelectorAll("section")].filter((section) => !section.hidden);
  fill(byId("contents"), sections.map(({ id, dataset }) => h("a", { href: `#${id}`, "data-key": id }, dataset.name ?? id)));
}

/** @param {Model} model */
function showRegions({ data, variables }) {
  const { total, boxes } = data.regions;
  const rows = boxes.map(([lower, upper], i) => [String(i + 1), ...variables.map((column) => {
    const [low, high] = [lower[column.index], upper[column.index]];
    if (!column.labels) return spanText([low, high]);
    return column.labels.slice(low, high + 1).join(", ");
  })]);
  fillSection("regions", total > 0 && [
    h("h2", {}, "Pareto regions"),
    h("p", { class: "lead" }, `The algorithm found ${counted(total, "region")}: ranges of the variables within which it expects every design to be a best trade-off. They are shaded in the chart of the variables.`,
      boxes.length < total && ` The first ${countText(boxes.length)} are shown.`),
    h("div", { class: "card" }, textTable("regions", ["Region", ...variables.map((column) => headText(column))], rows)),
  ]);
}

/** @param {AppendixSection[]} sections */
function showAppendix(sections) {
  fillSection("appendix", sections.length > 0 && sections.flatMap(({ title, paragraphs = [], tables = [], figures = [] }, i) => [
    h("h2", {}, title),
    ...paragraphs.map((text) => h("p", { class: "prose" }, text)),
    tables.length > 0 && h("div", { class: "tables" }, tables.map(({ caption, header, rows }, j) => h("figure", { class: "card" },
      caption ? h("figcaption", {}, caption) : null, textTable(`table ${i} ${j}`, header ?? [], rows ?? [])))),
    ...figures.map(({ caption, png }) => h("figure", { class: "card" },
      h("img", { src: `data:image/png;base64,${png}`, alt: caption }), h("figcaption", { class: "note" }, caption))),
  ]));
}

/** @param {ReportData} data */
function showFailures({ failures, run }) {
  const rest = run.failed + run.failedBefore - failures.reduce((sum, { count }) => sum + count, 0);
  fillSection("failures", failures.length > 0 && [
    h("h2", {}, "Failures, by cause"),
    h("p", { class: "lead" }, `${countText(run.failed)} of ${counted(run.ok + run.failed + run.discarded, "evaluation")} failed`,
      run.failedBefore > 0 && `, and ${countText(run.failedBefore)} had failed before this run`, ". They play no part in the results."),
    h("div", { class: "card list" }, failures.map(({ cause, count, id, node, log }, i) => h("article", { class: "failure" },
      h("strong", {}, `${countText(count)} ×`),
      h("div", {}, h("p", {}, cause), h("p", { class: "note" }, `Latest: evaluation ${id}`, node !== "" && `, on ${node}`),
        log !== "" && h("details", { "data-key": `log ${i}` }, h("summary", {}, "Its log"), h("pre", {}, log)))))),
    rest > 0 && h("p", { class: "note" }, `${countText(rest)} more had rarer causes.`),
  ]);
}

/** @param {Column} column */
function definitionRow(column) {
  if (column.group === "objectives") return [headText(column), "objective", isLimited(column) ? `${goalText(column)}, ${limitText(column)}` : goalText(column)];
  if (column.group === "constraints") return [headText(column), "constraint", limitText(column)];
  if (column.group === "outputs") return [headText(column), "output", `${spanText(column.span)} on the fronts`];
  const range = spanText([column.min ?? 0, column.max ?? 0]) + (column.step ? ` in steps of ${column.step}` : "");
  const values = (column.labels ?? column.catalog)?.join(", ") ?? range;
  return [headText(column), `${column.kind} variable`, column.log ? `${values}, logarithmic` : values];
}

/** @param {Model} model */
function hypervolumeBox({ data: { curve: { ideal, reference } }, objectives }) {
  if (!ideal || !reference) return "";
  const sides = objectives.map((column, j) => `${column.name} ${valueText(column, ideal[j])} to ${amountText(column, reference[j])}`);
  return `a share of the box from the best values to the reference point: ${sides.join("; ")}`;
}

/** @param {Model} model */
function showStudy(model) {
  const { run } = model.data;
  /** @type {[string, string][]} */
  const facts = [
    ["Problem", columnGroups(model).map(([title, columns]) => counted(columns.length, title.toLowerCase().slice(0, -1))).join(", ")],
    ["Algorithm", run.algorithm], ["Seed", run.seed], ["Started", dateText(run.created)],
    ["State", run.detail ? `${run.state}: ${run.detail}` : run.state],
    ["Warm start", run.imported > 0 ? counted(run.imported, "known evaluation") : ""],
    ["Settings given", run.overrides?.join(", ") ?? ""],
    ["Hypervolume", hypervolumeBox(model)],
    ["Version", `manyfront ${run.version}${run.reporter === run.version ? "" : ` (this report: ${run.reporter})`}`],
  ];
  fillSection("study", [
    h("h2", {}, "The study"),
    h("div", { class: "card" }, factList(facts.filter(([, value]) => value !== "")),
      h("details", { "data-key": "definitions" }, h("summary", {}, model.outputs.length > 0 ? "Objectives, variables, constraints and outputs" : "Objectives, variables and constraints"),
        textTable("definition table", ["Name", "Role", "Values"], columnGroups(model).flatMap(([, columns]) => columns.map(definitionRow)))),
      run.study !== "" && h("details", { "data-key": "file" }, h("summary", {}, "The study file"), h("pre", {}, run.study))),
  ]);
}
