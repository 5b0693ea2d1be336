// Starts Python for the kernel, which takes this file for Pyodide's own. It runs in a worker.
import loadHighs from "./highs.mjs";
import { loadPyodide as loadInterpreter } from "./pyodide.mjs";

const ARCHIVES = ["libraries.zip", "course.zip"];
const news = new BroadcastChannel("lotsizing-python"); // bar.js listens

// "no-cache" asks the host whether the browser's copy is still current.
async function download(name, onShare) {
  const response = await fetch(new URL(name, import.meta.url), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  const [reader, parts] = [response.body.getReader(), []];
  for (let part, size = 0; (part = (await reader.read()).value); ) {
    parts.push(part);
    onShare?.((size += part.length) / response.headers.get("content-length"));
  }
  return new Blob(parts).arrayBuffer();
}

// A request that the drive refuses (see drive.js) becomes an OSError, and what was known of its path is forgotten.
function passOnRefusals({ FS, ERRNO_CODES }) {
  const mount = FS.mount;
  FS.mount = (drive, options, place) => {
    const request = drive.API.request.bind(drive.API);
    drive.API.request = (asked) => {
      const answer = request(asked);
      if (!answer?.refused) return answer;
      if (answer.refused === "ENOENT") FS.hashRemoveNode(FS.lookupPath(place + asked.path).node);
      throw new FS.ErrnoError(ERRNO_CODES[answer.refused]);
    };
    FS.mount = mount;
    return mount(drive, options, place);
  };
}

// The kernel would install the `packages` one by one. The archives have them already.
export async function loadPyodide({ packages, ...options }) {
  let print; // HiGHS's log goes under the running cell
  try {
    const [python, highs, ...archives] = await Promise.all([
      loadInterpreter(options),
      loadHighs({ print: (line) => print(line) }),
      ...ARCHIVES.map((name, k) => download(name, k ? null : (share) => news.postMessage({ share }))),
    ]);
    news.postMessage({ share: 1 });
    python.registerJsModule("highs_js", highs);
    for (const archive of archives) python.unpackArchive(archive, "zip", { extractDir: "/" });
    print = python.pyimport("builtins").print;
    python.pyimport("lotsizing.course.browser.kernel").prepare();
    passOnRefusals(python);
    return python;
  } catch (error) {
    news.postMessage({ failure: String(error.message ?? error) });
    throw error;
  }
}
