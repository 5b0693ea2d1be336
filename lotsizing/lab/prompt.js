// A text box with buttons. Enter presses the first button. The box goes back to Python's `text` at
// once, and not when Python answers, so that the next name can be typed without a pause.

function render({ model, el }) {
  el.classList.add("lotsizing-prompt");
  const label = el.appendChild(document.createElement("label"));
  const box = document.createElement("input");
  label.append(model.get("label"), box);
  box.size = model.get("letters");
  box.placeholder = model.get("placeholder");
  if (!model.get("label")) box.setAttribute("aria-label", box.placeholder);

  const reset = () => (box.value = box.shown = model.get("text"));
  function send(button) {
    model.send({ button, text: box.value });
    el.dispatchEvent(new Event("lotsizing-asked", { bubbles: true }));
    reset();
  }

  const buttons = model.get("buttons");
  for (const name of buttons.filter(Boolean)) {
    const button = el.appendChild(document.createElement("button"));
    button.className = "jupyter-button jupyter-widgets";
    button.textContent = name;
    button.onclick = () => send(name);
  }
  box.onfocus = () => box.select();
  box.onblur = () => !buttons[0] && box.value !== box.shown && send("");
  box.onkeydown = (event) => {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    event.key === "Enter" ? send(buttons[0]) : reset();
  };

  const focus = () => requestAnimationFrame(() => box.focus());
  model.on("change:text", reset);
  model.on("msg:custom", focus);
  reset();
  return () => {
    model.off("change:text", reset);
    model.off("msg:custom", focus);
  };
}

export default { render };
