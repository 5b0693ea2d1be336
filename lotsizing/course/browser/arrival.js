// An address names a lesson with ?path=, and may end in #run, #exercise-6.1 or #cell- and a cell's id.
import { holdInPlace } from "../../lotsizing/static/show/lessons.js";

const FIRST_LESSON = "00-start-here.ipynb";
const HOW_TO_ANSWER = "Type your answer in the cell below the exercise. Then press Shift+Enter to have it checked.";
const ANSWER = /\bcheck\((?:"[^"]*", )?(.*)\)/d;
const PATIENCE = 10000; // milliseconds
const asked = new URL(location.href); // read before JupyterLab rewrites it

async function whenThere(find) {
  const until = Date.now() + PATIENCE;
  while (!find() && Date.now() < until) await new Promise(requestAnimationFrame);
  return find();
}

const sourceOf = ({ model }) => model.sharedModel.source;

// The cell that checks an exercise, and the answer that stands in it. A function is not typed over.
function answerAfter(cells) {
  const end = cells.findIndex((cell) => sourceOf(cell).includes("**Exercise "));
  const cell = cells.slice(0, end < 0 ? undefined : end).find((each) => each.model.type === "code" && ANSWER.test(sourceOf(each)));
  if (!cell) return null;
  const source = sourceOf(cell);
  return { cell, span: /^def /m.test(source) ? [source.length, source.length] : ANSWER.exec(source).indices[1] };
}

// An exercise comes to the top, with the cursor where its answer goes.
async function goTo(panel, kind, name, bar) {
  const notebook = panel.content;
  const index = notebook.widgets.findIndex((cell) => (kind === "cell" ? cell.model.id === name : sourceOf(cell).includes(`**Exercise ${name}**`)));
  if (index < 0) return;
  const [cell, ...below] = notebook.widgets.slice(index);
  const answer = kind === "exercise" ? answerAfter(below) : null;
  notebook.activeCellIndex = notebook.widgets.indexOf(answer?.cell ?? cell);
  notebook.deselectAll();
  await notebook.scrollToCell(cell, "start");
  if (answer) {
    bar.notice(HOW_TO_ANSWER, {}, panel);
    await answer.cell.ready;
    notebook.mode = "edit";
    const [start, end] = answer.span.map((offset) => answer.cell.editor.getPositionAt(offset));
    answer.cell.editor.setSelection({ start, end });
  }
  holdInPlace(() => cell.node, notebook.outerNode.getBoundingClientRect().top + 40, notebook.outerNode);
}

export async function arrive({ commands, serviceManager, shell }, bar) {
  let path = asked.searchParams.get("path") || FIRST_LESSON;
  if (!(await serviceManager.contents.get(path).catch(() => null))) {
    bar.notice(`There is no file “${path}” here. A file of your own is only in the browser that saved it.`);
    path = FIRST_LESSON;
  }
  const panel = await commands.execute("docmanager:open", { path });
  [...shell.widgets("main")].find(({ id }) => id.startsWith("launcher"))?.close();
  const [, kind, name] = asked.hash.match(/^#(run|exercise|cell)-?(.*)/) ?? [];
  if (!kind) return;
  await panel.revealed;
  const explain = ({ detail }) => bar.notice(detail.words, { "Show me where": detail.show }, panel);
  if (name) panel.node.addEventListener("lotsizing-stopped", explain, { once: true }); // the button says so too, but out of sight
  (await whenThere(() => panel.node.querySelector(".lotsizing-start button")))?.click();
  if (name) await goTo(panel, kind, name, bar);
}

// So a reload comes back to the lesson, and its address can be passed on.
export function followInAddress({ shell }) {
  const follow = () => {
    const path = shell.currentWidget?.context?.path;
    if (path) history.replaceState(null, "", `${asked.pathname}?${new URLSearchParams({ path })}`);
  };
  shell.currentPathChanged.connect(follow);
  follow();
}
