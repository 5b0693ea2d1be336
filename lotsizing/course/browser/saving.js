// An open file is saved soon after each change, and is open in one of the browser's tabs at a time.
import { Files, isNotebook, parsed, textOf } from "./files.js";

const PAUSE = 500; // milliseconds
const tabs = new BroadcastChannel("lotsizing-open"); // each says which file it opens

// Whoever else has written the file, what they wrote is put beside it first. JupyterLab would
// ask in a dialog, whose "Overwrite" takes the next space that is typed.
function neverOverwrite(context, files, bar) {
  const { model } = context;
  const ownText = () => (isNotebook(context.path) ? textOf(model.toJSON()) : model.toString());
  const textIn = (bytes) => (isNotebook(context.path) ? textOf(parsed(bytes)) : new TextDecoder().decode(bytes));
  const save = context.save.bind(context);
  let [known, queue] = [ownText(), Promise.resolve()];

  async function saveSafely() {
    const stored = await files.contents.get(context.path).catch(() => null);
    const theirs = stored?.last_modified !== context.contentsModel.last_modified && (await files.read(context.path));
    if (theirs && ![known, ownText()].includes(textIn(theirs))) {
      const beside = await files.writeBeside(context.path, "other", theirs, (there) => textIn(there) === textIn(theirs));
      bar.notice(`${context.path} was also changed elsewhere. That version is kept as ${beside}.`);
    }
    known = ownText();
    await save();
  }
  context.lastModifiedCheckMargin = Infinity;
  context.save = () => (queue = queue.catch(() => {}).then(() => context.isDisposed || saveSafely()));
  return () => ownText() !== known;
}

export function keepSaved(app, panel, bar) {
  const { context } = panel;
  if (context.isKeptSaved) return; // it has a second view
  context.isKeptSaved = true;
  const hasNewText = neverOverwrite(context, new Files(app), bar);
  let timer = null;
  const saveNow = () => {
    if (timer === null) return;
    clearTimeout(timer);
    timer = null;
    // JupyterLab takes a change that was made during the save for saved.
    context.save().then(() => timer === null || (context.model.dirty = true), console.error);
  };
  const saveSoon = () => (timer ??= setTimeout(saveNow, PAUSE));
  context.model.contentChanged.connect(saveSoon);
  context.model.stateChanged.connect((model) => model.dirty && saveSoon());
  if (context.model.dirty) saveSoon();

  const handOver = async ({ data: path }) => {
    if (path !== context.path) return;
    if (hasNewText()) await context.save();
    context.sessionContext.shutdown().catch(console.error);
    panel.dispose();
    const open = () => app.commands.execute("docmanager:open", { path });
    bar.notice(`${path} is now open in another tab of this browser, with all your work.`, { "Bring it back here": open });
  };
  const open = new AbortController();
  context.disposed.connect(() => open.abort());
  for (const leaving of ["blur", "beforeunload"]) addEventListener(leaving, saveNow, open);
  tabs.addEventListener("message", handOver, open);
  tabs.postMessage(context.path);
}
