// Routes live in the URL's fragment, which a proxy's path prefix does not disturb.

let visit = new AbortController();

/** Fires when the user leaves the page that is on show, or is being built. */
export const pageSignal = () => visit.signal;

export function leavePage() {
  visit.abort();
  visit = new AbortController();
}

/** For work that newer work replaces. Each call ends the last turn, and leaving the page ends them all. */
export function turns() {
  const page = pageSignal();
  let turn = new AbortController();
  return () => {
    turn.abort();
    turn = new AbortController();
    return AbortSignal.any([page, turn.signal]);
  };
}

/**
 * @param {string[]} path
 * @param {Record<string, string | null | undefined>} query absent values are left out
 */
export function href(path, query = {}) {
  const given = Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, value]]));
  const search = new URLSearchParams(given).toString();
  return `#/${path.map(encodeURIComponent).join("/")}${search && `?${search}`}`;
}

/** The fragment without its query, such as "new-job". */
export const currentPath = () => location.hash.replace(/^#\/?/, "").split("?")[0];

/**
 * Builds the current page again from fresh answers.
 * @param {Child} [news] to show under its heading
 */
export function reload(news) {
  dispatchEvent(new CustomEvent("reload", { detail: news }));
}

/**
 * @param {string[]} path
 * @param {Record<string, string | undefined>} [query]
 */
export function go(path, query) {
  location.hash = href(path, query);
}

/**
 * Names and ids hold no character that a URL escapes, so the path is matched as it stands.
 * @template {{path: string}} Route
 * @param {Route[]} routes
 */
export function findRoute(routes) {
  const query = new URLSearchParams(location.hash.split("?")[1]);
  for (const route of routes) {
    const match = new RegExp(`^${route.path.replace("*", "(\\w[\\w.-]*)")}/?$`).exec(currentPath());
    if (match) {
      return { route, name: match[1] ?? "", query };
    }
  }
  return { route: undefined, name: "", query };
}
