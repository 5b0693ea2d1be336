// What JupyterLite loads first: a "container", like the one in show/entry.js.
{
  const here = document.currentScript.src;
  const NEEDED = { services: "@jupyterlite/services", lite: "@jupyterlite/apputils", lab: "@jupyterlab/apputils", lumino: "@lumino/widgets" };
  let lent;

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["lotsizing-browser"] = {
    init(libraries) {
      lent = libraries;
      document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL("bar.css", here) }));
    },
    async get() {
      const borrow = async ([name, library]) => [name, (await Object.values(lent[library])[0].get())()];
      const [{ plugins }, ...libraries] = await Promise.all([import(new URL("plugins.js", here)), ...Object.entries(NEEDED).map(borrow)]);
      const list = plugins(Object.fromEntries(libraries));
      return () => ({ __esModule: true, default: list });
    },
  };
}
