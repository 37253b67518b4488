// Draws a tree with the Oz Explorer's shapes and colours. It skips what lies outside the view, and
// draws a subtree that is thinner than a few pixels as one stroke, so any size stays quick.

/** @import { Tree } from "./tree.js" */
import { Layout } from "./layout.js";

/** Pixels between leaves and between levels, at zoom 1. */
const [COLUMN, LEVEL] = [30, 46];
const MARGIN = 28;
const COLOURS = { c: "#2563d9", f: "#dc2f2f", s: "#17a04a", untaken: "#9aa3b0" };

export class TreeCanvas {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Tree} tree
   */
  constructor(canvas, tree) {
    this.canvas = canvas;
    this.tree = tree;
    this.layout = new Layout(tree);
    this.selected = 0;
    /** Where the root is, in pixels. */
    this.origin = { x: 0, y: 0 };
    /** Pixels between leaves and between levels. They differ so that a wide tree fills the view. */
    this.column = COLUMN;
    this.level = LEVEL;
    this.pending = false;
  }

  /** @param {number} node */
  position(node) {
    const { origin, layout, tree } = this;
    return [origin.x + layout.x[node] * this.column, origin.y + tree.depths[node] * this.level];
  }

  /** The spacings at which the whole tree fits. */
  fitting() {
    const { left, right, bottom } = this.layout;
    const [width, height] = [this.canvas.clientWidth - MARGIN, this.canvas.clientHeight - 2 * MARGIN];
    return [Math.max(width, 1) / (right[0] - left[0]), Math.max(height, 1) / Math.max(bottom[0], 1)];
  }

  fit() {
    const [column, level] = this.fitting();
    this.column = Math.min(column, 1.6 * COLUMN);
    this.level = Math.min(level, 1.6 * LEVEL);
    const middle = (this.layout.left[0] + this.layout.right[0]) / 2;
    this.origin = { x: this.canvas.clientWidth / 2 - middle * this.column, y: MARGIN };
    this.refresh();
  }

  /**
   * Zooms around a point.
   * @param {number} factor
   */
  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const [fitColumn, fitLevel] = this.fitting();
    const least = Math.min(fitColumn, fitLevel, COLUMN) / 2;
    const column = Math.min(Math.max(this.column * factor, least), 4 * COLUMN);
    const natural = Math.max(Math.min(fitLevel, LEVEL), (column * LEVEL) / COLUMN);
    const scaled = (this.level * column) / this.column;
    const level = factor > 1 ? Math.max(this.level, Math.min(scaled, natural))
      : Math.min(this.level, Math.max(scaled, natural));
    this.origin.x = x + ((this.origin.x - x) * column) / this.column;
    this.origin.y = y + ((this.origin.y - y) * level) / this.level;
    [this.column, this.level] = [column, level];
    this.refresh();
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.origin = { x: this.origin.x + dx, y: this.origin.y + dy };
    this.refresh();
  }

  /** Lays the tree out again, and keeps the selected node where it is. */
  rearrange() {
    const before = this.layout.x[this.selected];
    this.layout = new Layout(this.tree);
    this.pan((before - this.layout.x[this.selected]) * this.column, 0);
  }

  /** Centres the selected node if it is out of sight. */
  showSelected() {
    const [x, y] = this.position(this.selected);
    const move = (/** @type {number} */ at, /** @type {number} */ size) =>
      at < 0 || at > size ? size / 2 - at : 0;
    this.pan(move(x, this.canvas.clientWidth), move(y, this.canvas.clientHeight));
  }

  /**
   * The node under a point, or -1.
   * @param {number} x
   * @param {number} y
   */
  nodeAt(x, y) {
    let [nearest, reach] = [-1, Math.max(this.column / 2, 12)];
    for (const node of this.layout.visible) {
      const [nodeX, top] = this.position(node);
      const bottom = top + this.tree.collapsed[node] * this.level;
      const distance = Math.hypot(x - nodeX, Math.max(top - y, y - bottom, 0));
      if (distance < reach) [nearest, reach] = [node, distance];
    }
    return nearest;
  }

  /** Draws before the next frame. */
  refresh() {
    if (this.pending) return;
    this.pending = true;
    requestAnimationFrame(() => {
      this.pending = false;
      this.draw();
    });
  }

  draw() {
    const { canvas } = this;
    const context = canvas.getContext("2d");
    if (!context) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    const ink = getComputedStyle(canvas).color;
    const radius = Math.max(Math.min(this.column / 3.2, this.level / 3.2), 1);
    const { edges, shapes } = this.trace(radius);

    context.strokeStyle = COLOURS.untaken;
    context.lineWidth = radius > 4 ? 1.2 : 0.7;
    context.stroke(edges);
    context.beginPath();
    for (const node of this.tree.path(this.selected)) {
      const [x, y] = this.position(node);
      context.lineTo(x, y);
    }
    context.strokeStyle = ink;
    context.lineWidth = 2;
    context.stroke();
    for (const kind of /** @type {const} */ (["untaken", "f", "c", "s"])) {
      context.fillStyle = COLOURS[kind];
      context.fill(shapes[kind]);
    }
    const [x, y] = this.position(this.selected);
    context.beginPath();
    context.arc(x, y, 1.3 * radius + 3, 0, 2 * Math.PI);
    context.stroke();
  }

  /**
   * The lines and shapes within the view.
   * @param {number} radius
   */
  trace(radius) {
    const { tree, layout, column, level, origin } = this;
    const edges = new Path2D();
    const shapes = { c: new Path2D(), f: new Path2D(), s: new Path2D(), untaken: new Path2D() };
    for (let node = 0, descends = false; node < tree.count; node += descends ? 1 : tree.sizes[node]) {
      const [x, y] = this.position(node);
      const [parentX, parentY] = this.position(tree.data.parents[node]);
      addLine(edges, parentX, parentY, x, y);
      const [left, right] = [layout.left, layout.right].map((side) => origin.x + side[node] * column);
      const bottom = origin.y + layout.bottom[node] * level;
      descends = false;
      if (right < 0 || left > this.canvas.clientWidth) continue;
      if (bottom < -radius || y > this.canvas.clientHeight + radius) continue;

      const outcome = shapes[tree.solutions[node] ? "s" : tree.open[node] ? "untaken" : "f"];
      if (tree.collapsed[node]) {
        const half = Math.max(0.6 * column, 0.6);
        addPolygon(outcome, [x, y - radius, x + half, bottom + radius, x - half, bottom + radius]);
      } else if (right - left < 5 && tree.sizes[node] > 1) {
        outcome.rect(x - 0.6, y, 1.2, bottom - y);
      } else {
        const kind = /** @type {"c" | "f" | "s"} */ (tree.data.kinds[node]);
        addNode(shapes[kind], kind, x, y, radius);
        descends = true;
        if (tree.unfinished[node]) {
          addLine(edges, x, y, x + layout.untaken[node] * column, y + level);
          addNode(shapes.untaken, "c", x + layout.untaken[node] * column, y + level, 0.6 * radius);
        }
      }
    }
    return { edges, shapes };
  }
}

/** @type {(path: Path2D, fromX: number, fromY: number, x: number, y: number) => void} */
function addLine(path, fromX, fromY, x, y) {
  path.moveTo(fromX, fromY);
  path.lineTo(x, y);
}

/** @type {(path: Path2D, corners: number[]) => void} */
function addPolygon(path, corners) {
  path.moveTo(corners[0], corners[1]);
  for (let at = 2; at < corners.length; at += 2) path.lineTo(corners[at], corners[at + 1]);
}

/** @type {(path: Path2D, kind: string, x: number, y: number, radius: number) => void} */
function addNode(path, kind, x, y, radius) {
  if (kind === "s") {
    const reach = Math.max(1.25 * radius, 3);
    addPolygon(path, [x, y - reach, x + reach, y, x, y + reach, x - reach, y]);
  } else if (kind === "f" || radius < 2) {
    path.rect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
  } else {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }
}
