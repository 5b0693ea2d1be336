// The files as the student sees them: the site's, and over those the ones saved in this browser.

export const SITE = new URL("../../../", import.meta.url);
export const isNotebook = (path) => path.endsWith(".ipynb");

// The cells' text, which is all that a student writes in a notebook.
export const textOf = (notebook) => JSON.stringify(notebook.cells.map(({ source }) => [source].flat().join("")));

async function fromSite(path) {
  const response = await fetch(new URL(path.split("/").map(encodeURIComponent).join("/"), SITE), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${path} could not be fetched (${response.status})`);
  return response;
}

// A file's bytes as the site has them, whatever this browser has saved over it.
export const original = async (path) => new Uint8Array(await (await fromSite(`files/${path}`)).arrayBuffer());

// The edition of each of the site's files, by path.
export const editions = async () => (await fromSite("editions.json")).json();

export class Files {
  constructor({ serviceManager }) {
    this.contents = serviceManager.contents;
  }

  // The paths of the files that are saved in this browser.
  async own() {
    const paths = [];
    await (await this.contents.defaultDrive.storage).iterate(({ type }, path) => void (type === "directory" || paths.push(path)));
    return paths;
  }

  // A file's bytes, or null if there is none. One that cannot be read must not pass for none, and be written over.
  async read(path) {
    const file = await this.contents.get(path, { content: true }).catch((error) => {
      if (error.response?.status !== 404) throw error;
    });
    if (!file) return null;
    if (file.format === "base64") return Uint8Array.from(atob(file.content), (letter) => letter.charCodeAt(0));
    return new TextEncoder().encode(file.format === "json" ? JSON.stringify(file.content, null, 1) : file.content);
  }

  async write(path, bytes) {
    const folders = path.split("/").slice(0, -1);
    for (const folder of folders.map((_, k) => folders.slice(0, k + 1).join("/"))) {
      await this.contents.get(folder).catch(() => this.contents.save(folder, { type: "directory", format: "json" }));
    }
    if (isNotebook(path)) return this.contents.save(path, { type: "notebook", format: "json", content: parsed(bytes) });
    return this.contents.save(path, { type: "file", format: "base64", content: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) });
  }

  // Save a file under the first of "a (word).x", "a (word 2).x", … that is free, or that `isIt` already.
  async writeBeside(path, word, bytes, isIt) {
    for (let k = 1; ; k++) {
      const other = path.replace(/(?<=[^/])(\.[^./]*)?$/, (ending) => ` (${k > 1 ? `${word} ${k}` : word})${ending}`);
      const there = await this.read(other);
      if (!there) await this.write(other, bytes);
      if (!there || isIt(there)) return other;
    }
  }
}

export const parsed = (bytes) => JSON.parse(new TextDecoder().decode(bytes));
