// A tidy layout: subtrees stand as close as their outlines allow, and a parent is centred over its
// children. It takes linear time and no recursion. The unit is the distance between two leaves.

/** @import { Tree } from "./tree.js" */

/** The extent of a subtree at each level, deepest first, with `shift` still to be added. */
class Outline {
  /**
   * @param {number[]} left
   * @param {number[]} right
   */
  constructor(left, right) {
    this.left = left;
    this.right = right;
    this.shift = 0;
  }

  /**
   * Puts `next` to the right of this outline. Returns how far it moved, and the outline of both.
   * @param {Outline} next
   * @returns {[number, Outline]}
   */
  join(next) {
    const [a, b] = [this.left.length, next.left.length];
    const shared = Math.min(a, b);
    let distance = -Infinity;
    for (let up = 1; up <= shared; up++) {
      const overlap = this.right[a - up] + this.shift - next.left[b - up] - next.shift;
      distance = Math.max(distance, overlap + 1);
    }
    next.shift += distance;
    for (let up = 1; up <= shared; up++) {
      if (a >= b) this.right[a - up] = next.right[b - up] + next.shift - this.shift;
      else next.left[b - up] = this.left[a - up] + this.shift - next.shift;
    }
    return [distance, a >= b ? this : next];
  }
}

export class Layout {
  /** @param {Tree} tree */
  constructor(tree) {
    /** The nodes that no collapsed subtree hides, in preorder. */
    this.visible = /** @type {number[]} */ ([]);
    for (let node = 0; node < tree.count; node += tree.collapsed[node] ? tree.sizes[node] : 1) {
      this.visible.push(node);
    }
    this.x = new Float64Array(tree.count);
    /** Where the branch that was never taken stands, relative to its parent. */
    this.untaken = new Float64Array(tree.count);
    this.placeChildren(tree);
    for (const node of this.visible) if (node > 0) this.x[node] += this.x[tree.data.parents[node]];

    /** The box around each subtree. */
    this.left = this.x.map((x) => x - 1);
    this.right = this.x.map((x, node) => x + this.untaken[node] + 1);
    this.bottom = tree.depths.map((y, node) => y + (tree.collapsed[node] | tree.unfinished[node]));
    for (const node of this.visible.toReversed()) {
      const parent = tree.data.parents[node];
      this.left[parent] = Math.min(this.left[parent], this.left[node]);
      this.right[parent] = Math.max(this.right[parent], this.right[node]);
      this.bottom[parent] = Math.max(this.bottom[parent], this.bottom[node]);
    }
  }

  /**
   * Sets `x` relative to the parent.
   * @param {Tree} tree
   */
  placeChildren(tree) {
    /** Those of the subtrees whose parent is still to come, the leftmost last. */
    const outlines = /** @type {Outline[]} */ ([]);
    for (const node of this.visible.toReversed()) {
      if (tree.collapsed[node]) {
        outlines.push(new Outline([-0.3, 0], [0.3, 0]));
        continue;
      }
      const children = tree.children(node);
      const below = outlines.splice(outlines.length - children.length).toReversed();
      if (tree.unfinished[node]) below.push(new Outline([0], [0]));
      let outline = below[0] ?? new Outline([], []);
      const offsets = [0];
      for (const next of below.slice(1)) [offsets[offsets.length], outline] = outline.join(next);
      const centre = offsets[offsets.length - 1] / 2;
      children.forEach((child, k) => (this.x[child] = offsets[k] - centre));
      if (tree.unfinished[node]) this.untaken[node] = centre;
      outline.shift -= centre;
      outline.left.push(-outline.shift);
      outline.right.push(-outline.shift);
      outlines.push(outline);
    }
  }
}
