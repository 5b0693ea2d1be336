
// Steps through frames that were made when the book was built. `Drawing` is from drawing.js.
function showSteps(frames) {
  const box = document.currentScript.parentElement;
  const make = (parent, tag, properties = {}) =>
    parent.appendChild(Object.assign(document.createElement(tag), properties));
  const controls = make(box, "div", { className: "controls" });
  const back = make(controls, "button", { textContent: "◀ Back" });
  const next = make(controls, "button", { textContent: "Next ▶" });
  const step = make(controls, "input", { type: "range", min: 1, max: frames.length, value: 1 });
  step.setAttribute("aria-label", "step");
  const status = make(box, "p");
  status.setAttribute("role", "status");
  const drawing = new Drawing(make(make(box, "div", { className: "wide" }), "div"), () => {});

  function go(to) {
    step.value = to;
    const { scene, lines } = frames[step.value - 1];
    drawing.show(scene);
    status.replaceChildren();
    lines.forEach((line, k) => make(status, k ? "span" : "b", { textContent: `${line}\n` }));
  }
  back.onclick = () => go(step.valueAsNumber - 1);
  next.onclick = () => go(step.valueAsNumber + 1);
  step.oninput = () => go(step.value);
  go(1);
  addEventListener("beforeprint", () => go(frames.length));
}

// Paper cannot be clicked, so the hints and solutions are printed open.
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("article details:not([open])")];
  folded.forEach((each) => (each.open = true));
  addEventListener("afterprint", () => folded.forEach((each) => (each.open = false)), { once: true });
});
