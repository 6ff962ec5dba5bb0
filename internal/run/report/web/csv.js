// Downloads designs in the form of 'manyfront export'. Go has already guarded
// every header, choice and node name against being taken for a formula.

/** @param {string} text */
function csvCell(text) {
  return /[,;\t"\r\n]/.test(text) || text !== text.trim() ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * @param {Column} column
 * @param {number} value
 */
function csvValue(column, value) {
  if (Number.isNaN(value) && column.group !== "variables") return "";
  const stored = Number.isNaN(value) ? column.min ?? 0 : value;
  if (column.cells) return csvCell(column.cells[stored]);
  return Object.is(stored, -0) && column.kind === "real" ? "-0" : String(stored);
}

/**
 * @param {Model} model
 * @param {Design[]} designs
 */
function downloadCSV(model, designs) {
  const { outputs } = model;
  const columns = model.columns.filter((column) => !outputs.includes(column));
  const estimates = estimateColumns(model);
  const header = ["id", "status", "feasible", "front", "global", "node", "attempts", "seconds", ...columns.map((column) => csvCell(column.header)), "error",
    ...outputs.map((column) => csvCell(column.header)), ...estimates.map(([name]) => csvCell(name))];
  const { versioned, versions } = model.data.designs;
  if (versioned) header.push(header.includes("model_version") ? "evaluation.model_version" : "model_version");
  const rows = designs.map((design) => [
    design.id, "ok", design.feasible, design.front || "", design.global, csvCell(design.node[1]), design.attempts, design.seconds,
    ...columns.map((column) => csvValue(column, design.estimates?.raw.get(column.index) ?? design.values[column.index])), "",
    ...outputs.map((column) => csvValue(column, design.values[column.index])),
    ...estimates.map(([, value]) => (Number.isNaN(value(design)) ? "" : value(design))),
    ...(versioned ? [csvCell(versions[design.id] ?? "")] : []),
  ]);
  const text = [header, ...rows].map((row) => `${row.join(",")}\n`).join("");
  // Without a byte-order mark, Excel misreads everything but ASCII.
  const url = URL.createObjectURL(new Blob([/[^\0-\x7f]/.test(text) ? "\ufeff" : "", text], { type: "text/csv" }));
  h("a", { href: url, download: "designs.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
