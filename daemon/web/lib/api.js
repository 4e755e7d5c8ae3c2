// Calls the daemon. Every URL is relative to the page, so the dashboard works under any path prefix.

import { recall } from "./memory.js";
import { pageSignal } from "./router.js";

export class ApiError extends Error {
  /** What the page has to add. */
  advice = "";

  /** @param {Wire.Problem} problem with status 0 if no answer came */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }

  /** False if the request may have taken effect all the same. */
  get refused() {
    return this.problem.status >= 400 && this.problem.status < 500;
  }
}

/**
 * Whether the same request may succeed later.
 * @param {unknown} error
 */
export const mayPass = (error) =>
  error instanceof ApiError && (!error.refused || [408, 429].includes(error.problem.status));

/**
 * @typedef {object} Options
 * @property {Record<string, string | number | null | undefined>} [query] empty values are left out
 * @property {object} [body] sent as it is if it is a file, else as JSON
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal]
 * @property {(share: number) => void} [onProgress] hears how much of the body has gone
 */

/**
 * @param {string[]} path below /v1
 * @param {Options["query"]} query
 */
function urlOf(path, query = {}) {
  const url = new URL(["v1", ...path.map(encodeURIComponent)].join("/"), document.baseURI);
  for (const [name, value] of Object.entries(query)) {
    if (value) {
      url.searchParams.set(name, String(value));
    }
  }
  return url;
}

/**
 * XMLHttpRequest, because fetch() cannot report an upload's progress.
 * @param {string} method
 * @param {URL} url
 * @param {Options} options
 * @returns {Promise<XMLHttpRequest>} with status 0 if no answer came
 */
function exchange(method, url, { body, headers, signal, onProgress }) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    request.open(method, url);
    request.responseType = "blob";
    const type = body instanceof Blob ? "application/octet-stream" : "application/json";
    const usual = { Authorization: `Bearer ${recall("token")}`, ...(body && { "Content-Type": type }) };
    for (const [name, value] of Object.entries({ ...usual, ...headers })) {
      request.setRequestHeader(name, value);
    }
    if (onProgress) {
      request.upload.addEventListener("progress", (event) => onProgress(event.loaded / (event.total || 1)));
    }
    request.addEventListener("loadend", () => {
      signal?.removeEventListener("abort", abort);
      resolve(request);
    });
    signal?.addEventListener("abort", abort);
    request.send(body instanceof Blob ? body : body && JSON.stringify(body));
  });
}

/**
 * @param {XMLHttpRequest} request
 * @returns {Promise<Wire.Problem>}
 */
async function problemOf(request) {
  const { status } = request;
  if (request.getResponseHeader("Content-Type")?.startsWith("application/problem+json")) {
    return JSON.parse(await request.response.text());
  }
  return {
    status,
    code: "timeout",
    title: "The daemon did not answer",
    detail: status
      ? `A server in front of it answered with status ${status}. Try again, or tell its operator.`
      : "Check your connection and that hushpickd is running, then try again.",
  };
}

/**
 * @param {string} method
 * @param {string[]} path
 * @param {Options} options
 * @returns {Promise<Blob>}
 */
export async function callForBytes(method, path, options) {
  options.signal?.throwIfAborted();
  const request = await exchange(method, urlOf(path, options.query), options);
  options.signal?.throwIfAborted();
  if (request.status >= 200 && request.status < 300) {
    return request.response;
  }
  if (request.status === 401) {
    dispatchEvent(new Event("unauthorized")); // the daemon no longer accepts the token
  }
  throw new ApiError(await problemOf(request));
}

/**
 * @param {string} method
 * @param {string[]} path
 * @param {Options} options
 * @returns {Promise<any>}
 */
export async function call(method, path, options = {}) {
  const bytes = await callForBytes(method, path, options);
  const text = await bytes?.text();
  options.signal?.throwIfAborted();
  return text ? JSON.parse(text) : undefined;
}

/**
 * Reads for the page on show, and gives up once that is left.
 * @param {string[]} path
 * @param {Options["query"]} [query]
 */
export const get = (path, query) => call("GET", path, { query, signal: pageSignal() });

/**
 * Turns a refusal into no answer.
 * @param {unknown} error
 */
export function noneIfRefused(error) {
  if (error instanceof ApiError && !mayPass(error)) {
    return undefined;
  }
  throw error;
}
