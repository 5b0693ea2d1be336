// The book's pictures. Each has one or more views, and a view has a frame for each way to set its controls.
import { Control, Frames, make } from "../../lotsizing/widgets/frames.js";

const NARROW = 600; // pixels: below this, the picture that was drawn for a phone

// The Predict questions. On a screen, each moves into its own tab.
function listBefore(box) {
  let list = box;
  while (list.localName !== "ol") list = list.previousElementSibling;
  list.classList.add("in-tabs");
  return list.children;
}

window.showFrames = ({ pool, views }) => {
  const box = document.currentScript.parentElement;
  const tabs = make(box, "div", { className: "tabs", hidden: views.length < 2 });
  const asked = make(box, "ol", { className: "asked" });
  const questions = views.length > 1 ? listBefore(box) : [];
  const top = make(box, "div", { className: "top" });
  const row = make(top, "div", { className: "controls" });
  const status = make(top, "p", { role: "status" });
  const frames = new Frames(box, pool);
  let view, controls;

  function show() {
    const index = controls.reduce((sum, control) => sum * control.options.length + control.index, 0);
    const { pictures, lines, tone } = view.frames[index];
    const isNarrow = box.clientWidth < NARROW;
    box.classList.toggle("narrow", isNarrow);
    frames.show(pictures[isNarrow ? 1 : 0]);
    status.replaceChildren();
    status.className = tone;
    lines.forEach((line, k) => make(status, k ? "span" : "b", { textContent: `${line}\n` }));
  }

  function choose(index) {
    view = views[index];
    const numbers = view.title?.match(/\d/g) ?? [];
    asked.replaceChildren(...numbers.map((value) => Object.assign(questions[value - 1].cloneNode(true), { value })));
    row.replaceChildren();
    controls = view.controls.map((control) => new Control(row, control, show));
    top.hidden = !controls.length;
    show();
  }

  new Control(tabs, { label: "", options: views.map(({ title }) => title), kind: "buttons", start: 0 }, choose);
  choose(0);
  new ResizeObserver(() => box.classList.contains("narrow") === box.clientWidth < NARROW || show()).observe(box);
  addEventListener("beforeprint", () => {
    if (view.controls[0]?.kind === "steps") controls[0].set(controls[0].options.length - 1);
    show();
  });
};

// Paper cannot be clicked, so the hints and solutions are printed open.
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("article details:not([open])")];
  folded.forEach((each) => (each.open = true));
  addEventListener("afterprint", () => folded.forEach((each) => (each.open = false)), { once: true });
});
