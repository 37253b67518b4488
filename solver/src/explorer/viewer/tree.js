// A recorded search tree, and which of its subtrees are collapsed.

/**
 * @typedef {object} Data Nodes are numbered in preorder.
 * @property {number} version
 * @property {boolean} cut
 * @property {boolean} complete
 * @property {string} kinds One letter per node: choice, failure or solution.
 * @property {number[]} parents
 * @property {number[]} labels The text of each node's decision.
 * @property {number[]} changeCounts
 * @property {number[]} changes Pairs of a row and its new text, node after node.
 * @property {string[]} names
 * @property {string[]} texts
 */

export class Tree {
  /** @param {Data} data */
  constructor(data) {
    const count = data.kinds.length;
    this.data = data;
    this.count = count;
    /** The number of nodes in each subtree, which are consecutive. */
    this.sizes = new Int32Array(count).fill(1);
    this.solutions = Int32Array.from(data.kinds, (kind) => Number(kind === "s"));
    this.failures = Int32Array.from(data.kinds, (kind) => Number(kind === "f"));
    /** Whether a branch of the node was never taken. */
    this.unfinished = new Uint8Array(count);
    /** Whether that holds of some node in the subtree. */
    this.open = new Uint8Array(count);
    this.collapsed = new Uint8Array(count);
    this.depths = new Int32Array(count);
    this.firstChanges = new Int32Array(count + 1);

    for (let node = 0; node < count; node++) {
      this.depths[node] = node && this.depths[data.parents[node]] + 1;
      this.firstChanges[node + 1] = this.firstChanges[node] + 2 * data.changeCounts[node];
    }
    for (let node = count - 1; node >= 0; node--) {
      this.unfinished[node] = Number(data.kinds[node] === "c" && this.children(node).length < 2);
      this.open[node] |= this.unfinished[node];
      if (node === 0) break;
      const parent = data.parents[node];
      this.sizes[parent] += this.sizes[node];
      this.solutions[parent] += this.solutions[node];
      this.failures[parent] += this.failures[node];
      this.open[parent] |= this.open[node];
    }
  }

  /** @param {number} node */
  children(node) {
    const [children, end] = [/** @type {number[]} */ ([]), node + this.sizes[node]];
    for (let child = node + 1; child < end; child += this.sizes[child]) children.push(child);
    return children;
  }

  /**
   * The nodes from the root to this one.
   * @param {number} node
   */
  path(node) {
    const path = [node];
    for (let at = node; at > 0; at = this.data.parents[at]) path.push(this.data.parents[at]);
    return path.toReversed();
  }

  /** @param {number} node */
  decision(node) {
    return this.data.texts[this.data.labels[node]];
  }

  /**
   * Each row's text at a node, and its text before if the node changed it.
   * @param {number} node
   */
  rows(node) {
    const { names, changes, texts } = this.data;
    const rows = names.map((name) => ({ name, text: "", former: "", changed: false }));
    for (const step of this.path(node)) {
      for (let at = this.firstChanges[step]; at < this.firstChanges[step + 1]; at += 2) {
        const row = rows[changes[at]];
        [row.former, row.text] = [row.text, texts[changes[at + 1]]];
        row.changed = step === node && node > 0;
      }
    }
    return rows;
  }

  /** Collapses the subtrees in which everything failed, and shows all else. */
  collapseFailed() {
    this.collapsed = this.collapsed.map((_, node) =>
      Number(node > 0 && this.sizes[node] > 1 && !this.solutions[node] && !this.open[node]),
    );
  }

  /**
   * Expands what hides a node, and tells whether anything did.
   * @param {number} node
   */
  reveal(node) {
    const hiding = this.path(node).filter((above) => above !== node && this.collapsed[above]);
    for (const above of hiding) this.collapsed[above] = 0;
    return hiding.length > 0;
  }
}
