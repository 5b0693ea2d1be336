// Shows frames that Python drew in advance (see frames.py), and the controls that choose among them.
import { Drawing } from "./drawing.js";

// A notebook that is not trusted may hold anything, so only what svg.py writes gets through.
const TAGS = /^(path|rect|circle|text)$/;
const ATTRIBUTES = /^(c?[xy]|rx?|d|width|height|transform|class|opacity|fill|stroke(-\w+)?|font-size|text-anchor|data-tip)$/;

export function make(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export class Frames {
  constructor(parent, pool) {
    this.pool = pool.map(([name, [tag, attributes, text]]) => {
      const allowed = Object.entries(attributes).filter(([key]) => ATTRIBUTES.test(key));
      return [name, [TAGS.test(tag) ? tag : "path", Object.fromEntries(allowed), text]];
    });
    this.drawing = new Drawing(make(parent, "div"), () => {});
    this.drawing.svg.setAttribute("role", "img");
  }

  show({ size, alt, parts }) {
    const [names, elements] = [0, 1].map((k) => parts.map((part) => this.pool[part][k]));
    this.drawing.show({ size, alt, names, elements, handles: [] });
  }
}

// A slider or a row of buttons. `onChange` is called when the user sets it.
export class Control {
  constructor(parent, { label, options, kind, start }, onChange) {
    this.options = options;
    this.el = make(parent, "div", { className: `lotsizing-control ${kind}` });
    const choose = (index) => {
      this.set(Math.min(options.length - 1, Math.max(0, index)));
      onChange(this.index);
    };
    this.nudge = (by) => choose(this.index + by);
    const button = (textContent, index) => make(this.el, "button", { textContent, onclick: () => choose(index()) });
    if (kind === "steps") {
      button("◀ Back", () => this.index - 1);
      button("Next ▶", () => this.index + 1);
    }
    const words = make(this.el, "span", { textContent: kind === "buttons" ? label : `${label}: ` });
    if (kind === "buttons") {
      this.buttons = options.map((text, index) => button(text, () => index));
    } else {
      this.readout = make(words, "b");
      // Room for the longest, or the slider would move under the finger.
      this.readout.style.minWidth = `${Math.max(...options.map(({ length }) => length))}ch`;
      this.range = make(this.el, "input", { type: "range", max: options.length - 1, ariaLabel: label });
      this.range.oninput = () => choose(this.range.valueAsNumber);
    }
    this.set(start);
  }

  set(index) {
    this.index = index;
    this.buttons?.forEach((button, k) => (button.ariaPressed = k === index));
    if (!this.range) return;
    this.range.value = index;
    this.readout.textContent = this.range.ariaValueText = this.options[index];
  }
}
