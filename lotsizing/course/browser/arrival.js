// An address names a lesson with ?path=, and may end in #run, #exercise-6.1 or #cell- and a cell's id.
import { holdInPlace } from "../../lotsizing/static/show/lessons.js";

const FIRST_LESSON = "00-start-here.ipynb";
const HOW_TO_ANSWER = "Type your answer in the cell below the exercise. Then press Shift+Enter to have it checked.";
const PATIENCE = 10000; // milliseconds
const asked = new URL(location.href); // read before JupyterLab rewrites it

async function whenThere(find) {
  const until = Date.now() + PATIENCE;
  while (!find() && Date.now() < until) await new Promise(requestAnimationFrame);
  return find();
}

// An exercise comes to the top, with the cursor where its answer goes.
async function goTo(panel, kind, name, bar) {
  const notebook = panel.content;
  const isIt = ({ model }) => (kind === "cell" ? model.id === name : model.sharedModel.source.includes(`**Exercise ${name}**`));
  const index = notebook.widgets.findIndex(isIt);
  if (index < 0) return;
  const [cell, next] = notebook.widgets.slice(index);
  const hasAnswer = kind === "exercise" && next?.model.type === "code";
  notebook.activeCellIndex = index + Number(hasAnswer);
  notebook.deselectAll();
  await notebook.scrollToCell(cell, "start");
  if (hasAnswer) {
    bar.notice(HOW_TO_ANSWER, {}, panel);
    await next.ready;
    notebook.mode = "edit";
    const at = next.model.sharedModel.source.lastIndexOf("None");
    if (at >= 0) next.editor.setSelection({ start: next.editor.getPositionAt(at), end: next.editor.getPositionAt(at + 4) });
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
