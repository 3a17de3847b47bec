// Requests to the workbench's server.
import { h } from "../../views/page/dom.js";

const TOKEN = new URLSearchParams(location.search).get("token") ?? "";
const STOPPED = "The workbench has stopped. All that you entered is saved: start it again, and open its new address.";

/** The server's no, in a sentence for the planner. Status 0 is no answer at all. */
export class Refusal extends Error {
  /**
   * @param {string} text
   * @param {number} status
   * @param {string} [field] the form's field that is at fault
   */
  constructor(text, status, field) {
    super(text);
    this.status = status;
    this.field = field;
  }
}

/**
 * @param {string} path
 * @param {Record<string, string>} query
 * @param {RequestInit} [options]
 */
async function request(path, query, options) {
  const address = `/api/${path}?${new URLSearchParams({ ...query, token: TOKEN })}`;
  const response = await fetch(address, options).catch(() => null);
  if (response?.ok) return response;
  if (!response || response.status === 403) throw new Refusal(STOPPED, 0);
  const { error, field } = await response.json().catch(() => ({}));
  throw new Refusal(error ?? "The workbench could not do that. Please try again.", response.status, field);
}

/**
 * @param {string} path
 * @param {Record<string, string>} [query]
 */
export const get = async (path, query = {}) => (await request(path, query)).json();

/**
 * @param {string} path
 * @param {object} [body]
 */
export const post = async (path, body = {}) =>
  (await request(path, {}, { method: "POST", body: JSON.stringify(body) })).json();

/**
 * @param {File[]} files
 * @returns {Promise<string>} the upload's key
 */
export async function upload(files) {
  const { key } = await post("uploads");
  for (const file of files) await request(`uploads/${key}/file`, { name: file.name }, { method: "POST", body: file });
  return key;
}

/**
 * Fetched first, so that a refusal is shown and not saved as the file.
 * @param {string} path
 * @param {Record<string, string>} [query]
 */
export async function download(path, query = {}) {
  const response = await request(path, query);
  const [, encoded, plain] =
    /filename\*=utf-8''([^;]+)|filename="([^"]+)"(?!.*filename\*)/i.exec(
      response.headers.get("content-disposition") ?? "",
    ) ?? [];
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: encoded ? decodeURIComponent(encoded) : plain }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
