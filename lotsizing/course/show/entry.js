// What JupyterLab loads first. It expects a "container" with `init` and `get`, which is usually
// made by a bundler. Ours hands over the plain modules that package.json names.
{
  const here = document.currentScript.src;
  const lent = {};

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.lotsizing = {
    init(libraries) {
      lent.widgets = Object.values(libraries["@lumino/widgets"])[0];
      const [, , slides] = ["../view.css", "story.css", "slides.css"].map((name) =>
        document.head.appendChild(Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL(name, here) })),
      );
      // Its rules with :has() slow down every change of the page, so they are on only during a show.
      const follow = () => (slides.media = document.body.dataset.jpDeckMode === "presenting" ? "all" : "not all");
      new MutationObserver(follow).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
      follow();
    },
    async get(name) {
      const [module, widgets] = await Promise.all([import(new URL(name, here)), lent.widgets.get()]);
      return () => ({ __esModule: true, default: module.extension(widgets()) });
    },
  };
}
