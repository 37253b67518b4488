// The explorer's markup and style. Nothing of the user's goes through here.

export const MARKUP = `
<header>
  <span class="count"><i class="c"></i><span id="choices"></span></span>
  <span class="count"><i class="f"></i><span id="failures"></span></span>
  <span class="count"><i class="s"></i><span id="solutions"></span></span>
  <nav>
    <button data-key="n" title="Key: n">Next solution</button>
    <button data-key="c" title="Key: c">Collapse failed</button>
    <button data-key="e" title="Key: e">Expand all</button>
    <button data-key="f" title="Key: f">Fit</button>
    <button data-key="-" title="Zoom out" aria-label="Zoom out">−</button>
    <button data-key="+" title="Zoom in" aria-label="Zoom in">+</button>
  </nav>
</header>
<p id="notice" hidden></p>
<main>
  <div><canvas tabindex="0" aria-label="Search tree. Arrow keys move between nodes."></canvas></div>
  <aside id="details" aria-live="polite"></aside>
</main>
<footer>Click a node, or use the arrow keys. Double-click or Enter collapses and expands.
Drag to pan, scroll to zoom.</footer>`;

export const STYLE = `
:host {
  --line: light-dark(#d9dde3, #39404b);
  --faint: light-dark(#626b78, #9aa3b0);
  --mark: light-dark(#fff4cc, #473d17);
  display: flex; flex-direction: column; height: 560px; overflow: hidden; box-sizing: border-box;
  container-type: inline-size; border: 1px solid var(--line); border-radius: 8px;
  font: 14px/1.4 system-ui, sans-serif;
  color: light-dark(#1c222b, #e6e9ee); background: light-dark(#fff, #171b21);
}
header, nav { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; }
header { column-gap: 18px; padding: 8px 12px; border-bottom: 1px solid var(--line); }
nav { margin-left: auto; }
button {
  padding: 3px 10px; border: 1px solid var(--line); border-radius: 6px;
  font: inherit; color: inherit; background: none; cursor: pointer;
}
button:hover { border-color: var(--faint); }
i { display: inline-block; width: 11px; height: 11px; margin-right: 7px; }
i.c { background: #2563d9; border-radius: 50%; }
i.f { background: #dc2f2f; }
i.s { background: #17a04a; transform: rotate(45deg) scale(0.9); }
#notice { margin: 0; padding: 6px 12px; background: var(--mark); }
main { display: flex; flex: 1; min-height: 0; }
main > div { position: relative; flex: 1; }
canvas { position: absolute; width: 100%; height: 100%; outline: none; cursor: grab; touch-action: none; }
canvas:focus-visible { outline: 1px solid var(--faint); outline-offset: -2px; }
aside { width: min(340px, 35%); padding: 12px; overflow: auto; border-left: 1px solid var(--line); overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 15px; }
aside p { margin: 2px 0 10px; color: var(--faint); }
aside .decision { font-size: 16px; font-weight: 600; color: inherit; }
details { margin-bottom: 10px; }
summary { color: var(--faint); cursor: pointer; }
ol { margin: 4px 0; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 3px 6px; border-top: 1px solid var(--line); text-align: left; vertical-align: top; white-space: pre-wrap; }
th { width: 1%; min-width: 5em; font-weight: 600; overflow-wrap: break-word; }
th span { display: block; width: max-content; max-width: 10em; }
.changed { background: var(--mark); }
small { display: block; color: var(--faint); }
footer { padding: 5px 12px; border-top: 1px solid var(--line); font-size: 12px; color: var(--faint); }
@container (max-width: 620px) {
  main { flex-direction: column; }
  aside { width: auto; height: 40%; border-left: 0; border-top: 1px solid var(--line); }
}`;
