// Shows a list of SVG elements from Python (see plots/svg.py), and reports drags and clicks.
// Text is only ever set as text.

const SVG = "http://www.w3.org/2000/svg";
const STEPS = { ArrowUp: ["y", 1], ArrowDown: ["y", -1], ArrowRight: ["x", 1], ArrowLeft: ["x", -1] };
const TREMOR = 4; // a pointer that moves less than this has clicked, and not dragged
const PER_STEP = 14; // how far a number is dragged for each step
const PER_ROW = 22; // and how far a finger, or twice as far a wheel, moves for each row of a list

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

// The next multiple of the step, above a value or below it.
function stepped(grip, value, direction) {
  const whole = direction * Math.floor((direction * value) / grip.step + 1e-9);
  return snapped(grip, (whole + direction) * grip.step);
}

const isNumber = (handle) => handle?.text !== undefined;
const isInside = ({ x, y }, zone) => x >= zone.x && x <= zone.x + zone.width && y >= zone.y && y <= zone.y + zone.height;

function middleOf(node) {
  const { x, y, width, height } = "width" in node.given ? node.given : node.getBBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export class Drawing {
  // `send` is called with the values that a drag or a click sets, and whether it was a click.
  // `type` is called with the target of a number that is to be typed, and perhaps a first digit.
  constructor(el, send, type) {
    el.classList.add("lotsizing-view");
    this.el = el;
    this.send = send;
    this.type = type;
    this.svg = add(el, "svg", { role: "group" });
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
    this.svg.addEventListener("pointerup", () => this.lift());
    this.svg.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.svg.addEventListener("lostpointercapture", () => (this.drag = null));
    this.svg.addEventListener("pointerleave", () => this.hideTip());
    this.svg.addEventListener("click", (event) => this.open(event.target.handle));
    this.svg.addEventListener("keydown", (event) => this.key(event));
    // A finger drags a handle, or scrolls a long list. Anywhere else it scrolls the page.
    const keep = (event) => this.drag && event.preventDefault();
    this.svg.addEventListener("touchstart", keep, { passive: false });
  }

  show(scene) {
    this.scene = scene;
    update(this.svg, { viewBox: `0 0 ${scene.size.join(" ")}`, "aria-label": scene.alt });
    this.showMarks(scene);
    this.showHandles(scene.handles);
    this.follow();
    if (this.isLeaving && document.activeElement.handle) { // the row that has just scrolled into view
      const { axis, direction } = this.isLeaving;
      this.nearest(middleOf(document.activeElement), axis, direction)?.focus({ preventScroll: true });
    }
    this.isLeaving = null;
    requestAnimationFrame(() => this.pointer && this.hover(this.pointer));
  }

  showMarks({ elements, names, handles }) {
    const numbers = new Set(handles.filter(isNumber).map(({ element }) => element));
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
      node.toggleAttribute("data-number", numbers.has(k));
      update(node, attributes.fill === "hatch" ? { ...attributes, fill: `url(#${this.hatch})` } : attributes);
      if (text !== undefined && node.textContent !== text) node.textContent = text;
      if (node === next) next = next.nextSibling;
      else this.marks.insertBefore(node, next);
    });
  }

  showHandles(handles) {
    const stale = new Set(this.targets.keys());
    const firstToOpen = handles.find((handle) => handle.click);
    const active = document.activeElement;
    const isLeft = active?.parentNode === this.layer && !handles.some(({ key }) => key === active.handle.key);
    const focused = isLeft && middleOf(active);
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
      if (isNumber(handle)) role["aria-valuetext"] = handle.text === "∞" ? "unlimited" : handle.text;
      const axes = handle.grips.map((each) => each.axis).join("");
      const tabindex = grip || handle === firstToOpen ? 0 : -1;
      update(node, { ...shape, ...role, tabindex, "data-axes": axes, "data-tip": handle.tip });
      node.handle = handle;
      stale.delete(handle.key);
    }
    for (const key of stale) {
      this.targets.get(key).remove();
      this.targets.delete(key);
    }
    // The focus must not drop to the notebook, where a key could cut the cell.
    if (focused && document.activeElement === document.body) {
      (this.nearest(focused) ?? this.el.closest("[tabindex]"))?.focus({ preventScroll: true });
    }
  }

  // The target of a click that is nearest to a point, perhaps only in one direction.
  nearest(point, axis, direction) {
    const other = axis === "x" ? "y" : "x";
    let [best, least] = [null, Infinity];
    for (const node of this.targets.values()) {
      if (!node.handle.click) continue;
      const middle = middleOf(node);
      const [along, aside] = [axis ?? "y", axis ? other : "x"].map((k) => middle[k] - point[k]);
      const distance = Math.abs(along) + 2 * Math.abs(aside);
      if (distance < least && !(axis && along * direction * (axis === "x" ? 1 : -1) < 1)) [best, least] = [node, distance];
    }
    return best;
  }

  // The scroll bar of the list that has this point of the picture.
  scrollBarAt(point) {
    return this.scene.handles.find(({ grips: [grip] }) => grip?.zone && isInside(point, grip.zone));
  }

  pointOf({ clientX, clientY }) {
    return new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  // Returns whether the list could go that way.
  scroll(bar, rows) {
    const [grip] = bar.grips;
    const now = this.held?.key === bar.key ? this.held.values[grip.name] : grip.value;
    const next = snapped(grip, now + rows);
    if (next !== now) this.hold(bar.key, { [grip.name]: next });
    return next !== now;
  }

  wheel(event) {
    const bar = !event.ctrlKey && this.scrollBarAt(this.pointOf(event));
    if (!bar) return;
    const [{ value, low, high }] = bar.grips;
    if (value !== (event.deltaY > 0 ? high : low)) event.preventDefault(); // at its end, the page scrolls
    this.turned = (this.turned ?? 0) + (event.deltaMode ? event.deltaY : event.deltaY / (2 * PER_ROW));
    this.scroll(bar, Math.trunc(this.turned));
    this.turned %= 1;
  }

  // Move the held mark to its new value at once, without waiting for Python.
  follow() {
    const handle = this.targets.get(this.held?.key)?.handle;
    if (!handle) return;
    if (isNumber(handle)) {
      this.marks.childNodes[handle.element].textContent = this.held.values[handle.grips[0].name];
      return;
    }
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
    const { target } = event;
    const bar = event.pointerType === "touch" && !target.handle?.grips.length && this.scrollBarAt(this.pointOf(event));
    const handle = bar || target.handle;
    if (!handle?.grips.length || event.button) return;
    event.preventDefault();
    target.focus({ preventScroll: true });
    this.svg.setPointerCapture(event.pointerId);
    const scale = this.svg.getScreenCTM().a;
    this.drag = { handle, target, x: event.clientX, y: event.clientY, scale, isSwipe: Boolean(bar) };
  }

  move(event) {
    if (this.drag) {
      const { handle, x, y, scale, isSwipe } = this.drag;
      const moved = { x: (event.clientX - x) / scale, y: (event.clientY - y) / scale };
      const value = (grip) => {
        let by = moved[grip.axis] / grip.pixels;
        if (isSwipe) by = -moved.y / PER_ROW;
        if (isNumber(handle)) by = (grip.step * (Math.abs(moved.x) > Math.abs(moved.y) ? moved.x : -moved.y)) / PER_STEP;
        return Math.abs(by) < grip.step / 2 ? grip.value : snapped(grip, grip.value + by);
      };
      const values = Object.fromEntries(handle.grips.map((grip) => [grip.name, value(grip)]));
      const hasChanged = handle.grips.some((grip) => values[grip.name] !== grip.value);
      this.drag.hasMoved ||= hasChanged && Math.hypot(moved.x, moved.y) * scale >= TREMOR;
      if (this.drag.hasMoved) this.hold(handle.key, values);
    }
    this.hover({ x: event.clientX, y: event.clientY });
  }

  lift() {
    if (!this.drag || this.drag.hasMoved) return;
    const { target } = this.drag;
    this.hideTip();
    if (isNumber(target.handle)) this.type(target);
    else this.open(target.handle);
  }

  open(handle) {
    if (!handle?.click) return;
    this.hideTip(); // it would cover what the click brings
    this.send(handle.click, true);
  }

  key(event) {
    const { target, key } = event;
    const { handle } = target;
    const [axis, direction] = STEPS[key] ?? [];
    const isDigit = isNumber(handle) && /^[\d.]$/.test(key);
    if (!handle || event.ctrlKey || event.metaKey || (event.shiftKey && !isDigit)) return;
    if (!(axis || isDigit || key === "Enter" || key === " ")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!axis) return isNumber(handle) ? this.type(target, isDigit ? key : undefined) : this.open(handle);
    if (!handle.grips.length) return this.moveFocus(target, axis, direction);
    const values = Object.fromEntries(handle.grips.map((grip) => [grip.name, grip.value]));
    if (this.held?.key === handle.key) Object.assign(values, this.held.values);
    const grip = handle.grips.find((each) => each.axis === axis) ?? handle.grips[0];
    const isReversed = grip.zone ? axis === "y" : grip.scale < 0;
    values[grip.name] = stepped(grip, values[grip.name], isReversed ? -direction : direction);
    this.hold(handle.key, values);
  }

  // Go to the next thing that can be clicked. At the edge of a long list, scroll that instead.
  moveFocus(node, axis, direction) {
    const next = this.nearest(middleOf(node), axis, direction);
    const bar = axis === "y" && this.scrollBarAt(middleOf(node));
    const leaves = bar && !(next && isInside(middleOf(next), bar.grips[0].zone));
    if (leaves && this.scroll(bar, -direction)) this.isLeaving = { axis, direction };
    else next?.focus({ preventScroll: true });
  }

  hover(pointer) {
    this.pointer = pointer;
    const under = document.elementFromPoint(pointer.x, pointer.y);
    const node = this.drag ? this.targets.get(this.drag.handle.key) : under;
    const words = this.svg.contains(node ?? null) && node.getAttribute("data-tip");
    this.tip.hidden = !words || Boolean(this.drag && isNumber(this.drag.handle));
    if (this.tip.hidden) return;
    const box = this.el.getBoundingClientRect();
    const zoom = box.width / this.el.offsetWidth;
    const [x, y] = [(pointer.x - box.left) / zoom, (pointer.y - box.top) / zoom];
    this.tip.textContent = words;
    const left = Math.min(x + 12, this.el.offsetWidth - this.tip.offsetWidth);
    this.tip.style.transform = `translate(${Math.max(0, left)}px, ${y > 100 ? y - 14 - this.tip.offsetHeight : y + 22}px)`;
  }

  hideTip() {
    this.pointer = null;
    this.tip.hidden = true;
  }
}
