// Builds elements. Text only ever becomes text nodes, so it is never read as HTML.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | boolean | ((event: Event) => void)>} attributes a function listens for that event
 * @param {...(Child | Child[])} children
 */
function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key, value);
    else if (value !== false) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

/** @param {(Child | Child[])[]} children */
function present(children) {
  return children.flat().filter((child) => child !== null && child !== false);
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Replaces the content of an element. Children with a data-key keep their focus,
 * their scrolling and whether they are open.
 * @param {HTMLElement} parent
 * @param {...(Child | Child[])} children
 */
function fill(parent, ...children) {
  const keyed = () => /** @type {HTMLElement[]} */ ([...parent.querySelectorAll("[data-key]")]);
  const before = new Map(keyed().map((element) => [element.dataset.key, {
    focused: element === document.activeElement, open: element.hasAttribute("open"),
    left: element.scrollLeft, top: element.scrollTop,
  }]));
  parent.replaceChildren(...present(children));
  for (const element of keyed()) {
    const was = before.get(element.dataset.key);
    if (was?.open) element.setAttribute("open", "");
    if (was?.left || was?.top) element.scrollTo(was.left, was.top);
    if (was?.focused) element.focus({ preventScroll: true });
  }
}

/**
 * Fills a section, or hides one that has nothing to say.
 * @param {string} id
 * @param {Child[] | false} children
 */
function fillSection(id, children) {
  byId(id).hidden = !children;
  fill(byId(id), children);
}

/**
 * @param {string} key
 * @param {string} label
 * @param {() => void} action
 * @param {boolean} [disabled]
 */
function button(key, label, action, disabled = false) {
  return h("button", { type: "button", "data-key": key, disabled, click: action }, label);
}

/**
 * @param {string} key
 * @param {boolean} checked
 * @param {(checked: boolean) => void} action
 * @param {...Child} label
 */
function checkbox(key, checked, action, ...label) {
  const box = h("input", { type: "checkbox", "data-key": key, checked, change: () => action(box.checked) });
  return h("label", { class: "check" }, box, label);
}

/**
 * A table of text. Columns that hold only numbers are set to the right.
 * @param {string} key
 * @param {string[]} header
 * @param {string[][]} rows
 */
function textTable(key, header, rows) {
  const kinds = header.map((_, i) => ({ class: rows.every((row) => /^([-+−<]?\d[\d.,e+-]*( ?%| to \S+| \(.*\))?|[-–]|)$/.test(row[i] ?? "")) ? "number" : "" }));
  return h("div", { class: "scroll tall", "data-key": key, tabindex: "0" }, h("table", {},
    h("thead", {}, h("tr", {}, header.map((text, i) => h("th", { scope: "col", ...kinds[i] }, text)))),
    h("tbody", {}, rows.map((row) => h("tr", {}, row.map((text, i) => h("td", kinds[i], text)))))));
}

/** @param {[string, Child][]} pairs */
function factList(pairs) {
  return h("dl", { class: "facts" }, pairs.map(([term, value]) => h("div", {}, h("dt", {}, breakable(term)), h("dd", {}, value))));
}

/** The page's policy forbids HTML from strings. ECharts needs only to empty elements that way. */
function allowEmptyHTML() {
  window.trustedTypes?.createPolicy("default", { createHTML: (text) => (text === "" ? text : null) });
}

/**
 * An SVG element.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
function drawing(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

/** Lets a long name wrap after its underscores. @param {string} name */
function breakable(name) {
  return name.split(/(?<=_)/).flatMap((part) => [part, h("wbr")]);
}
