// Compiles the modules that a lesson imports, so that no visitor waits for that. Only the browser's
// own Python can write its bytecode, so this runs it under Node.js.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [interpreter, ...folders] = process.argv.slice(2);
const load = (name) => import(pathToFileURL(join(interpreter, name)));
const python = await (await load("pyodide.mjs")).loadPyodide({ indexURL: interpreter });
python.registerJsModule("highs_js", await (await load("highs.mjs")).default());
["/standard", "/libraries", "/ours"].forEach((place, k) => python.mountNodeFS(place, folders[k]));

python.runPython(`
import importlib, os, py_compile, re, site, sys

sys.path += ["/libraries", "/ours"]
for name in "lotsizing.course.browser.kernel lotsizing.widgets lotsizing.lab.shell lotsizing.exercises lotsizing.solvers.milp.search".split():
    importlib.import_module(name)

packages = site.getsitepackages()[0]
options = {"doraise": True, "invalidation_mode": py_compile.PycInvalidationMode.UNCHECKED_HASH}
files = {getattr(getattr(module, "__spec__", None), "origin", None) or "" for module in list(sys.modules.values())}
for file in (file for file in files if file.endswith(".py")):
    source = re.sub(r"^/lib/python\\d+\\.zip", "/standard", file)
    installed = re.sub("^/(libraries|ours)", packages, file)
    if file.startswith("/ours"):  # a student may want to read these
        py_compile.compile(source, dfile=installed, **options)
    else:  # their source would add 4 MB to a visit
        py_compile.compile(source, source + "c", installed, **options)
        os.remove(source)
`);
