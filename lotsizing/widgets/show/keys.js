// The clicker. It acts only while one of our decks is being shown, and never in an editor.
// It is no entry in JupyterLab's list of shortcuts, so a site's own list is left alone.

const OUR_SHOW = "body[data-jp-deck-mode='presenting'] .jp-Deck:has([data-jpf-cell-tags*='slide-title'])";
const NOT_OURS = "input:not([type=range]), textarea, select, [contenteditable=true], .lm-Menu, .jp-Dialog";
const MOVED_BY_UP_AND_DOWN = "input[type=range], [role=slider]";
const DIRECTIONS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 };
const BLANKING = ["b", "."]; // what a clicker's button for a dark screen sends

const visibleStory = (deck) => deck.querySelector(".jp-deck-mod-visible .lotsizing-story")?.story;

// Take a step of the slide's story. If there is none left, turn the page.
async function go(commands, deck, direction) {
  const story = visibleStory(deck);
  if (story?.move(direction)) return;
  const way = direction > 0 ? { direction: "down", alternate: "forward" } : { direction: "up", alternate: "back" };
  await commands.execute("deck:go", way);
  const next = visibleStory(deck);
  if (next !== story) next?.go(direction > 0 ? 0 : Infinity);
}

function onKey(commands, event) {
  const deck = document.querySelector(OUR_SHOW);
  const { key, target } = event;
  if (!deck || event.ctrlKey || event.metaKey || event.altKey || target.closest?.(NOT_OURS)) return;
  if (/Up|Down/.test(key) && key.startsWith("Arrow") && target.closest?.(MOVED_BY_UP_AND_DOWN)) return;
  if (!(key in DIRECTIONS || key === "Escape" || BLANKING.includes(key))) return;
  event.preventDefault();
  event.stopPropagation();
  if (deck.classList.contains("lotsizing-blank") || BLANKING.includes(key)) {
    deck.classList.toggle("lotsizing-blank");
  } else if (key === "Escape") {
    commands.execute("deck:stop");
  } else {
    target.closest?.(MOVED_BY_UP_AND_DOWN)?.blur();
    go(commands, deck, key === " " && event.shiftKey ? -1 : DIRECTIONS[key]);
  }
}

// The presenter's own arrows on the screen would skip a story's steps.
function onClick(commands, event) {
  const deck = document.querySelector(OUR_SHOW);
  const arrow = event.target.closest?.(".jp-deck-mod-direction-forward, .jp-deck-mod-direction-back");
  if (!deck || !arrow) return;
  event.stopPropagation();
  go(commands, deck, arrow.matches(".jp-deck-mod-direction-back") ? -1 : 1);
}

function numberTheSlide(panel) {
  if (!panel?.node.matches(OUR_SHOW)) return;
  const cells = panel.content.widgets.slice(0, panel.content.activeCellIndex + 1);
  const count = cells.filter(({ model }) => model.getMetadata("slideshow")?.slide_type === "slide").length;
  panel.node.querySelector(".jp-WindowedPanel-viewport").style.setProperty("--lotsizing-slide", `"${count}"`);
}

export const extension = () => ({
  id: "lotsizing:keys",
  description: "The keys of the lectures.",
  autoStart: true,
  activate({ commands, shell }) {
    window.addEventListener("keydown", (event) => onKey(commands, event), true);
    window.addEventListener("click", (event) => onClick(commands, event), true);
    commands.commandExecuted.connect((_, { id, result }) => {
      if (id.startsWith("deck:")) result.then(() => numberTheSlide(shell.currentWidget));
    });
  },
});
