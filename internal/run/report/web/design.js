// The chosen design in full.

/** @param {View} view */
function showDesign(view) {
  const { model, picked } = view;
  if (!picked) return;
  const group = groupOf(picked);
  fill(byId("design"),
    h("h3", {}, `Design ${picked.id}`),
    h("p", {}, markIcon(group), model.groupName(group)),
    h("p", { class: "note" }, designStanding(model, picked), repeatsText(picked)),
    h("div", { class: "values", "data-key": "values", tabindex: "0" }, designImages(model, picked), columnGroups(model).flatMap(([title, columns]) => [
      h("h4", {}, title),
      factList(columns.filter((column) => !Number.isNaN(picked.values[column.index]))
        .map((column) => [column.name, designValue(column, picked.values[column.index], estimateText(picked, column))])),
    ]), moreOutputs(model), unusedVariables(model, picked), designFiles(model, picked)),
    h("div", { class: "screen" }, button("toggle", view.selection.has(picked.id) ? "Remove from selection" : "Add to selection", () => view.toggle(picked))));
}

/**
 * @param {Model} model
 * @param {Design} design
 */
function designStanding(model, design) {
  if (!design.feasible) return "It breaks a constraint or a limit.";
  const rank = design.global ? "Unbeaten." : "Beaten by another design.";
  return model.knees.has(design.id) ? `Recommended. ${rank}` : rank;
}

/**
 * @param {Column} column
 * @param {number} value
 * @param {string | false} estimate
 */
function designValue(column, value, estimate) {
  const limit = isLimited(column) && (breaks(column, value)
    ? h("small", { class: "broken" }, `must be ${limitText(column)}`) : h("small", {}, limitText(column)));
  return h("span", { title: !column.labels && String(value) }, valueText(column, value), column.unit !== "" && h("span", { class: "unit" }, ` ${column.unit}`), estimate && h("small", {}, estimate), limit);
}

/**
 * @param {Model} model
 * @param {Design} design
 */
function unusedVariables(model, design) {
  const names = model.variables.filter(({ index }) => Number.isNaN(design.values[index])).map(({ name }) => name);
  return names.length > 0 && h("details", { "data-key": "unused" },
    h("summary", {}, `${counted(names.length, "variable")} not used in this design`), h("p", { class: "note" }, names.join(", ")));
}

/** @param {Model} model */
function moreOutputs({ outputs, data }) {
  const more = data.designs.outputs - outputs.length;
  return more > 0 && h("p", { class: "note" }, `“manyfront export” gives ${counted(more, "more output")}.`);
}
