// The workbench's state and input. The question lives in the address, so Back undoes a click.

import { explore, grammarState, parse } from "./server.js";
import { KINDS, byId, showAnswer, showError, showExamples, showReading } from "./view.js";

/** @import { Answer, Question } from "./server.js" */

const POLL_MILLISECONDS = 500;
const EXAMPLES = new Map([
  ["de", ["Das Buch hat mir Peter versprochen zu lesen.", "Die Frau sieht das Kind.", "Der Mann sehen den Hund."]],
  ["en", ["She saw the man with the telescope on the hill.", "Which book did you say he read?", "The dogs barks."]],
]);

const sentenceField = /** @type {HTMLInputElement} */ (byId("sentence"));
const edgeField = /** @type {HTMLInputElement} */ (byId("edge"));
const fragmentsBox = /** @type {HTMLInputElement} */ (byId("fragments"));
const searchPanel = /** @type {HTMLDetailsElement} */ (byId("search"));

/** What the page shows. An answer to an earlier question is dropped.
 * @type {{ question: Question, answer: Answer | null, index: number }} */
let shown = { question: questionInAddress(), answer: null, index: 0 };
let grammarVersion = 0;

/** @returns {Question} */
function questionInAddress() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return {
    sentence: parameters.get("sentence") ?? "",
    require: parameters.getAll("require"),
    forbid: parameters.getAll("forbid"),
    fragments: parameters.has("fragments"),
  };
}

/** @param {Partial<Question>} change */
function go(change) {
  const question = { ...shown.question, ...change };
  const parameters = new URLSearchParams({ sentence: question.sentence });
  for (const kind of KINDS) question[kind].forEach((edge) => parameters.append(kind, edge));
  if (question.fragments) parameters.set("fragments", "1");
  if (location.hash !== `#${parameters}`) history.pushState(null, "", `#${parameters}`);
  followAddress();
}

function followAddress() {
  const question = questionInAddress();
  sentenceField.value = question.sentence;
  fragmentsBox.checked = question.fragments;
  void update(question, 0);
}

/** @type {(question: Question, index: number) => Promise<void>} */
async function update(question, index) {
  const asked = (shown = { question, answer: null, index });
  byId("result").ariaBusy = "true";
  const outcome = question.sentence.trim() ? await parse(question).catch((/** @type {Error} */ error) => error) : null;
  if (asked !== shown) return;
  byId("result").ariaBusy = "false";
  showError("error", outcome instanceof Error ? outcome.message : "");
  shown.answer = outcome instanceof Error ? null : outcome;
  showAnswer(question, shown.answer);
  step(0);
  await updateTree();
}

async function updateTree() {
  const asked = shown;
  if (!searchPanel.open || !asked.answer?.has_tree) return byId("tree").replaceChildren();
  const outcome = await explore(asked.question).catch((/** @type {Error} */ error) => error);
  if (asked !== shown) return;
  if (outcome instanceof Error) byId("tree").textContent = outcome.message;
  else byId("tree").innerHTML = outcome.element;
}

/** @param {number} distance */
function step(distance) {
  if (!shown.answer) return;
  shown.index = Math.max(0, Math.min(shown.index + distance, shown.answer.pictures.length - 1));
  showReading(shown.question, shown.answer, shown.index);
}

/** Requires or forbids the edge under the pointer. Doing the same again takes it back.
 * @param {MouseEvent} event */
function restrict(event) {
  const target = /** @type {Element} */ (event.target).closest("[data-edge]");
  const edge = target?.getAttribute("data-edge");
  if (!target || !edge) return;
  event.preventDefault();
  const forbids = event.shiftKey || event.type === "contextmenu";
  const wanted = target.getAttribute("data-kind") ?? (forbids ? "forbid" : "require");
  const [require, forbid] = KINDS.map((kind) => {
    const edges = shown.question[kind];
    return kind === wanted && !edges.includes(edge) ? [...edges, edge] : edges.filter((other) => other !== edge);
  });
  go({ require, forbid });
}

/** @param {string} sentence Edges name positions, so they do not carry over to another. */
function submit(sentence) {
  go(sentence === shown.question.sentence ? {} : { sentence, require: [], forbid: [] });
}

async function watchGrammar() {
  try {
    const { name, version, error } = await grammarState();
    if (version !== grammarVersion) {
      byId("grammar").textContent = name;
      byId("reloaded").textContent = version > 1 && !error ? `(reloaded at ${new Date().toLocaleTimeString()})` : "";
      showError("grammar-error", error ?? "");
      showExamples(EXAMPLES.get(name) ?? []);
      if (grammarVersion !== 0) void update(shown.question, shown.index);
      grammarVersion = version;
    }
  } catch (error) {
    showError("grammar-error", /** @type {Error} */ (error).message);
    grammarVersion = -1;
  }
  setTimeout(watchGrammar, POLL_MILLISECONDS);
}

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  submit(sentenceField.value);
});
byId("edge-form").addEventListener("submit", (event) => {
  event.preventDefault();
  if (edgeField.value.trim()) go({ require: [...shown.question.require, edgeField.value.trim()] });
  edgeField.value = "";
});
byId("examples").addEventListener("click", ({ target }) => {
  if (target instanceof HTMLButtonElement) submit(target.textContent ?? "");
});
byId("repair").addEventListener("click", ({ target }) => {
  const repair = shown.answer?.repair;
  if (repair && /** @type {Element} */ (target).closest("button, u")) submit(repair.text);
});
fragmentsBox.addEventListener("change", () => go({ fragments: fragmentsBox.checked }));
byId("previous").addEventListener("click", () => step(-1));
byId("next").addEventListener("click", () => step(1));
searchPanel.addEventListener("toggle", updateTree);
document.addEventListener("click", restrict);
document.addEventListener("contextmenu", restrict);
document.addEventListener("keydown", (event) => {
  const distance = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const isTyping = event.target === sentenceField || event.target === edgeField;
  if (distance && !isTyping && !event.defaultPrevented && !event.altKey) step(distance);
});
window.addEventListener("popstate", followAddress);

followAddress();
await watchGrammar();
