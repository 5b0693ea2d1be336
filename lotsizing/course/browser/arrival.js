// An address names a lesson with ?path=, and may end in #run or in #exercise-6.1.
import { holdInPlace } from "../../lotsizing/static/show/lessons.js";

const FIRST_LESSON = "00-start-here.ipynb";
const PATIENCE = 10000; // milliseconds
const asked = new URL(location.href); // read before JupyterLab rewrites it

async function whenThere(find) {
  const until = Date.now() + PATIENCE;
  while (!find() && Date.now() < until) await new Promise(requestAnimationFrame);
  return find();
}

async function showExercise(notebook, number) {
  const index = notebook.widgets.findIndex(({ model }) => model.sharedModel.source.includes(`**Exercise ${number}**`));
  if (index < 0) return;
  const [question, answer] = notebook.widgets.slice(index);
  notebook.activeCellIndex = index + Number(answer?.model.type === "code");
  await notebook.scrollToCell(question, "start");
  holdInPlace(() => question.node, notebook.outerNode.getBoundingClientRect().top + 40, notebook.outerNode);
}

export async function arrive({ commands, serviceManager }, bar) {
  let path = asked.searchParams.get("path") || FIRST_LESSON;
  if (!(await serviceManager.contents.get(path).catch(() => null))) {
    bar.notice(`There is no file “${path}” here. A file of your own is only in the browser that saved it.`);
    path = FIRST_LESSON;
  }
  const panel = await commands.execute("filebrowser:open-path", { path });
  const [, isToRun, exercise] = asked.hash.match(/^#(run|exercise-(.+))$/) ?? [];
  if (!isToRun) return;
  await panel.revealed;
  (await whenThere(() => panel.node.querySelector(".lotsizing-start button")))?.click();
  if (exercise) await showExercise(panel.content, exercise);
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
