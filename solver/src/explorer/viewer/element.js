// The <valenz-explorer> element: it reads the tree from the JSON inside it, and handles input.

import { TreeCanvas } from "./canvas.js";
import { counted, describeNode } from "./details.js";
import { MARKUP, STYLE } from "./template.js";
import { Tree } from "./tree.js";

/** A tree with more nodes starts with its failed subtrees collapsed. */
const MOST_TO_EXPAND = 64;
const ZOOM_STEP = 1.5;

class Controls {
  /**
   * @param {ShadowRoot} root
   * @param {Tree} tree
   */
  constructor(root, tree) {
    const canvas = /** @type {HTMLCanvasElement} */ (root.querySelector("canvas"));
    this.tree = tree;
    this.view = new TreeCanvas(canvas, tree);
    this.details = /** @type {HTMLElement} */ (root.getElementById("details"));
    this.listenToPointer(canvas);
    const actions = this.actions();
    for (const button of root.querySelectorAll("button")) {
      button.addEventListener("click", () => actions.get(button.dataset.key ?? "")?.());
    }
    /** @type {HTMLElement} */ (root.host).addEventListener("keydown", (event) => {
      const action = actions.get(event.key);
      const activates = event.key === "Enter" && root.activeElement !== canvas;
      if (!action || activates || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
    new ResizeObserver(() => this.view.fit()).observe(canvas);
    this.view.fit();
    this.select(0);
  }

  /** By key. */
  actions() {
    const { tree, view } = this;
    const { kinds, parents } = tree.data;
    const sibling = (/** @type {number} */ step) => {
      const level = view.layout.visible.filter((n) => tree.depths[n] === tree.depths[view.selected]);
      this.select(level[level.indexOf(view.selected) + step] ?? -1);
    };
    const nextSolution = () => {
      const later = kinds.indexOf("s", view.selected + 1);
      this.select(later < 0 ? kinds.indexOf("s") : later);
    };
    return new Map(
      Object.entries({
        ArrowUp: () => this.select(parents[view.selected]),
        ArrowDown: () => this.select(tree.children(view.selected)[0] ?? -1),
        ArrowLeft: () => sibling(-1),
        ArrowRight: () => sibling(1),
        Home: () => this.select(0),
        Enter: () => this.toggle(),
        n: nextSolution,
        c: () => this.refold(() => tree.collapseFailed()),
        e: () => this.refold(() => tree.collapsed.fill(0)),
        f: () => view.fit(),
        "+": () => view.zoom(ZOOM_STEP),
        "=": () => view.zoom(ZOOM_STEP),
        "-": () => view.zoom(1 / ZOOM_STEP),
      }),
    );
  }

  /** @param {HTMLCanvasElement} canvas */
  listenToPointer(canvas) {
    const { view } = this;
    let [x, y, dragged] = [0, 0, 0];
    canvas.addEventListener("pointerdown", (event) => {
      [x, y, dragged] = [event.clientX, event.clientY, 0];
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!event.isPrimary || !canvas.hasPointerCapture(event.pointerId)) return;
      dragged += Math.hypot(event.clientX - x, event.clientY - y);
      view.pan(event.clientX - x, event.clientY - y);
      [x, y] = [event.clientX, event.clientY];
    });
    canvas.addEventListener("click", (event) => {
      if (dragged < 5) this.select(view.nodeAt(event.offsetX, event.offsetY));
    });
    canvas.addEventListener("dblclick", (event) => {
      if (view.nodeAt(event.offsetX, event.offsetY) === view.selected) this.toggle();
    });
    const zoom = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      view.zoom(ZOOM_STEP ** (-pixels / 120), event.offsetX, event.offsetY);
    };
    canvas.addEventListener("wheel", zoom, { passive: false });
  }

  /** @param {number} node Nothing happens if it is -1. */
  select(node) {
    if (node < 0) return;
    if (this.tree.reveal(node)) this.view.rearrange();
    this.view.selected = node;
    this.view.showSelected();
    const showsPath = this.details.querySelector("details")?.open ?? false;
    this.details.replaceChildren(...describeNode(this.tree, node, showsPath));
  }

  toggle() {
    const node = this.view.selected;
    if (this.tree.sizes[node] > 1) this.tree.collapsed[node] ^= 1;
    this.view.rearrange();
  }

  /** @param {() => void} change Collapses or expands subtrees anywhere. */
  refold(change) {
    const { tree, view } = this;
    change();
    view.rearrange();
    this.select(tree.path(view.selected).find((node) => tree.collapsed[node]) ?? view.selected);
    view.fit();
  }
}

/** @param {Tree} tree */
function notice({ data, count }) {
  if (data.cut) return `The tree is larger than this: it is cut after ${counted(count, "node")}.`;
  return data.complete ? "" : "Search stopped before it had seen the whole tree.";
}

class ExplorerElement extends HTMLElement {
  connectedCallback() {
    // While a page loads, an element is connected before its content has been read.
    if (document.readyState === "loading") {
      document.addEventListener("DOMContentLoaded", () => this.build());
    } else {
      this.build();
    }
  }

  build() {
    if (this.shadowRoot) return;
    const tree = new Tree(JSON.parse(this.querySelector("script")?.textContent ?? ""));
    const root = this.attachShadow({ mode: "open" });
    const style = new CSSStyleSheet();
    style.replaceSync(STYLE);
    root.adoptedStyleSheets = [style];
    root.innerHTML = MARKUP;
    const [failures, solutions] = [tree.failures[0] ?? 0, tree.solutions[0] ?? 0];
    const texts = {
      choices: counted(tree.count - failures - solutions, "choice point"),
      failures: counted(failures, "failure"),
      solutions: counted(solutions, "solution"),
      notice: notice(tree),
    };
    for (const [id, text] of Object.entries(texts)) {
      Object.assign(root.getElementById(id) ?? {}, { textContent: text, hidden: !text });
    }
    if (tree.count > MOST_TO_EXPAND) tree.collapseFailed();
    this.controls = tree.count > 0 ? new Controls(root, tree) : undefined;
  }
}

if (!customElements.get("valenz-explorer")) customElements.define("valenz-explorer", ExplorerElement);
