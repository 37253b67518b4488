// What the page asks of the server, and what comes back.

/** @typedef {"require" | "forbid"} Kind */
/** @typedef {{ sentence: string, require: string[], forbid: string[], fragments: boolean }} Question */
/** @typedef {{ name: string, version: number, error: string | null }} GrammarState */
/** @typedef {{ dependent: number, role: string, head: number, readings: number }} OpenEdge */
/** @typedef {{ svg?: string, formulas: string[], message: string }} Scopes */
/** @typedef {{ text: string, parts: { text: string, reason?: string, rule?: string | null }[] }} Repair */
/**
 * @typedef {object} Propagation
 * @property {string} svg
 * @property {number} certain
 * @property {number} possible
 * @property {number} undrawn
 * @property {OpenEdge[]} open
 */
/**
 * @typedef {object} Answer
 * @property {string[]} words
 * @property {number} count
 * @property {string} summary
 * @property {number} choice_points
 * @property {number} failures
 * @property {{ svg: string, caption: string }[]} pictures Without a reading, one that says why.
 * @property {Scopes[] | null} scopes By reading, if the grammar has a table for them.
 * @property {Propagation | null} propagation
 * @property {Repair | null} repair The corrected sentence, and the given one in parts.
 * @property {boolean} has_tree
 */

/** @type {(path: string, question?: Question) => Promise<any>} */
async function ask(path, question) {
  const options = question && { method: "POST", body: JSON.stringify(question) };
  const response = await fetch(path, options).catch(() => {
    throw new Error("The workbench does not answer. Is valenz serve still running?");
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

/** @type {() => Promise<GrammarState>} */
export const grammarState = () => ask("grammar");

/** @type {(question: Question) => Promise<Answer>} */
export const parse = (question) => ask("parse", question);

/** @type {(question: Question) => Promise<{ element: string }>} */
export const explore = (question) => ask("explore", question);
