// Everything that we add to JupyterLite.
import { arrive, followInAddress } from "./arrival.js";
import { Bar } from "./bar.js";
import { mendDrive } from "./drive.js";
import { offerNewerEdition } from "./editions.js";

const SHOW_SETTINGS = "lotsizing/settings/@deathbeds/jupyterlab-deck:plugin";

export function plugins(libraries) {
  mendDrive(libraries.lite);
  try {
    localStorage.removeItem(SHOW_SETTINGS); // a show that was left running: see jupyter_server.py
  } catch {} // storage is blocked, which the bar says
  const activate = (app) => {
    const bar = new Bar(app, libraries);
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew: (panel) => void panel.context.ready.then(() => offerNewerEdition(app, panel, bar)),
    });
    app.restored.then(() => arrive(app, bar)).then(() => followInAddress(app));
  };
  return [{ id: "lotsizing:browser", description: "The live site of the course.", autoStart: true, activate }];
}
