// What JupyterLab loads first. It expects a "container" with `init` and `get`, which is usually
// made by a bundler. Ours hands over the plain modules that package.json names.
{
  const here = document.currentScript.src;
  const lent = {};

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.lotsizing = {
    init(libraries) {
      lent.widgets = Object.values(libraries["@lumino/widgets"])[0];
      for (const name of ["../view.css", "story.css", "slides.css"]) {
        const link = Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL(name, here) });
        document.head.append(link);
      }
    },
    async get(name) {
      const [module, widgets] = await Promise.all([import(new URL(name, here)), lent.widgets.get()]);
      return () => ({ __esModule: true, default: module.extension(widgets()) });
    },
  };
}
