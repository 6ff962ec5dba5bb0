// How the search went: the quality of its results over time, and who did the work.

/** @param {Model} model */
function curveWords({ data, objectives }) {
  const { measure } = data.curve;
  if (measure === "violation") {
    return { title: "Least constraint violation", axis: "total violation", note: "The sum by which the nearest design misses its limits. A feasible design has none." };
  }
  if (measure === "best") {
    return { title: "Best value found", axis: clipped(headText(objectives[0]), 40), note: "A curve that has levelled off suggests that more evaluations would add little." };
  }
  return {
    title: measure === "estimate" ? "Hypervolume, estimated by sampling" : "Hypervolume", axis: "hypervolume",
    note: "How much of the objective space the designs found so far cover. A curve that has levelled off suggests that more evaluations would add little.",
  };
}

/** @param {Model} model */
function describeCurve(model) {
  const { axis } = curveWords(model);
  const { points, measure } = model.data.curve;
  const axisLabel = { ...LABEL_STYLE, formatter: tickText };
  return {
    grid: GRID,
    xAxis: { ...AXIS_STYLE, type: "value", name: "evaluations", nameLocation: "middle", nameGap: 26, minInterval: 1, axisLabel },
    yAxis: { ...AXIS_STYLE, type: "value", name: axis, nameLocation: "middle", nameGap: 36, scale: measure === "best", axisLabel },
    tooltip: tooltipOf(({ dataIndex }) => [`${numberText(points[dataIndex][1])} after ${counted(points[dataIndex][0], "evaluation")}`]),
    series: [{ type: "line", data: points, color: COLOURS[0], symbol: "circle", symbolSize: 5 }],
  };
}

/** @param {Timeline} timeline */
function describeTimeline({ lanes, starts, slice, cells }) {
  const length = (starts.at(-1) ?? 0) - starts[0];
  const clock = new Intl.DateTimeFormat("en-GB", {
    hour: "2-digit", minute: "2-digit", ...(length > 864e5 ? { day: "numeric", month: "short" } : slice < 60_000 ? { second: "2-digit" } : {}),
    ...(length < 5000 ? { fractionalSecondDigits: 3 } : {}),
  });
  const times = starts.map((start) => clock.format(start));
  const category = { ...AXIS_STYLE, type: "category" };
  return {
    grid: { ...GRID, top: 0, bottom: 8 },
    xAxis: { ...category, data: times, axisLabel: { ...LABEL_STYLE, interval: Math.floor(times.length / 4) } },
    yAxis: { ...category, inverse: true, data: lanes.map(({ name }) => clipped(name, 24)), axisLabel: { ...LABEL_STYLE, interval: 0 } },
    tooltip: tooltipOf(({ value }) => {
      const [at, lane, share, ok, failed] = /** @type {number[]} */ (value);
      return [h("strong", {}, `${lanes[lane].name}, ${times[at]}`),
        factList([["Slots in use", percentText(Math.min(share, 1))], ["Succeeded", countText(ok)], ["Failed", countText(failed)]])];
    }),
    series: [
      { type: "custom", data: cells, encode: { x: 0, y: 1 }, progressive: 0, renderItem: timelineCell },
      { type: "scatter", data: cells.filter((cell) => cell[4] > 0), symbol: `path://${CROSS}`, symbolSize: 6, z: 3, itemStyle: { color: INK, opacity: 1 } },
    ],
  };
}

/** @type {echarts.CustomSeriesRenderItem} */
const timelineCell = (_, api) => {
  const [x, y] = api.coord([api.value(0), api.value(1)]);
  const [width, height] = /** @type {number[]} */ (api.size?.([1, 1]));
  const fill = echarts.color.lerp(Math.min(1, Number(api.value(2))), ["#cfe4f2", "#3d96c9"]);
  return { type: "rect", shape: { x: x - width / 2, y: y - height * 0.36, width: width + 0.5, height: height * 0.72 }, style: { fill } };
};

/** @param {Model} model */
function showProgress(model) {
  const { curve, timeline: { lanes, cells, cut }, run } = model.data;
  const words = curveWords(model);
  const last = curve.points.at(-1);
  byId("progress").hidden = !last && cells.length === 0;
  byId("curve").hidden = !last;
  byId("timeline").hidden = cells.length === 0;
  fill(byId("curve-heading"), h("h3", {}, words.title));
  byId("curve-note").textContent = words.note;
  byId("curve-chart").setAttribute("aria-label", last ? `${words.title}: ${numberText(last[1])} after ${counted(last[0], "evaluation")}` : "");
  byId("timeline-chart").style.height = `${34 + lanes.length * (lanes.length > 8 ? 16 : lanes.length > 2 ? 28 : 48)}px`;
  byId("timeline-note").textContent = [
    "The darker the band, the more of the node’s slots were in use.",
    run.failed > 0 && "Crosses mark failed evaluations.", cut && "Long pauses are shortened.",
  ].filter(Boolean).join(" ");
  const header = ["Node", "Slots", "Succeeded", "Failed attempts", "Busy", "State"];
  const rows = lanes.map(({ name, slots, done, failed, busy, state }) =>
    [name, countText(slots), countText(done), countText(failed), busy, !isLive(run) && ["active", "left"].includes(state) ? "ended" : state]);
  fill(byId("nodes"), textTable("nodes", header, rows));
}
