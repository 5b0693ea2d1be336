// What a lesson needs from JupyterLab: a button that starts it, and questions that wait for an answer.
import { make } from "../frames.js";
import { Narrowed, ask } from "../lesson.js";

const MIME = "application/vnd.lotsizing.narrowed";
const BY_MENU = "choose Run ▸ Run All Cells.";
const NOT_STARTED = `<div class="lotsizing-start">If you have not started the lesson yet, ${BY_MENU}</div>`;
const NO_QUOTES = `<p>If your answer is a word or some letters, put it in quotes: <code>"like this"</code>.</p>`;

const depthOf = (node, scroller) => node.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
let latestHold;

// Keep what `find` gives this far below the top of the notebook while the cells above it change, until the reader moves.
export function holdInPlace(find, depth, scroller) {
  latestHold?.abort();
  const held = (latestHold = new AbortController());
  for (const type of ["wheel", "touchstart", "pointerdown", "keydown"]) {
    window.addEventListener(type, () => held.abort(), { capture: true, signal: held.signal });
  }
  (function keep() {
    if (held.signal.aborted) return;
    const node = find();
    if (node?.isConnected) scroller.scrollTop += depthOf(node, scroller) - depth;
    requestAnimationFrame(keep);
  })();
  return () => setTimeout(() => held.abort(), 1500); // the last widgets are drawn a little later
}

export const isAnswer = ({ model }) => /\bcheck\(/.test(model.sharedModel.source);
const isAdded = ({ model }) => model.id.includes("-"); // JupyterLab gives a new cell a UUID
const errorIn = ({ model }) => model.outputs.toJSON().find(({ output_type }) => output_type === "error");
export const isRunning = ({ model }) => model.executionState === "running";

// One cell at a time, so each picture stays until its turn, and the reader can type meanwhile.
// The lesson depends on no answer, and on no cell that the reader has added, so an error there stops nothing.
async function runInTurn({ content: notebook, sessionContext }) {
  for (const cell of notebook.widgets.filter(({ model }) => model.type === "code")) {
    // An error in a cell that the reader has run would cancel ours, if that were waiting behind it.
    while (notebook.widgets.some(isRunning)) await new Promise((resolve) => setTimeout(resolve, 50));
    if (cell.isDisposed || !cell.model.sharedModel.source.trim()) continue;
    const reply = await cell.constructor.execute(cell, sessionContext).catch(() => null);
    if (!reply || (reply.content.status !== "ok" && !isAnswer(cell) && !isAdded(cell))) return cell;
  }
}

// The words about the menu become a button. Unlike the menu, it leaves the reader in place.
function offerToRun(box, { shell }) {
  if (!box.textContent.endsWith(BY_MENU)) return;
  box.textContent = box.textContent.replace(BY_MENU, "press");
  const button = make(box, "button", { textContent: "▶ Run all cells" });
  const status = make(box, "span", { role: "status" });
  button.ondblclick = (event) => event.stopPropagation();
  button.onclick = async () => {
    const panel = [...shell.widgets("main")].find(({ node }) => node.contains(box));
    const { content: notebook, sessionContext } = panel;
    if (!sessionContext) return;
    [button.disabled, status.textContent] = [true, "Running…"];
    await sessionContext.ready;
    await sessionContext.session?.kernel?.info;
    const edge = notebook.outerNode.getBoundingClientRect().top;
    const { node: read } = notebook.widgets.find(({ node }) => node.getBoundingClientRect().bottom > edge) ?? notebook.widgets[0];
    const release = holdInPlace(() => read, depthOf(read, notebook.outerNode), notebook.outerNode);
    const last = await runInTurn(panel);
    release();
    [button.disabled, status.textContent] = [false, last ? "The run stopped early." : "✓ Done. Every cell has run."];
    if (last?.model && errorIn(last)) {
      const show = () => notebook.scrollToCell(last, "center");
      status.append(` ${errorIn(last).evalue.slice(0, 200)}`);
      panel.node.dispatchEvent(new CustomEvent("lotsizing-stopped", { detail: { words: status.textContent, show } }));
      make(status, "button", { textContent: "Show me where", onclick: show });
    }
    sessionContext.statusChanged.connect((_, now) => /restarting|terminating|dead/.test(now) && status.replaceChildren());
  };
}

const isLesson = (notebook) => notebook?.widgets?.[0]?.model.sharedModel.source.includes("lotsizing-start");

// JupyterLab only estimates the height of cells that it has not drawn, so a link to a heading lands beside it.
function followLink({ target }, notebook) {
  const link = target.closest?.(".jp-RenderedMarkdown a[href^='#']");
  if (!link || !isLesson(notebook)) return;
  const name = decodeURIComponent(link.hash.slice(1));
  const find = () => [...notebook.node.querySelectorAll("h1, h2, h3")].find((heading) => (heading.dataset.jupyterId ?? heading.id) === name);
  holdInPlace(find, 16, notebook.outerNode)();
}

export const lessons = ({ NotebookActions }) => ({
  id: "lotsizing:lessons",
  description: "A lesson's start button and questions.",
  autoStart: true,
  activate(app) {
    // lessons.css gives both an empty animation, which tells us when one has come onto the page.
    document.addEventListener("animationstart", ({ animationName, target }) => {
      if (animationName !== "lotsizing-arrived") return;
      if (target.matches(".predict")) ask(target);
      else offerToRun(target, app);
    });
    document.addEventListener("click", (event) => followLink(event, app.shell.currentWidget?.content), true);
    NotebookActions.executed.connect((_, { notebook, cell, error }) => {
      if (!isLesson(notebook) || !/\bNameError/.test(error?.errorName)) return;
      const advice = (isAnswer(cell) ? NO_QUOTES : "") + NOT_STARTED;
      cell.model.outputs.add({ output_type: "display_data", data: { "text/html": advice }, metadata: {} });
    });
  },
});

export function narrowed({ Widget }) {
  class Output extends Widget {
    async renderModel({ data }) {
      const el = document.createElement("div");
      const findQuestion = () => el.closest(".jp-Cell")?.previousElementSibling?.querySelector(".predict");
      new Narrowed(el, JSON.parse(data[MIME]), findQuestion);
      this.node.replaceChildren(el);
    }
  }
  const rendererFactory = { safe: true, mimeTypes: [MIME], createRenderer: () => new Output() };
  return { id: "lotsizing:narrowed", description: "A picture with one control.", rendererFactory, rank: 0, dataType: "string" };
}
