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
import importlib, pathlib, py_compile, site, sys

sys.path += ["/libraries", "/ours"]
for name in "piplite pyodide_kernel lotsizing.widgets lotsizing.lab.shell lotsizing.exercises lotsizing.solvers.milp.search".split():
    importlib.import_module(name)

options = {"doraise": True, "invalidation_mode": py_compile.PycInvalidationMode.UNCHECKED_HASH}
specs = [getattr(module, "__spec__", None) for module in list(sys.modules.values())]
for spec in {spec.origin: spec for spec in specs if spec}.values():
    if spec.has_location and spec.origin.endswith(".py"):
        if archive := getattr(spec.loader, "archive", None):  # there, bytecode lies beside its source
            pathlib.Path("/tmp/source.py").write_bytes(spec.loader.get_data(spec.origin))
            compiled = spec.origin.replace(archive, "/standard") + "c"
            py_compile.compile("/tmp/source.py", compiled, spec.origin, **options)
        else:
            installed = site.getsitepackages()[0] + "/" + spec.origin.split("/", 2)[2]
            if spec.origin.startswith("/ours"):
                py_compile.compile(spec.origin, dfile=installed, **options)
            else:  # a library's source would add 4 MB to a visit
                py_compile.compile(spec.origin, spec.origin + "c", installed, **options)
                pathlib.Path(spec.origin).unlink()
`);
