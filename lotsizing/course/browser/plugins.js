// Everything that we add to JupyterLite.
import { arrive, followInAddress } from "./arrival.js";
import { Bar } from "./bar.js";
import { mendDrive, reachesTheDrive } from "./drive.js";
import { offerNewerEdition } from "./editions.js";
import { keepSaved } from "./saving.js";

const SHOW_SETTINGS = "lotsizing/settings/@deathbeds/jupyterlab-deck:plugin";

export function plugins(libraries) {
  mendDrive(libraries.services);
  try {
    localStorage.removeItem(SHOW_SETTINGS); // a show that was left running: see jupyter_server.py
  } catch {} // storage is blocked, which the bar says
  const activate = (app, serviceWorker) => {
    const bar = new Bar(app, libraries);
    const whenOpened = (kind, action) => {
      app.docRegistry.addWidgetExtension(kind, { createNew: (panel) => void panel.context.ready.then(() => action(app, panel, bar)) });
    };
    whenOpened("Notebook", offerNewerEdition);
    whenOpened("Notebook", keepSaved);
    whenOpened("Editor", keepSaved);
    Promise.all([reachesTheDrive(serviceWorker), app.restored]).then(async ([hasDrive]) => {
      bar.checkStorage(hasDrive);
      await arrive(app, bar);
      followInAddress(app);
    });
  };
  const requires = [libraries.lite.IServiceWorkerManager];
  return [{ id: "lotsizing:browser", description: "The live site of the course.", autoStart: true, requires, activate }];
}
