// An address names a lesson with ?path=, and may end in #run, #exercise-6.1 or #cell- and a cell's id.
import { holdInPlace, isAnswer } from "../../lotsizing/static/show/lessons.js";

const FIRST_LESSON = "00-start-here.ipynb";
const HOW_TO_ANSWER = {
  code: "Type your answer in the cell below the exercise. Then press Shift+Enter to have it checked.",
  markdown: "Type your answer below the exercise, and press Shift+Enter. Then compare it with the solution.",
};
const ANSWER = /\bcheck\((?:"[^"]*", )?(.*)\)/d;
const PATIENCE = 10000; // milliseconds
const asked = new URL(location.href); // read before JupyterLab rewrites it

async function whenThere(find) {
  const until = Date.now() + PATIENCE;
  while (!find() && Date.now() < until) await new Promise(requestAnimationFrame);
  return find();
}

const sourceOf = ({ model }) => model.sharedModel.source;

// The cell for the answer to an exercise. One that no check can judge gets a cell for words.
function cellToAnswer(notebook, question, number) {
  const index = notebook.widgets.indexOf(question) + 1;
  const below = notebook.widgets.slice(index);
  const end = below.findIndex((cell) => sourceOf(cell).includes("**Exercise "));
  const opening = `**My answer to ${number}.** `;
  const isIt = (cell) => (cell.model.type === "code" ? isAnswer(cell) : sourceOf(cell).startsWith(opening.trim()));
  const found = below.slice(0, end < 0 ? undefined : end).find(isIt);
  if (!found) notebook.model.sharedModel.insertCell(index, { cell_type: "markdown", source: opening });
  return found ?? notebook.widgets[index];
}

// The answer that stands in a check is selected. Words and functions are not typed over.
async function placeCursor(notebook, cell) {
  await cell.ready;
  notebook.mode = "edit";
  const source = sourceOf(cell);
  const inCheck = cell.model.type === "code" && !/^def /m.test(source) && ANSWER.exec(source)?.indices[1];
  const [start, end] = (inCheck || [source.length, source.length]).map((offset) => cell.editor.getPositionAt(offset));
  cell.editor.setSelection({ start, end });
  await whenThere(() => cell.editor.hasFocus());
}

// A cell comes to the top. For an exercise, the cursor goes where its answer does.
async function goTo(panel, kind, name, bar) {
  const notebook = panel.content;
  const cell = notebook.widgets.find((each) => (kind === "cell" ? each.model.id === name : sourceOf(each).includes(`**Exercise ${name}**`)));
  if (!cell) return;
  const answer = kind === "exercise" ? cellToAnswer(notebook, cell, name) : null;
  notebook.activeCellIndex = notebook.widgets.indexOf(answer ?? cell);
  notebook.deselectAll();
  await notebook.scrollToCell(cell, "start");
  holdInPlace(() => cell.node, 24, notebook.outerNode);
  if (!answer) return;
  bar.notice(HOW_TO_ANSWER[answer.model.type], {}, panel);
  await placeCursor(notebook, answer);
}

// Until the cursor is in place, JupyterLab would take a typed "1" as "make this cell a heading".
async function ignoringKeys(work) {
  const ignore = (event) => event.key.length === 1 && !event.target.isContentEditable && event.stopImmediatePropagation();
  addEventListener("keydown", ignore, true);
  await work.finally(() => removeEventListener("keydown", ignore, true));
}

export const arrive = (app, bar) => ignoringKeys(open(app, bar));

async function open({ commands, serviceManager, shell }, bar) {
  let path = asked.searchParams.get("path") || FIRST_LESSON;
  if (!(await serviceManager.contents.get(path).catch(() => null))) {
    bar.notice(`There is no file “${path}” here. A file of your own is only in the browser that saved it.`);
    path = FIRST_LESSON;
  }
  const panel = await commands.execute("docmanager:open", { path });
  await panel.revealed;
  [...shell.widgets("main")].find(({ id }) => id.startsWith("launcher"))?.dispose();
  // Without the focus no menu acts on the lesson, and it can take that only once its first cell is drawn.
  await whenThere(() => {
    if (shell.currentWidget === panel) return true;
    shell.activateById(panel.id);
    return !document.hasFocus();
  });
  const [, kind, name] = asked.hash.match(/^#(run|exercise|cell)-?(.*)/) ?? [];
  if (!kind) return;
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
