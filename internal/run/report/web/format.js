// Writes numbers and names for people.

/**
 * Writes a number with four significant digits, or as many as place it in the span.
 * @param {number} value
 * @param {Span} [span]
 */
function numberText(value, [low, high] = [0, 0]) {
  const needed = low < high ? Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) + 2 : 0;
  return rounded(value, Math.min(Math.max(4, needed), 15));
}

/**
 * @param {number} value
 * @param {number} digits
 */
function rounded(value, digits) {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e12) return Number(value.toPrecision(digits)).toExponential();
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(size)));
  const text = String(Number(value.toFixed(decimals)));
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** Writes a round number, as on an axis, in few characters. @param {number} value */
function tickText(value) {
  const size = Math.abs(value);
  const [unit, suffix] = size >= 1e6 && size < 1e12 ? [1e6, "M"] : size >= 1e5 && size < 1e6 ? [1e3, "k"] : [1, ""];
  return rounded(value / unit, 12) + suffix;
}

/** @param {Span} span */
function spanText(span) {
  const [from, to] = span.map((value) => numberText(value, span));
  return from === to ? from : `${from} to ${to}`;
}

/**
 * @param {Column} column
 * @param {number} value
 */
function valueText(column, value) {
  if (Number.isNaN(value)) return "–";
  if (column.labels) return column.labels[value];
  return column.kind === "integer" ? rounded(value, 16) : numberText(value, column.span);
}

/**
 * Writes a value with its unit.
 * @param {Column} column
 * @param {number} value
 */
function amountText(column, value) {
  return valueText(column, value) + (column.unit && !Number.isNaN(value) ? ` ${column.unit}` : "");
}

/**
 * Heads bare numbers, as in "life (h, higher is better)".
 * @param {{name: string, unit: string}} column
 * @param {string | false} [remark]
 */
function headText({ name, unit }, remark) {
  const notes = [unit, remark].filter(Boolean).join(", ");
  return notes ? `${name} (${notes})` : name;
}

/** @param {number} count */
function countText(count) {
  return count.toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${countText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Never rounds a share to none or all. @param {number} share */
function percentText(share) {
  if (share > 0 && share < 0.01) return "<1%";
  return share > 0.99 && share < 1 ? "99%" : `${countText(Math.round(share * 100))}%`;
}

/** @param {string} stamp */
function dateText(stamp) {
  return new Date(stamp).toLocaleString("en-GB", {
    day: "numeric", month: "long", year: "numeric", hour: "2-digit", minute: "2-digit", timeZoneName: "short",
  });
}

/** @param {string[]} words */
function listText(words) {
  return new Intl.ListFormat("en-GB").format(words);
}

/** @param {Column} column */
function goalText(column) {
  return column.maximize ? "higher is better" : "lower is better";
}

/** @param {{min: number | null, max: number | null}} constraint */
function limitText({ min, max }) {
  if (min !== null && max !== null) return spanText([min, max]);
  return min !== null ? `at least ${numberText(min)}` : `at most ${numberText(max ?? 0)}`;
}

/**
 * Writes a prediction with two digits, or as many as place it in a span.
 * @param {number} value
 * @param {Span} [span]
 */
function roughText(value, [low, high] = [0, Math.abs(value)]) {
  const digits = Math.min(2 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low)) || 0)), 15);
  return rounded(Number(value.toPrecision(digits)), digits);
}
