// Keeps a live page up to date.

const POLL_MS = 1000;
const RETRY_MS = 5000;
const FINAL_TAG = '"final"';

/**
 * Asks for news until the server has given its last.
 * @param {View} view
 * @param {(data: ReportData) => void} show
 */
async function follow(view, show) {
  const token = new URLSearchParams(location.search).get("token");
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const notice = byId("connection");
  while (headers.get("If-None-Match") !== FINAL_TAG) {
    await new Promise((resolve) => setTimeout(resolve, notice.hidden ? POLL_MS : RETRY_MS));
    if (document.hidden) continue;
    const news = await fetchNews(headers).catch(() => undefined);
    notice.hidden = news !== undefined;
    notice.textContent = notice.hidden ? "" : "The coordinator does not answer, so this page may be out of date. If the run has ended, its report is report.html in the run’s folder.";
    if (!news) continue;
    // Another study has taken the port, and the reader's filters mean nothing in it.
    if (news.run.created !== view.model.data.run.created) return location.reload();
    // New outputs have moved the columns, by whose places the menus and filters go.
    const names = (/** @type {ReportData} */ { columns }) => columns.map(({ name }) => name).join("\n");
    if (view.model.designs.length > 0 && names(news) !== names(view.model.data)) return location.reload();
    show(news);
  }
}

/**
 * @param {Headers} headers which learn the tag of the latest news
 * @returns {Promise<ReportData | null>} null where there is none
 */
async function fetchNews(headers) {
  const response = await fetch("data.json", { headers, cache: "no-store" });
  if (response.status === 304) return null;
  if (!response.ok) throw new Error(response.statusText);
  const news = await response.json();
  headers.set("If-None-Match", response.headers.get("ETag") ?? "");
  return news;
}
