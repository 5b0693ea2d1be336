// An address names a lesson with ?path=, and may end in #run, #exercise-6.1 or #cell- and a cell's id.
import { holdInPlace } from "../../lotsizing/static/show/lessons.js";

const FIRST_LESSON = "00-start-here.ipynb";
const PATIENCE = 10000; // milliseconds
const asked = new URL(location.href); // read before JupyterLab rewrites it

async function whenThere(find) {
  const until = Date.now() + PATIENCE;
  while (!find() && Date.now() < until) await new Promise(requestAnimationFrame);
  return find();
}

// An exercise comes to the top, with the cell for its answer selected.
async function goTo(notebook, kind, name) {
  const isIt = ({ model }) => (kind === "cell" ? model.id === name : model.sharedModel.source.includes(`**Exercise ${name}**`));
  const index = notebook.widgets.findIndex(isIt);
  if (index < 0) return;
  const [cell, next] = notebook.widgets.slice(index);
  notebook.activeCellIndex = index + Number(kind === "exercise" && next?.model.type === "code");
  await notebook.scrollToCell(cell, "start");
  holdInPlace(() => cell.node, notebook.outerNode.getBoundingClientRect().top + 40, notebook.outerNode);
}

export async function arrive({ commands, serviceManager, shell }, bar) {
  let path = asked.searchParams.get("path") || FIRST_LESSON;
  if (!(await serviceManager.contents.get(path).catch(() => null))) {
    bar.notice(`There is no file “${path}” here. A file of your own is only in the browser that saved it.`);
    path = FIRST_LESSON;
  }
  const panel = await commands.execute("filebrowser:open-path", { path });
  [...shell.widgets("main")].find(({ id }) => id.startsWith("launcher"))?.close();
  const [, kind, name] = asked.hash.match(/^#(run|exercise|cell)-?(.*)/) ?? [];
  if (!kind) return;
  await panel.revealed;
  (await whenThere(() => panel.node.querySelector(".lotsizing-start button")))?.click();
  if (name) await goTo(panel.content, kind, name);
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
