// The strip beside the menus: what Python is doing, and whether the student's work is safe.
import { make } from "../../lotsizing/static/frames.js";
import { isRunning } from "../../lotsizing/static/show/lessons.js";
import { SITE } from "./files.js";
import { download, restore } from "./work.js";

const NO_STORAGE = `This browser lets the site store nothing, so your work is lost when you close the tab.
  Press “Download my work” before then, or allow this site to store data.`;
const NO_DRIVE = `Your notebooks are saved, but Python cannot save files here, so the lab keeps no scenarios.`;
const INSECURE = `${NO_DRIVE} The address must start with https://, or be localhost. Until then, download each scenario under Files.`;
const NO_WORKER = `${NO_DRIVE} The browser allows no service worker. Leave private browsing, or use another browser.`;
const NO_INTERRUPT = `A cell is still running, and a browser cannot interrupt it. A search stops by itself at its time limit.
  To stop at once, restart Python: your text and answers stay.`;
const STATES = { idle: "Python is ready", busy: "Python is running…", dead: "" };
const LONG = 20000; // milliseconds
const MANY = 4;
const MANY_LESSONS = `Each open lesson has a Python of its own, which takes about 300 MB. Close the ones that you have finished: they are saved.`;
const AT_RISK = `Your work is only in this browser, which may clear it. Keep a downloaded copy.`;

export class Bar {
  constructor(app, { lumino, lab }) {
    Object.assign(this, { app, lumino, lab, share: 0 });
    const widget = new lumino.Widget();
    widget.id = "lotsizing-bar";
    this.python = make(widget.node, "span", { role: "status" });
    this.progress = make(widget.node, "progress", { ariaLabel: "Loading Python" });
    this.saved = make(widget.node, "span", { className: "lotsizing-saved", title: AT_RISK });
    const chooser = make(widget.node, "input", { type: "file", hidden: true, onchange: () => this.restore(chooser) });
    make(widget.node, "button", { textContent: "Download my work", title: AT_RISK, onclick: () => this.download() });
    make(widget.node, "button", { textContent: "Restore…", title: "Bring back a downloaded copy", onclick: () => chooser.click() });
    make(widget.node, "a", { textContent: "Book", href: new URL("../index.html", SITE) });
    // A narrow window has no room for it beside the menus, nor for the list of files.
    const narrow = matchMedia("(max-width: 1100px)");
    narrow.onchange = () => {
      app.shell.add(widget, narrow.matches ? "header" : "top", { rank: 1000 });
      if (narrow.matches) app.shell.collapseLeft();
    };
    app.restored.then(narrow.onchange);

    new BroadcastChannel("lotsizing-python").onmessage = ({ data }) => this.hear(data);
    setInterval(() => this.update(), 200);
    app.commands.commandExecuted.connect((_, { id }) => /interrupt/.test(id) && this.busy && (this.busy.until = 0));
    app.serviceManager.sessions.runningChanged.connect((_, { length }) => length === MANY && (this.notice(MANY_LESSONS)));
    app.serviceManager.contents.fileChanged.connect(() => (this.persistence ??= navigator.storage?.persist?.()));
  }

  hear({ share, failure }) {
    if (this.progress.hidden) return; // it is another tab's
    this.share = share ?? 0;
    this.failure = failure;
    if (failure) this.notice(`Python could not be loaded (${failure}). Check your connection.`, { Reload: () => location.reload() });
  }

  update() {
    const { sessionContext, context, content } = this.app.shell.currentWidget ?? {};
    const kernel = sessionContext?.session?.kernel;
    const isLoading = Boolean(kernel) && !(kernel.status in STATES) && !this.failure;
    say(this.python, isLoading ? "Python is loading. You can read meanwhile." : (STATES[kernel?.status] ?? ""));
    this.watchForALongCell(content?.widgets?.find?.(isRunning), kernel);
    this.progress.hidden = !isLoading;
    if (this.share > 0 && this.share < 1) this.progress.value = this.share;
    else this.progress.removeAttribute("value");
    const isSaved = !context?.model.dirty;
    say(this.saved, this.hasNoStorage ? "Not saved" : !context ? "" : isSaved ? "✓ Saved in this browser" : "Saving…");
  }

  async checkStorage(hasDrive) {
    const storage = await this.app.serviceManager.contents.defaultDrive.storage;
    await storage.ready();
    this.hasNoStorage = storage.driver() !== "asyncStorage";
    if (this.hasNoStorage) return this.notice(NO_STORAGE);
    if (!hasDrive) this.notice(isSecureContext ? NO_WORKER : INSECURE);
  }

  // Nothing can interrupt a cell, so the way out is offered for as long as it runs.
  watchForALongCell(running, kernel) {
    const cell = kernel?.status === "busy" ? (running ?? kernel) : null;
    if (cell !== this.busy?.cell) {
      this.busy?.notice?.dispose();
      this.busy = { cell, until: Date.now() + LONG };
    }
    if (cell && Date.now() >= this.busy.until) {
      const where = running && { "Show me where": () => running.parent.scrollToCell(running, "center") };
      this.busy.notice ??= this.notice(NO_INTERRUPT, { "Restart Python": () => kernel.restart(), ...where });
    }
  }

  async download() {
    try {
      if (!(await download(this.app))) this.tell("Nothing to download yet", ["You have not changed or run a lesson in this browser."]);
    } catch (error) {
      this.tell("Your work was not downloaded", [error.message]);
    }
  }

  async restore(chooser) {
    const [file] = chooser.files;
    try {
      const lines = await restore(this.app, file);
      this.tell(`Restored from ${file.name}`, lines.length ? lines : ["Everything in it is here already."]);
    } catch (error) {
      this.tell("Your work was not restored", [error.message]);
    }
    chooser.value = "";
  }

  tell(title, lines) {
    const body = new this.lumino.Widget();
    for (const textContent of lines) make(body.node, "p", { textContent });
    this.lab.showDialog({ title, body, buttons: [this.lab.Dialog.okButton()] });
  }

  // A line above a notebook, or above everything. Each of its buttons also closes it.
  notice(words, actions = {}, panel = null) {
    const place = panel?.node ?? document;
    if ([...place.querySelectorAll(".lotsizing-alert span")].some(({ textContent }) => textContent === words)) return;
    const widget = new this.lumino.Widget();
    widget.id = `lotsizing-alert-${Math.random()}`;
    const line = make(widget.node, "div", { className: "lotsizing-alert", role: "alert" });
    make(line, "span", { textContent: words });
    for (const [textContent, action] of Object.entries({ ...actions, Close() {} })) {
      const onclick = async () => {
        widget.dispose();
        try {
          await action();
        } catch (error) {
          this.tell("That did not work", [error.message]);
        }
      };
      make(line, "button", { textContent, onclick });
    }
    if (panel) panel.contentHeader.addWidget(widget);
    else this.app.shell.add(widget, "header");
    // Lumino gives a widget only the height that its style asks for.
    const holder = widget.parent;
    new ResizeObserver(() => {
      widget.node.style.minHeight = `${line.offsetHeight}px`;
      requestAnimationFrame(() => holder.isDisposed || holder.fit());
    }).observe(line);
    return widget;
  }
}

function say(node, words) {
  if (node.textContent !== words) node.textContent = words;
}
