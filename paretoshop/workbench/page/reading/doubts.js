// What a file leaves open: questions with their choices, and mistakes by row.
/** @import { Choice, ReadingDetails } from "../types.js" */
/** @import { Answer } from "./sheets.js" */
import { h } from "../../../views/page/dom.js";
import { banner, button, capitalised, counted, row } from "../parts/widgets.js";

/** @param {Choice} choice */
const choiceText = ({ label, value }) =>
  label === "as now" ? "That is right" : capitalised(label || value.replace("=", ": "));

/** The start has a field of its own. @param {ReadingDetails["questions"][number]} question */
export const asksStart = (question) => question.choices[0]?.option === "start";

/**
 * @param {string} file its name, which stands above and need not begin each sentence
 * @param {ReadingDetails} details
 * @param {Answer} answer
 */
export function doubts(file, { questions, faults, left_out, unused_files }, answer) {
  /** @param {string} text */
  const sentence = (text) => {
    const rest = text.startsWith(file) ? capitalised(text.slice(file.length).replace(/^[,:] /, "")) : text;
    return /[.?]$/.test(rest) ? rest : `${rest}.`;
  };
  /** @param {Choice} choice */
  const offer = (choice, text = choiceText(choice)) => button(text, () => answer(choice), { look: "small wraps" });
  const asked = questions.filter((question) => !asksStart(question)).sort((a, b) => +b.blocks - +a.blocks);
  return [
    ...asked.map(({ text, blocks, choices }) =>
      banner(blocks ? "bad" : "warn", [h("p", {}, sentence(text)), row(...choices.map((choice) => offer(choice)))]),
    ),
    ...faults.map(({ text, leave_out }) =>
      banner("bad", [h("p", {}, sentence(text)), leave_out && row(offer(leave_out))]),
    ),
    ...left_out.map(({ sheet, rows, put_back }) =>
      banner(
        "plain",
        [`${sheet}: ${counted(rows.length, "row")} left out (${rows.join(", ")}).`],
        offer(put_back, "Put back"),
      ),
    ),
    ...unused_files.map((name) => banner("warn", [`${name} is not used.`])),
  ];
}
