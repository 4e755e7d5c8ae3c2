// Saves what the daemon gives as a file. A plain link could not carry the token.

import { callForBytes } from "./api.js";
import { h } from "./dom.js";

/** Long enough for the browser to have begun saving. */
const DOWNLOAD_MS = 60_000;

/**
 * Without a byte-order mark, Excel does not take a CSV file for UTF-8.
 * @param {string[]} path
 * @param {string} format
 * @param {string} name of the file, without its ending
 */
export async function download(path, format, name) {
  const bytes = await callForBytes("GET", path, { query: { format } });
  const url = URL.createObjectURL(new Blob([format === "csv" ? "\ufeff" : "", bytes], { type: bytes.type }));
  h("a", { href: url, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_MS);
}
