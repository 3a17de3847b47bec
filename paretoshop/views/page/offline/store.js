// A page on disk has no Python to ask, so it carries Python's answers, each packed by itself and unpacked when needed.
/** @import { Ask } from "../types.js" */
import { lookUpVerdict } from "./verdict.js";

const KEPT = 8; // unpacked answers

/** @param {string} packed  JSON, deflated, in base 64 */
async function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/**
 * Answers questions as `paretoshop.views.answer` would, from those that `paretoshop.views.offline` stored.
 * @param {Element} script  the element that holds them
 * @returns {Ask}
 */
export function storedAnswers(script) {
  /** @type {Record<string, string>} */
  const packed = JSON.parse(script.textContent ?? "");
  const unpacked = new Map();
  /** @param {string} name */
  function read(name) {
    const answer = unpacked.get(name) ?? unpack(packed[name]);
    unpacked.delete(name);
    unpacked.set(name, answer);
    if (unpacked.size > KEPT) unpacked.delete(unpacked.keys().next().value);
    return answer;
  }
  return async ({ kind, row, hold, job, wishes, spread }) => {
    if (kind === "verdict") return lookUpVerdict(await read("verdicts"), /** @type {never} */ (wishes));
    if (kind === "panel") return (await read("front")).panel;
    const option = typeof hold === "number" ? `${row} held ${hold}` : row;
    const name =
      { chances: `chances ${spread}`, rates: kind, firmness: kind, front: kind }[kind] ?? `${kind} ${option}`;
    const stored = name in packed ? await read(name) : undefined;
    const key = { why: job, rates: row }[kind];
    const answer = key === undefined ? stored : Object.hasOwn(stored ?? {}, String(key)) && stored[String(key)];
    const missing = await read("missing");
    if (!answer) throw new Error(missing[kind] ?? missing.plan);
    if (kind !== "firmness" || !wishes) return answer;
    return { ...answer, sentences: [missing.firmness, ...answer.sentences] };
  };
}
