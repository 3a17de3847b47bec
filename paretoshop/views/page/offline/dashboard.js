// dashboard.html: a result that opens from disk.
import { mountResult } from "../result.js";
import { storedAnswers } from "./store.js";

const [host, script] = ["main", "#answers"].map(
  (selector) => /** @type {HTMLElement} */ (document.querySelector(selector)),
);
const ask = storedAnswers(script);
await mountResult(host, { ask, onHold: () => {} }).show(await ask({ kind: "front" }));
document.body.dataset.ready = "yes";
