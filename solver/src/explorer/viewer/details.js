// What the side panel says about a node. Every text goes into a text node.

/** @import { Tree } from "./tree.js" */

/** @type {Record<string, string>} */
const KINDS = { c: "Choice point", f: "Failure", s: "Solution" };
/** The panel lists this many rows and decisions at most, and says how many it leaves out. */
const MOST_LISTED = 1000;

/** @type {(tag: string, className: string, ...content: (Node | string)[]) => HTMLElement} */
function make(tag, className, ...content) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

/** @type {(count: number, noun: string) => string} */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @type {(tree: Tree, node: number, showsPath: boolean) => HTMLElement[]} */
export function describeNode(tree, node, showsPath) {
  const kind = tree.data.kinds[node];
  const facts = [`Node ${(node + 1).toLocaleString("en")}`, `depth ${tree.depths[node]}`];
  if (kind === "c") {
    const solutions = counted(tree.solutions[node], "solution");
    facts.push(`${solutions} and ${counted(tree.failures[node], "failure")} below`);
  }
  const parts = [make("h2", "", make("i", kind), KINDS[kind]), make("p", "", facts.join(", "))];
  if (node > 0) parts.push(make("p", "decision", tree.decision(node)));
  if (tree.depths[node] > 1) parts.push(listDecisions(tree, node, showsPath));
  if (kind === "f" && node === 0) return [...parts, make("p", "", "It failed before any decision.")];
  if (kind === "f" && tree.data.names.length > 0) parts.push(make("p", "", "Before this decision:"));
  return [...parts, ...listRows(tree, node)];
}

/** @type {(tree: Tree, node: number, open: boolean) => HTMLElement} */
function listDecisions(tree, node, open) {
  const steps = tree.path(node).slice(1).slice(-MOST_LISTED);
  const list = make("ol", "", ...steps.map((step) => make("li", "", tree.decision(step))));
  list.setAttribute("start", String(tree.depths[steps[0]]));
  const details = make("details", "", make("summary", "", "Decisions from the root"), list);
  details.toggleAttribute("open", open);
  return details;
}

/** @type {(tree: Tree, node: number) => HTMLElement[]} */
function listRows(tree, node) {
  const all = tree.rows(node);
  const omitted = all.length - MOST_LISTED;
  if (omitted > 0) all.sort((a, b) => Number(b.changed) - Number(a.changed));
  const rows = all.slice(0, MOST_LISTED).map(({ name, text, former, changed }) => {
    const brief = changed && former && former.length < 120 && !former.includes("\n");
    const cell = make("td", "", text, brief ? make("small", "", `was ${former}`) : "");
    return make("tr", changed ? "changed" : "", make("th", "", make("span", "", name)), cell);
  });
  const table = make("table", "", ...rows);
  return omitted > 0 ? [table, make("p", "", `and ${counted(omitted, "more row")}`)] : [table];
}
