// The files that were collected of the chosen design. They are the model's, so the
// page only ever draws one as an image, which runs no script, or offers it as a download.

const MOST_IMAGES = 12;

/** The images last shown, so that the news of a live page does not load them again. @type {Map<string, HTMLElement>} */
let shownImages = new Map();

/**
 * @param {Model} model
 * @param {Design} design
 * @param {CollectedFile} file
 */
function fileURL({ data }, design, { name }) {
  const token = document.documentElement.dataset.live === "true" && new URLSearchParams(location.search).get("token");
  return `${data.files.base}${design.id}/${name.split("/").map(encodeURIComponent).join("/")}${token ? `?${new URLSearchParams({ token })}` : ""}`;
}

/**
 * @param {Model} model
 * @param {Design} design
 */
function designImages(model, design) {
  const images = (model.data.files.designs[design.id] ?? []).filter(({ image }) => image).slice(0, MOST_IMAGES);
  shownImages = new Map(images.map((file) => {
    const source = file.content ?? fileURL(model, design, file);
    const key = `${design.id} ${design.attempts} ${file.name}`;
    return [key, shownImages.get(key) ?? imageFigure(file.name, source)];
  }));
  return [...shownImages.values()];
}

/**
 * @param {string} name
 * @param {string} source
 */
function imageFigure(name, source) {
  const caption = h("figcaption", { class: "note" }, name);
  const image = h("img", {
    src: source, alt: name,
    error: () => {
      zoom.remove();
      caption.textContent = `${name} cannot be shown. This page needs the run’s folder “collected” to stay beside it.`;
    },
  });
  const enlarge = () => {
    const dialog = h("dialog", { class: "enlarged", "aria-label": name, click: () => dialog.close(), close: () => dialog.remove() }, h("img", { src: source, alt: name }));
    document.body.append(dialog);
    dialog.showModal();
  };
  const zoom = h("button", { type: "button", title: "Enlarge", click: enlarge }, image);
  return h("figure", { class: "collected" }, zoom, caption);
}

/**
 * @param {Model} model
 * @param {Design} design
 */
function designFiles(model, design) {
  const files = model.data.files.designs[design.id] ?? [];
  return files.length === 0 ? [] : [h("h4", {}, "Files"), h("ul", { class: "files" }, files.map((file) => h("li", {},
    h("a", { href: file.content ?? fileURL(model, design, file), download: file.name.split("/").at(-1) ?? "", target: "_blank", rel: "noopener" }, file.name),
    h("span", { class: "note" }, sizeText(file.size)))))];
}

/** @param {number} bytes */
function sizeText(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${rounded(bytes / 1000 ** power, 2)} ${["B", "kB", "MB", "GB"][power]}`;
}
