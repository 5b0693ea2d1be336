// Shows a list of SVG elements from Python (see plots/svg.py), and reports drags and clicks.
// Text is only ever set as text.

const SVG = "http://www.w3.org/2000/svg";
const STEPS = { ArrowUp: ["y", 1], ArrowDown: ["y", -1], ArrowRight: ["x", 1], ArrowLeft: ["x", -1] };

export function add(parent, tag, attributes = {}) {
  const node = tag === "div" ? document.createElement(tag) : document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return parent.appendChild(node);
}

// Give a node just these attributes. Most of them are the same as a moment ago.
function update(node, attributes) {
  const before = node.given ?? {};
  for (const name in before) if (!(name in attributes)) node.removeAttribute(name);
  for (const name in attributes) {
    if (before[name] !== attributes[name]) node.setAttribute(name, attributes[name]);
  }
  node.given = attributes;
}

function snapped(grip, value) {
  const stepped = Number((Math.round(value / grip.step) * grip.step).toPrecision(12));
  return Math.min(grip.high, Math.max(grip.low, stepped));
}

export class Drawing {
  // `send` is called with the values that a drag or a click sets, and whether it was a click.
  constructor(el, send) {
    el.classList.add("lotsizing-view");
    this.el = el;
    this.send = send;
    this.svg = add(el, "svg", { role: "group", "data-lm-suppress-shortcuts": "true" });
    this.hatch = `hatch-${Math.random().toString(36).slice(2)}`;
    const tile = { id: this.hatch, width: 6, height: 6, patternUnits: "userSpaceOnUse" };
    const pattern = add(this.svg, "pattern", { ...tile, patternTransform: "rotate(45)" });
    add(pattern, "path", { d: "M3 0V6", stroke: "var(--lotsizing-grey)", "stroke-width": 1.5 });
    this.marks = add(this.svg, "g", { class: "marks", "aria-hidden": "true" });
    this.layer = add(this.svg, "g", { class: "handles" });
    this.tip = add(el, "div", { class: "lotsizing-tip", hidden: "" });
    this.nodes = new Map(); // by name, so that a mark glides from picture to picture (see view.css)
    this.targets = new Map(); // by key, so that one keeps the focus from picture to picture
    this.held = null; // the key and values that the user has set and Python has not yet shown
    this.drag = null;
    this.svg.addEventListener("pointerdown", (event) => this.press(event));
    this.svg.addEventListener("pointermove", (event) => this.move(event));
    this.svg.addEventListener("lostpointercapture", () => (this.drag = null));
    this.svg.addEventListener("pointerleave", () => this.hideTip());
    this.svg.addEventListener("click", (event) => this.open(event.target.handle));
    this.svg.addEventListener("keydown", (event) => this.key(event));
    // A finger on a handle drags it. Anywhere else it scrolls the page.
    const keep = (event) => event.target.handle?.grips.length && event.preventDefault();
    this.svg.addEventListener("touchstart", keep, { passive: false });
  }

  show(scene) {
    this.scene = scene;
    update(this.svg, { viewBox: `0 0 ${scene.size.join(" ")}`, "aria-label": scene.alt });
    this.showMarks(scene);
    this.showHandles(scene.handles);
    this.follow();
    if (this.pointer) this.hover(this.pointer);
  }

  showMarks({ elements, names }) {
    const keys = elements.map(([tag], k) => `${tag} ${names[k] || k}`);
    const wanted = new Set(keys);
    for (const [key, node] of this.nodes) {
      if (!wanted.has(key) && this.nodes.delete(key)) node.remove();
    }
    let next = this.marks.firstChild;
    elements.forEach(([tag, attributes, text], k) => {
      if (!this.nodes.has(keys[k])) this.nodes.set(keys[k], document.createElementNS(SVG, tag));
      const node = this.nodes.get(keys[k]);
      node.toggleAttribute("data-glides", Boolean(names[k]));
      update(node, attributes.fill === "hatch" ? { ...attributes, fill: `url(#${this.hatch})` } : attributes);
      if (text !== undefined && node.textContent !== text) node.textContent = text;
      if (node === next) next = next.nextSibling;
      else this.marks.insertBefore(node, next);
    });
  }

  showHandles(handles) {
    const stale = new Set(this.targets.keys());
    const firstToOpen = handles.find((handle) => handle.click);
    for (const handle of handles) {
      const [tag, shape] = handle.target;
      const [grip] = handle.grips;
      if (this.targets.get(handle.key)?.localName !== tag) {
        this.targets.get(handle.key)?.remove();
        const node = add(this.layer, tag);
        if (shape.class === "line") this.layer.prepend(node); // bars and dots go on top of lines
        this.targets.set(handle.key, node);
      }
      const node = this.targets.get(handle.key);
      const role = grip
        ? { role: "slider", "aria-label": grip.words, "aria-valuenow": grip.value,
            "aria-valuemin": grip.low, "aria-valuemax": grip.high }
        : { role: "button", "aria-label": handle.tip };
      const axes = handle.grips.map((each) => each.axis).join("");
      const tabindex = grip || handle === firstToOpen ? 0 : -1;
      update(node, { ...shape, ...role, tabindex, "data-axes": axes, "data-tip": handle.tip });
      node.handle = handle;
      stale.delete(handle.key);
    }
    for (const key of stale) {
      if (this.targets.get(key) === document.activeElement) this.lostFocus = key;
      this.targets.get(key).remove();
      this.targets.delete(key);
    }
    if (document.activeElement === document.body) {
      this.targets.get(this.lostFocus)?.focus({ preventScroll: true });
    }
  }

  // Move the held mark to its new value at once, without waiting for Python.
  follow() {
    const handle = this.targets.get(this.held?.key)?.handle;
    if (!handle) return;
    const shift = { x: 0, y: 0 };
    for (const grip of handle.grips) {
      shift[grip.axis] = (this.held.values[grip.name] - grip.value) * grip.pixels;
    }
    const [, attributes] = this.scene.elements[handle.element];
    let moved = { transform: `translate(${shift.x} ${shift.y})` };
    if (handle.base !== undefined) {
      const signed = attributes.y < handle.base - 0.1 ? attributes.height : -attributes.height;
      const height = signed - shift.y;
      moved = { y: handle.base - Math.max(height, 0), height: Math.abs(height) };
    }
    update(this.marks.childNodes[handle.element], { ...attributes, ...moved });
  }

  hold(key, values) {
    if (this.held?.key === key && JSON.stringify(values) === JSON.stringify(this.held.values)) return;
    this.held = { key, values };
    // A mark in the hand never glides. It may again, from the picture after its last answer.
    this.release();
    this.inHand = this.marks.childNodes[this.targets.get(key)?.handle.element];
    this.inHand?.toggleAttribute("data-held", true);
    this.follow();
    this.send(values);
  }

  release() {
    this.inHand?.removeAttribute("data-held");
  }

  press(event) {
    const { handle } = event.target;
    if (!handle?.grips.length || event.button) return;
    event.preventDefault();
    event.target.focus({ preventScroll: true });
    this.svg.setPointerCapture(event.pointerId);
    const scale = this.svg.getScreenCTM().a;
    this.drag = { handle, x: event.clientX, y: event.clientY, scale };
  }

  move(event) {
    if (this.drag) {
      const { handle, x, y, scale } = this.drag;
      const moved = { x: (event.clientX - x) / scale, y: (event.clientY - y) / scale };
      const value = (grip) => {
        const by = moved[grip.axis] / grip.pixels;
        return Math.abs(by) < grip.step / 2 ? grip.value : snapped(grip, grip.value + by);
      };
      this.hold(handle.key, Object.fromEntries(handle.grips.map((grip) => [grip.name, value(grip)])));
    }
    this.hover({ x: event.clientX, y: event.clientY });
  }

  open(handle) {
    if (handle?.click) this.send(handle.click, true);
  }

  key(event) {
    const { handle } = event.target;
    const [axis, direction] = STEPS[event.key] ?? [];
    if (!handle || !(axis || event.key === "Enter")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!axis) return this.open(handle);
    if (!handle.grips.length) {
      const all = this.scene.handles.filter((each) => each.click);
      const next = all[all.indexOf(handle) + (axis === "x" ? direction : -direction)];
      return this.targets.get(next?.key)?.focus({ preventScroll: true });
    }
    const values = Object.fromEntries(handle.grips.map((grip) => [grip.name, grip.value]));
    if (this.held?.key === handle.key) Object.assign(values, this.held.values);
    const grip = handle.grips.find((each) => each.axis === axis) ?? handle.grips[0];
    values[grip.name] = snapped(grip, values[grip.name] + direction * grip.step);
    this.hold(handle.key, values);
  }

  hover(pointer) {
    this.pointer = pointer;
    const under = document.elementFromPoint(pointer.x, pointer.y);
    const node = this.drag ? this.targets.get(this.drag.handle.key) : under;
    const words = this.svg.contains(node ?? null) && node.getAttribute("data-tip");
    this.tip.hidden = !words;
    if (!words) return;
    const box = this.el.getBoundingClientRect();
    const zoom = box.width / this.el.offsetWidth;
    const [x, y] = [(pointer.x - box.left) / zoom, (pointer.y - box.top) / zoom];
    this.tip.textContent = words;
    const left = Math.min(x + 12, this.el.offsetWidth - this.tip.offsetWidth);
    this.tip.style.transform = `translate(${Math.max(0, left)}px, ${Math.max(0, y - 40)}px)`;
  }

  hideTip() {
    this.pointer = null;
    this.tip.hidden = true;
  }
}
