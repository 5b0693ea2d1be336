// A lesson that is saved in the browser hides the site's, which may since have changed.
import { Files, editions, original, parsed } from "./files.js";

const editionOf = (bytes) => parsed(bytes).metadata?.lotsizing?.edition;

export async function offerNewerEdition(app, panel, bar) {
  const { path, model } = panel.context;
  const current = (await editions().catch(() => ({})))[path];
  const own = model.getMetadata("lotsizing") ?? {};
  if (!current || current === own.edition || current === own.declined) return;
  const open = async () => {
    const bytes = await original(path);
    const beside = await new Files(app).writeBeside(path, "new", bytes, (there) => editionOf(there) === editionOf(bytes));
    await app.commands.execute("docmanager:open", { path: beside });
  };
  bar.notice("This is your own copy. The site now has a newer version of this lesson, which does not have your answers.", {
    "Open the new version beside mine": open,
    "Keep only mine": () => model.setMetadata("lotsizing", { ...own, declined: current }),
  }, panel);
}
