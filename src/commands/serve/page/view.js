// Puts answers into the page. Only the server's pictures are markup; all else goes into text nodes.

/** @import { Answer, Kind, OpenEdge, Question, Repair, Scopes } from "./server.js" */

/** @type {Kind[]} */
export const KINDS = ["require", "forbid"];

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, ...content: (Node | string)[]) => HTMLElement} */
function make(tag, className, ...content) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...content);
  return element;
}

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(id: string, text: string) => void} */
export function showError(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

/** @type {(sentences: string[]) => void} */
export function showExamples(sentences) {
  const buttons = sentences.map((sentence) => make("button", "", sentence));
  byId("examples").replaceChildren(...(buttons.length > 0 ? ["Or try:", ...buttons] : []));
}

/** A button that requires or forbids an edge, or takes that back.
 * @type {(symbol: string, title: string, edge: string, kind?: Kind) => HTMLElement} */
function edgeButton(symbol, title, edge, kind) {
  const button = Object.assign(make("button", "", symbol), { title, ariaLabel: title });
  Object.assign(button.dataset, { edge, kind: kind ?? "release" });
  return button;
}

/** @type {(words: string[], position: number) => (Node | string)[]} */
const word = (words, position) => [words[position - 1] ?? "", make("sub", "", String(position))];

/** @type {(words: string[], role: string, head: number) => (Node | string)[]} */
const attachment = (words, role, head) => [make("b", "", role), ...(head > 0 ? [" of ", ...word(words, head)] : [])];

/** @type {(question: Question, words: string[]) => void} */
export function showRestriction(question, words) {
  const chips = KINDS.flatMap((kind) =>
    question[kind].map((edge) => {
      const [, dependent, role, head] = /^#(\d+)<(.*)<#(\d+)$/.exec(edge) ?? [];
      const verb = kind === "require" ? " is " : " is not ";
      const text = role ? [...word(words, Number(dependent)), verb, ...attachment(words, role, Number(head))] : [edge];
      return make("span", `chip ${kind}`, make("span", "", ...text), edgeButton("×", "Take back", edge));
    }),
  );
  byId("restriction").replaceChildren(...chips);
}

/** @type {(id: string, svg: string, question: Question) => void} */
function showPicture(id, svg, question) {
  byId(id).innerHTML = svg;
  for (const arc of byId(id).querySelectorAll(".arc")) {
    arc.classList.toggle("required", question.require.includes(arc.getAttribute("data-edge") ?? ""));
  }
}

/** The constraint is an image, because it brings its own styles.
 * @type {(scopes: Scopes | undefined) => void} */
function showScopes(scopes) {
  byId("scope").hidden = !scopes;
  if (!scopes) return;
  byId("scope-message").textContent = scopes.message;
  byId("formulas").replaceChildren(...scopes.formulas.map((formula) => make("li", "", make("code", "", formula))));
  byId("constraint").hidden = !scopes.svg;
  if (scopes.svg) byId("constraint").setAttribute("src", `data:image/svg+xml,${encodeURIComponent(scopes.svg)}`);
}

/** @type {(question: Question, answer: Answer, index: number) => void} */
export function showReading(question, { pictures, scopes, count }, index) {
  const [heading, ...explanation] = pictures[index].caption.split("\n");
  const undrawn = count > pictures.length ? ` (the first ${pictures.length} are drawn; narrow them to see others)` : "";
  byId("heading").replaceChildren(heading, make("small", "", undrawn));
  const parts = explanation.join("\n").split("`");
  byId("explanation").replaceChildren(...parts.map((part, place) => (place % 2 ? make("code", "", part) : part)));
  byId("steps").hidden = pictures.length < 2;
  byId("hint").hidden = count === 0;
  byId("previous").toggleAttribute("disabled", index === 0);
  byId("next").toggleAttribute("disabled", index === pictures.length - 1);
  showPicture("reading", pictures[index].svg, question);
  showScopes(scopes?.[index]);
}

/** @type {(words: string[], edge: OpenEdge) => HTMLElement} */
function openEdge(words, { dependent, role, head, readings }) {
  const edge = `#${dependent}<${role}<#${head}`;
  return make(
    "span",
    readings > 0 ? "chip" : "chip unused",
    make("span", "", ...attachment(words, role, head)),
    make("small", "", counted(readings, "reading")),
    edgeButton("✓", "Require", edge, "require"),
    edgeButton("✕", "Forbid", edge, "forbid"),
  );
}

/** @type {(question: Question, answer: Answer) => void} */
function showPropagation(question, { propagation, words }) {
  const edgeOf = (/** @type {Element} */ arc) => arc.getAttribute("data-edge");
  const open = ".possible, .unused";
  const wereOpen = new Set([...byId("candidates").querySelectorAll(open)].map(edgeOf));
  byId("propagation").hidden = !propagation;
  if (!propagation) return;
  const { svg, certain, possible, undrawn } = propagation;
  const rest = undrawn > 0 ? ` (${undrawn} of them not drawn)` : "";
  byId("tally").textContent = `${counted(certain, "edge")} certain, ${possible} possible${rest}`;
  showPicture("candidates", svg, question);
  for (const arc of byId("candidates").querySelectorAll(`.arc:not(${open})`)) {
    arc.classList.toggle("settled", wereOpen.has(edgeOf(arc)));
  }
  const rows = words.flatMap((_, index) => {
    const edges = propagation.open.filter((edge) => edge.dependent === index + 1);
    const chips = edges.toSorted((a, b) => b.readings - a.readings).map((edge) => openEdge(words, edge));
    return chips.length > 0 ? [make("tr", "", make("th", "", ...word(words, index + 1)), make("td", "", ...chips))] : [];
  });
  byId("open").replaceChildren(...rows);
}

/** @type {(repair: Repair | null) => void} */
function showRepair(repair) {
  byId("repair").hidden = !repair;
  if (!repair) return;
  const marked = repair.parts.map(({ text, reason }) => (reason ? Object.assign(make("u", "", text), { title: reason }) : text));
  const reasons = repair.parts.flatMap(({ reason, rule }) => (reason ? [make("li", "", reason, make("small", "", rule ?? ""))] : []));
  byId("marked").replaceChildren(...marked);
  byId("reasons").replaceChildren(...reasons);
  byId("apply").textContent = repair.text;
}

/** Shows all but the reading and the search tree.
 * @type {(question: Question, answer: Answer | null) => void} */
export function showAnswer(question, answer) {
  byId("result").hidden = !answer;
  byId("edge-form").hidden = !answer;
  byId("examples").hidden = Boolean(question.sentence);
  showRestriction(question, answer?.words ?? []);
  byId("summary").replaceChildren();
  if (!answer) return;
  const work = ` · ${counted(answer.choice_points, "choice point")} · ${counted(answer.failures, "failure")}`;
  byId("summary").append(make("b", "", answer.summary), make("span", "faint", work));
  byId("search").hidden = !answer.has_tree;
  showRepair(answer.repair);
  showPropagation(question, answer);
}
