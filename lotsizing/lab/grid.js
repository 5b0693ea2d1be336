// A table of text boxes that moves and pastes like a spreadsheet. It reports what was typed, and
// shows whatever Python then says. Text is only ever set as text.

const FEW_ROWS = 8;
const REFUSED = "What was typed here was refused. This is still the old value.";

function add(parent, tag, text = "") {
  const node = parent.appendChild(document.createElement(tag));
  node.textContent = text;
  return node;
}

const isTypedIn = (box) => box.shown !== undefined && box.value !== box.shown;

// Ctrl+Z and Ctrl+Y belong to the lab from a click or a Tab into it, until the next one elsewhere.
// Focus alone would not do: a button that is disabled loses it. Returns how to stop listening.
function onUndoKeys(el, send) {
  const stop = new AbortController();
  const listen = (type, action) => addEventListener(type, action, { capture: true, signal: stop.signal });
  const lab = () => el.closest(".lotsizing:not(.lotsizing-frozen)");
  let isActive = false;
  listen("pointerdown", ({ target }) => (isActive = lab()?.contains(target)));
  listen("focusin", ({ target }) => target.contains(el) || (isActive = lab()?.contains(target)));
  listen("keydown", (event) => {
    if (!isActive || !lab() || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    const letter = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : event.code.slice(3).toLowerCase();
    const key = { z: event.shiftKey ? "Redo" : "Undo", y: "Redo" }[letter];
    if (!key) return;
    event.preventDefault();
    event.stopPropagation();
    const box = event.target;
    if (!isTypedIn(box)) send({ key });
    else if (key === "Undo") (box.value = box.shown), box.select();
  });
  // The browser's own Undo, from its menu or from elsewhere on the page, would change only the text.
  listen("beforeinput", (event) => {
    if (event.inputType.startsWith("history") && lab()?.contains(event.target)) event.preventDefault();
  });
  return () => stop.abort();
}

function render({ model, el }) {
  el.classList.add("lotsizing-grid");
  const table = add(el, "table");
  let [shape, boxes, shown] = ["", [], null];
  let awaited = null; // the ticket of the last edit, until Python has answered it

  function send(message) {
    model.send(message);
    el.dispatchEvent(new Event("lotsizing-asked", { bubbles: true }));
  }

  function build({ title, rows, columns }) {
    table.replaceChildren();
    const head = add(add(table, "thead"), "tr");
    for (const name of [title, ...columns]) add(head, "th", name).scope = "col";
    el.classList.toggle("lotsizing-long", rows.length > FEW_ROWS);
    if (rows.length > FEW_ROWS) addFinder(head.cells[0], rows);
    const body = add(table, "tbody");
    boxes = rows.map((name, r) => {
      const line = add(body, "tr");
      const heading = Object.assign(add(line, "th", name), { scope: "row" });
      heading.onmousedown = (event) => event.target === heading && event.preventDefault();
      heading.ondblclick = (event) => event.target === heading && rename(heading, name, r);
      return columns.map((column, c) => {
        const box = add(add(line, "td"), "input");
        box.place = [r, c];
        box.setAttribute("aria-label", `${name}, ${title}, ${column}`);
        return box;
      });
    });
  }

  function rename(heading, name, r) {
    const opening = shown.opening;
    heading.replaceChildren();
    const box = Object.assign(add(heading, "input"), { value: name, shown: name, ariaLabel: `rename ${name}` });
    box.onkeydown = (event) => {
      if (event.key === "Escape") box.value = name;
      else if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      event.stopPropagation();
      boxes[r][0].focus();
    };
    box.onblur = () => {
      if (isTypedIn(box)) send({ opening, name, new_name: box.value });
      box.onblur = null;
      setTimeout(() => (heading.textContent = name)); // until Python has the new one
    };
    box.focus();
    box.select();
  }

  function addFinder(corner, rows) {
    const list = add(corner, "select");
    list.ariaLabel = "go to a row";
    list.add(new Option("go to…", ""));
    const inOrder = rows.map((name, r) => new Option(name, r));
    list.append(...inOrder.sort((a, b) => a.text.localeCompare(b.text, undefined, { numeric: true })));
    list.onchange = () => {
      const box = boxes[list.value]?.[0];
      list.value = "";
      box?.focus();
    };
  }

  function show() {
    const sheet = model.get("sheet");
    if (awaited && sheet.heard !== awaited) return; // it would take back what was typed since
    awaited = null;
    const [focused, now] = [document.activeElement, JSON.stringify([sheet.title, sheet.rows, sheet.columns])];
    if (now !== shape) {
      const place = table.contains(focused) && focused.place;
      const [name, text, halfTyped] = [place && shown.rows[place[0]], focused.shown, place && isTypedIn(focused) && focused.value];
      if (place) focused.value = text; // or losing the focus would report it
      build(sheet);
      shape = now;
      const box = place && boxes[place[0]]?.[place[1]];
      if (box) box.focus();
      if (halfTyped && box && sheet.rows[place[0]] === name) Object.assign(box, { shown: text, value: halfTyped });
    }
    shown = sheet;
    boxes.forEach((line, r) => {
      table.tBodies[0].rows[r].classList.toggle("selected", r === sheet.selected);
      line.forEach((box, c) => {
        const [text, isKept] = [sheet.cells[r][c], isTypedIn(box)];
        box.shown = text;
        const isRefused = sheet.refused.some((place) => place[0] === r && place[1] === c);
        box.classList.toggle("refused", isRefused);
        if (isRefused || box.title) box.title = isRefused ? REFUSED : "";
        if (isKept || box.value === text) return;
        box.value = text;
        box.size = Math.max(4, text.length);
        if (box === document.activeElement) box.select();
      });
    });
  }

  function report(box, block) {
    const [row, column] = box.place;
    awaited = Math.random().toString(36);
    send({ opening: shown.opening, title: shown.title, name: shown.rows[row], row, column, block, ticket: awaited });
  }

  function commit(box) {
    if (!box.place || !isTypedIn(box)) return;
    box.shown = box.value;
    report(box, [[box.value]]);
  }

  // As in a spreadsheet, typing after a click replaces the value. A double click goes into the text.
  table.addEventListener("mousedown", (event) => {
    const box = event.target;
    if (!box.place || event.button || isTypedIn(box)) return;
    event.preventDefault();
    box.focus();
    event.detail === 2 ? box.setSelectionRange(box.value.length, box.value.length) : box.select();
  });
  table.addEventListener("focusin", (event) => event.target.place && event.target.select());
  table.addEventListener("focusout", (event) => event.target.isConnected && commit(event.target));
  table.addEventListener("keydown", (event) => {
    const box = event.target;
    if (!box.place) return;
    const [r, c] = box.place;
    const isWhole = box.selectionEnd - box.selectionStart === box.value.length;
    const moves = { Enter: [event.shiftKey ? -1 : 1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0] };
    if (isWhole) Object.assign(moves, { ArrowLeft: [0, -1], ArrowRight: [0, 1] });
    if (event.key === "s" && (event.ctrlKey || event.metaKey)) commit(box); // JupyterLab saves too
    if (event.key === "Escape") box.value = box.shown;
    else if (!moves[event.key] || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    commit(box);
    const [down, across] = moves[event.key] ?? [0, 0];
    const next = boxes[r + down]?.[c + across] ?? box;
    next.focus();
    next.select();
  });
  table.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!event.target.place || !/[\t\r\n]/.test(text)) return; // one value: paste it as usual
    event.preventDefault();
    event.target.value = event.target.shown;
    report(event.target, text.split(/\r\n|\r|\n/).map((line) => line.split("\t")));
  });

  const stopKeys = onUndoKeys(el, send);
  model.on("change:sheet", show);
  show();
  return () => {
    stopKeys();
    model.off("change:sheet", show);
  };
}

export default { render };
