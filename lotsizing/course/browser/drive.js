// JupyterLite keeps files in the browser's database, by path. This mends some of its faults.

const PATIENCE = 20000; // milliseconds
// These methods decode their path as if it were an address, so "+20%" fails and "%2F" becomes "/".
const DECODING = ["get", "save", "rename", "delete", "getDownloadUrl", "createCheckpoint", "restoreCheckpoint", "deleteCheckpoint"];

function takePathsAsTheyAre(drive) {
  for (const name of DECODING) {
    const method = drive[name];
    drive[name] = function (path, ...rest) {
      return method.call(this, path.replaceAll("%", "%25"), ...rest);
    };
  }
}

// Renaming a folder would encode the names in it.
function moveFoldersWhole(drive) {
  const rename = drive.rename;
  drive.rename = async function (from, to) {
    const { type, content } = await this.get(from, { content: true });
    if (type !== "directory") return rename.call(this, from, to);
    const folder = await this.save(to, { type, format: "json" });
    for (const { name } of content) await this.rename(`${from}/${name}`, `${to}/${name}`);
    await this.delete(from);
    return folder;
  };
}

// One read that fails, as has happened in WebKit, would close the lesson that is being opened.
function readTwice(drive) {
  const get = drive.get;
  drive.get = function (...asked) {
    return get.apply(this, asked).catch(async (error) => {
      if (error.response?.status === 404) throw error;
      await new Promise((resolve) => setTimeout(resolve, 300));
      return get.apply(this, asked);
    });
  };
}

// A request from Python that fails would get no answer, and Python would wait for ever. See python.js.
function answerEveryRequest(processor) {
  const process = processor.processDriveRequest;
  processor.processDriveRequest = function (request) {
    return process.call(this, request).catch((error) => {
      if (error.name === "QuotaExceededError") return { refused: "ENOSPC" };
      return { refused: error.response?.status === 404 ? "ENOENT" : "EIO" };
    });
  };
}

export function mendDrive({ BrowserStorageDrive, DriveContentsProcessor }) {
  takePathsAsTheyAre(BrowserStorageDrive.prototype);
  moveFoldersWhole(BrowserStorageDrive.prototype);
  readTwice(BrowserStorageDrive.prototype);
  answerEveryRequest(DriveContentsProcessor.prototype);
}

// Python reaches the files through a service worker. A kernel that starts before that would never see them.
export function reachesTheDrive(manager) {
  const workers = navigator.serviceWorker;
  if (!workers) return false;
  const takesOver = new Promise((resolve) => (workers.controller ? resolve() : (workers.oncontrollerchange = resolve)));
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE, false));
  return Promise.race([Promise.all([manager.ready, takesOver]).then(() => true, () => false), late]);
}
