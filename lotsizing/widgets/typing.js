// A small box in which a number of the picture is typed, or stepped with a finger.
// `stepped` is from drawing.js.

const UNLIMITED = /^(|∞|inf|infinity|none|unlimited|no limit)$/i;

// The value of a text such as "4.5", "4,5" or "9/2". It throws the words that say what is wrong.
function valueOf(text, { low, high, is_whole, may_be_unlimited, why = "" }) {
  if (may_be_unlimited && UNLIMITED.test(text)) return null;
  if (/^[1-9]\d{0,2}(,\d{3})+$/.test(text)) throw "Leave out the comma, or use a point for decimals.";
  const parts = text.replaceAll(",", ".").replace("−", "-").split("/");
  const [above, below = 1] = parts.map((part) => (/^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(part) ? Number(part) : NaN));
  const value = Number((above / below).toPrecision(12));
  if (parts.length > 2 || !Number.isFinite(value)) throw "Type a number, such as 4 or 4.5.";
  if (value < low) throw `Type ${low} or more. ${why}`.trim();
  if (value > high) throw `Type ${high.toLocaleString("en")} or less. ${why}`.trim();
  if (is_whole && !Number.isInteger(value)) throw "Type a whole number.";
  return value;
}

class Typing {
  // `send` is called with the values that were typed.
  constructor(el, send) {
    const make = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
    Object.assign(this, { el, send });
    this.box = make(el, "div", { className: "lotsizing-typing", hidden: true });
    const line = make(this.box, "div", { className: "line" });
    this.words = make(line, "span");
    const button = (textContent, ariaLabel, onclick) => make(line, "button", { textContent, ariaLabel, onclick, tabIndex: -1 });
    button("−", "less", () => this.step(-1));
    this.input = make(line, "input", { inputMode: "decimal", size: 6, autocomplete: "off" });
    button("+", "more", () => this.step(1));
    this.unlimited = button("∞", "unlimited", () => this.finish("∞"));
    button("✓", "done", () => this.finish());
    this.fault = make(this.box, "div", { className: "fault", ariaLive: "polite" });
    this.box.onmousedown = (event) => event.target === this.input || event.preventDefault(); // it keeps the focus
    this.input.onblur = () => this.node && (this.commit(), this.close());
    this.input.onkeydown = (event) => this.key(event);
  }

  // Open above the table, where it hides no picture, for the target `node` of a number.
  // `typed` may be the first character.
  open(node, typed) {
    const { grips, text } = node.handle;
    [this.node, this.grip] = [node, grips[0]];
    this.sent = { "∞": "∞", "…": "…" }[text] ?? String(Number(this.grip.value.toPrecision(10)));
    this.words.textContent = this.grip.words;
    this.input.ariaLabel = `Type ${this.grip.words}`;
    this.input.value = typed ?? this.sent;
    this.unlimited.hidden = !this.grip.may_be_unlimited;
    this.fault.textContent = "";
    this.box.hidden = false;
    const [outer, inner] = [this.el, node].map((each) => each.getBoundingClientRect());
    const zoom = outer.width / this.el.offsetWidth;
    const left = ((inner.left + inner.right) / 2 - outer.left) / zoom - this.box.offsetWidth / 2;
    this.box.style.left = `${Math.max(0, Math.min(left, this.el.offsetWidth - this.box.offsetWidth))}px`;
    node.classList.add("typed");
    this.input.focus({ preventScroll: true });
    if (!typed) this.input.select();
  }

  // Send what was typed, if it is new. Returns whether it could be read.
  commit() {
    const text = this.input.value.trim();
    if (text === this.sent) return true;
    try {
      this.grip = { ...this.grip, value: valueOf(text, this.grip) };
    } catch (words) {
      this.fault.textContent = words;
      return false;
    }
    [this.sent, this.fault.textContent] = [text, ""];
    this.send({ [this.grip.name]: this.grip.value });
    return true;
  }

  step(direction) {
    if (!this.commit()) return;
    this.input.value = stepped(this.grip, this.grip.value ?? this.node.handle.grips[0].value, direction);
    this.commit();
  }

  finish(text = this.input.value) {
    this.input.value = text;
    return this.commit() && this.close(true);
  }

  close(backToNumber) {
    const { node } = this;
    this.node = null;
    node.classList.remove("typed");
    if (backToNumber) node.focus({ preventScroll: true });
    this.box.hidden = true;
    return true;
  }

  key(event) {
    if (event.key === "Tab") return void (this.finish() || event.preventDefault()); // on to the next number
    const action = {
      Enter: () => this.finish(),
      Escape: () => this.close(true),
      ArrowUp: () => this.step(1),
      ArrowDown: () => this.step(-1),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
}
