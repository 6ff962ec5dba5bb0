// Puts the page together. Go joins all the scripts into one scope and calls start.
// They run in the order of their names, so top-level code may use only its own file.

function start() {
  allowEmptyHTML();
  const view = new View(new Model(JSON.parse(byId("data").textContent ?? "")));
  const charts = [
    new Chart(byId("overview-chart"), () => describeOverview(view.model)),
    new Chart(byId("curve-chart"), () => describeCurve(view.model)),
    new Chart(byId("timeline-chart"), () => describeTimeline(view.model.data.timeline)),
  ];
  const why = new WhySection();
  const show = (/** @type {Model} */ model) => {
    byId("explore").hidden = model.designs.length === 0;
    // The first designs decide which columns the charts start with.
    if (model.designs.length > 0 && view.listeners.length === 0) openExplorer(Object.assign(view, { model }));
    view.adopt(model);
    showHeading(model.data.run);
    showAlternatives(view);
    showOptions(view);
    why.show(model);
    showRegions(model);
    showAppendix(model.data.appendix ?? []);
    showProgress(model);
    showFailures(model.data);
    showStudy(model);
    showContents();
    for (const chart of charts) chart.refresh();
  };
  show(view.model);
  if (document.documentElement.dataset.live === "true") void follow(view, (data) => show(new Model(data)));
}

/** @param {View} view */
function openExplorer(view) {
  const { objectives } = view.model;
  const telling = tellingVariables(view.model);
  // Numbers make a better chart than choices, unless they never vary.
  const varying = telling.filter(({ labels, span }) => !labels && span[0] < span[1]);
  const variables = [...new Set([...varying, ...telling])].slice(0, 2).sort((a, b) => a.index - b.index);
  new Scatter("objective-space", "Objectives", view, objectives.length > 1 ? objectives.slice(0, 2) : [variables[0], objectives[0]]);
  new Scatter("variable-space", "Variables", view, [variables[0], variables[1] ?? objectives[0]]);
  new Parallel(view);
  new Filters(view);
  new DesignTable(view);
  view.listeners.push(() => showGroups(view), () => showDesign(view));
}
