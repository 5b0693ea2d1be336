// A student's work as one zip file, which also opens in an installed course. Restoring overwrites none of it.
import { Files, editions, isNotebook, original, parsed, textOf } from "./files.js";

const FOLDER = "my-work/";
const LARGEST = 200e6; // bytes, unpacked
const INSTALLED = { name: "python3", display_name: "Python 3 (ipykernel)", language: "python" };
const HERE = { name: "python", display_name: "Python (Pyodide)", language: "python" };
const AS_ON_UNIX = { os: 3, attrs: 0o644 << 16 }; // or `unzip` reads the names in a code page of DOS
const CLUTTER = /(^|\/)(__MACOSX|__pycache__|\.ipynb_checkpoints|\.DS_Store|\.lab-lock)(\/|$)/;

const documents = (app) => [...app.shell.widgets("main")].filter(({ context }) => context?.isReady);
const saveAll = (app) => Promise.all(documents(app).map(({ context }) => context.model.dirty && context.save()));

function withKernel(bytes, kernelspec) {
  const notebook = parsed(bytes);
  return new TextEncoder().encode(JSON.stringify({ ...notebook, metadata: { ...notebook.metadata, kernelspec } }, null, 1));
}

function isReadable(bytes) {
  try {
    return Boolean(textOf(parsed(bytes)));
  } catch {
    return false;
  }
}

// Returns how many files were the student's. The lessons' data go in too, so that the notebooks run anywhere.
export async function download(app) {
  await saveAll(app);
  const [files, entries] = [new Files(app), {}];
  const own = await files.own();
  if (!own.length) return 0;
  const data = Object.keys(await editions().catch(() => ({}))).filter((path) => !isNotebook(path));
  for (const path of new Set([...own, ...data])) {
    const bytes = await files.read(path);
    if (bytes) entries[FOLDER + path] = isNotebook(path) && isReadable(bytes) ? withKernel(bytes, INSTALLED) : bytes;
  }
  const { zipSync } = await import("./fflate.js");
  const href = URL.createObjectURL(new Blob([zipSync(entries, AS_ON_UNIX)], { type: "application/zip" }));
  const today = new Date().toLocaleDateString("sv"); // year, month, day
  Object.assign(document.createElement("a"), { href, download: `my-work-${today}.zip` }).click();
  return own.length;
}

// The files in what the student chose, by path: a zip file's contents, or else the file itself.
async function unpacked(file) {
  let size = file.size;
  const check = () => {
    if (size > LARGEST) throw new Error(`${file.name} holds more than ${LARGEST / 1e6} MB.`);
  };
  check();
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!/\.zip$/i.test(file.name)) return [[file.name, bytes]];
  const { unzipSync } = await import("./fflate.js");
  const filter = ({ name, originalSize }) => (size += originalSize) <= LARGEST && !name.endsWith("/") && !CLUTTER.test(name);
  let entries;
  try {
    entries = Object.entries(unzipSync(bytes, { filter }));
  } catch {
    throw new Error(`${file.name} is damaged, or is no zip file.`);
  }
  check();
  const top = entries[0]?.[0].match(/^[^/]+\//)?.[0];
  const shared = top && entries.every(([name]) => name.startsWith(top)) ? top.length : 0;
  const plain = (name) => name.slice(shared).split(/[/\\]/).filter((part) => !/^\.{0,2}$/.test(part)).join("/").replaceAll(":", "-");
  return entries.map(([name, content]) => [plain(name), content]);
}

function areSame(path, one, other) {
  if (isNotebook(path)) return isReadable(one) && textOf(parsed(one)) === textOf(parsed(other));
  const tidy = (bytes) => (path.endsWith(".json") ? new TextDecoder().decode(bytes).replace(/^\s+|\r?\n\s*/g, "") : bytes.join());
  return tidy(one) === tidy(other);
}

// Whether a notebook is still the site's lesson, with nothing of the student's in it.
async function isUntouched(path, bytes, site) {
  return isNotebook(path) && path in site && areSame(path, bytes, await original(path));
}

// Returns a line about each file that was not here already.
export async function restore(app, file) {
  const entries = await unpacked(file);
  await saveAll(app);
  const [files, site, lines] = [new Files(app), await editions(), []];
  for (const [path, content] of entries) {
    if (isNotebook(path) && !isReadable(content)) {
      lines.push(`${path} is damaged, and was left out.`);
      continue;
    }
    const bytes = isNotebook(path) ? withKernel(content, HERE) : content;
    const there = await files.read(path);
    const isHidden = /(^|\/)\./.test(path); // a setting, of which a second copy is no use
    if (there && (isHidden || areSame(path, there, bytes))) continue;
    if (!there || (await isUntouched(path, there, site))) {
      const views = documents(app).filter(({ context }) => context.path === path);
      views.forEach((view) => view.dispose());
      await files.write(path, bytes);
      if (views.length) await app.commands.execute("docmanager:open", { path });
      if (!isHidden) lines.push(`${path} is restored.`);
    } else {
      const beside = await files.writeBeside(path, "restored", bytes, (other) => areSame(path, other, bytes));
      lines.push(`${path} is different here, and was left alone. The file's version is now ${beside}.`);
    }
  }
  return lines;
}
