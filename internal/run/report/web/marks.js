// The colour and shape of each group. Either alone tells the first seven apart.

/** Okabe and Ito's palette for colour-blind readers, with a darker tone for its yellow. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#5d4a1f"];

/** Paths in a box of 10 by 10. */
const SHAPES = [
  "M0 5A5 5 0 0 1 10 5A5 5 0 0 1 0 5Z",
  "M5 0L10 10H0Z",
  "M0 0H10V10H0Z",
  "M5 0L10 5L5 10L0 5Z",
  "M0 0H10L5 10Z",
  "M3.4 0H6.6V3.4H10V6.6H6.6V10H3.4V6.6H0V3.4H3.4Z",
  "M5 0L6.4 3.6H10L7.2 6.1L8.2 10L5 7.7L1.8 10L2.8 6.1L0 3.6H3.6Z",
  "M0 0L10 5L0 10Z",
];
const CROSS = "M1.4 0L5 3.6L8.6 0L10 1.4L6.4 5L10 8.6L8.6 10L5 6.4L1.4 10L0 8.6L3.6 5L0 1.4Z";

/** @param {number} group */
function markOf(group) {
  if (group === DOMINATED) return { colour: "#aab3bd", shape: SHAPES[0] };
  if (group === INFEASIBLE) return { colour: "#b5a49c", shape: CROSS };
  if (group === OUTLIER) return { colour: "#9a3c00", shape: CROSS };
  return { colour: COLOURS[(group - 1) % COLOURS.length], shape: SHAPES[(group - 1) % SHAPES.length] };
}

/** @param {number} group */
function markIcon(group) {
  const { colour, shape } = markOf(group);
  return drawing("svg", { viewBox: "0 0 10 10", class: "mark", fill: colour, "aria-hidden": "true" }, drawing("path", { d: shape }));
}
