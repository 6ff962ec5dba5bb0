// Draws designs as dots between two axes.

/**
 * Spreads the designs that share a choice, the same way each time.
 * @param {Column[]} axes
 * @param {Design} design
 */
function placeOn(axes, design) {
  return axes.map(({ index, labels }, i) =>
    design.values[index] + (labels ? 0.5 * (((design.id * [0.7548777, 0.5698403][i]) % 1) - 0.5) : 0));
}

/** @param {number} count of the dots in a chart */
function dotSize(count) {
  return count > 1500 ? 5 : count > 200 ? 6.5 : 9;
}

/**
 * The axes and the tooltip.
 * @param {Model} model
 * @param {Column[]} axes
 * @param {Design[]} designs
 */
function planeOf(model, axes, designs) {
  const known = new Map(designs.map((design) => [design.id, design]));
  const [xAxis, yAxis] = axes.map((column, i) => {
    const name = headText({ name: clipped(column.name, 32), unit: column.unit }, column.group === "objectives" && goalText(column));
    // Left alone, a logarithmic axis would stretch to whole powers of ten.
    const [low, high] = spanOf(designs, column.index);
    const ends = column.log && low > 0 ? { min: Number((low / 1.2).toPrecision(2)), max: Number((high * 1.2).toPrecision(2)) } : {};
    return { ...AXIS_STYLE, ...ends, name, nameLocation: "middle", nameGap: [26, 36][i], ...scaleOf(column) };
  });
  const tooltip = tooltipOf(({ value }) => {
    const design = /** @type {Design} */ (known.get(/** @type {number[]} */ (value)[2]));
    return designTip(model, design, [...axes, ...model.objectives.slice(0, 4)]);
  });
  return { grid: GRID, xAxis, yAxis, tooltip };
}

/**
 * A series for each group, with the recommended designs larger and on top.
 * @param {Model} model
 * @param {Column[]} axes
 * @param {Design[]} designs
 * @param {number} size
 */
function designSeries(model, axes, designs, size) {
  return [
    ...layersOf(designs).map(([group, members]) =>
      dotSeries(axes, group, members, group > 0 ? size : size * 0.8, { opacity: group > 0 ? 0.85 : 0.55 })),
    ...layersOf(designs.filter(({ id }) => model.knees.has(id))).map(([group, members]) =>
      ({ ...dotSeries(axes, group, members, 13, { opacity: 1, borderColor: INK, borderWidth: 1.5 }), z: 4 })),
  ];
}

/**
 * @param {Column[]} axes
 * @param {number} group
 * @param {Design[]} designs
 * @param {number} symbolSize
 * @param {object} style
 */
function dotSeries(axes, group, designs, symbolSize, style) {
  const { colour, shape } = markOf(group);
  return {
    type: "scatter", symbol: `path://${shape}`, symbolSize, progressive: 0, itemStyle: { color: colour, ...style },
    data: designs.map((design) => [...placeOn(axes, design), design.id]),
  };
}

/** The picture beside the list of alternatives. @param {Model} model */
function describeOverview(model) {
  const { objectives, onFronts } = model;
  const designs = [...new Set([...evenly(onFronts, 1000), ...model.data.alternatives.map((alternative) => model.knee(alternative))])];
  return { ...planeOf(model, objectives, designs), series: designSeries(model, objectives, designs, dotSize(designs.length)) };
}
