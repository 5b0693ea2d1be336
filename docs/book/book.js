// Starts the book's questions and pictures.
import { Frames } from "../../lotsizing/widgets/frames.js";
import { NARROW, Narrowed, ask } from "../../lotsizing/widgets/lesson.js";

window.showNarrowed = (view) => {
  const box = document.currentScript.parentElement;
  const question = box.previousElementSibling?.closest(".predict");
  new Narrowed(box, view, () => question);
};

// A still picture has been drawn twice: for a wide page, and for a phone.
window.showStill = ({ pool, pictures }) => {
  const box = document.currentScript.parentElement;
  const frames = new Frames(box, pool);
  const show = () => frames.show(pictures[Number(box.classList.toggle("narrow", box.clientWidth < NARROW))]);
  show();
  new ResizeObserver(() => box.classList.contains("narrow") === box.clientWidth < NARROW || show()).observe(box);
};

addEventListener("DOMContentLoaded", () => document.querySelectorAll(".predict").forEach(ask));

// Paper cannot be clicked, so the hints, solutions and answers are printed open.
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("article details:not([open])")];
  folded.forEach((each) => (each.open = true));
  addEventListener("afterprint", () => folded.forEach((each) => (each.open = false)), { once: true });
});

// A search hit names only its page. So it takes the query along, and the page opens where that fits best.
function goToHit(query) {
  const plain = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ");
  const phrase = plain(query).trim();
  const stems = phrase.split(" ").map((word) => word.replace(/(?<=...)(s|ed|ing)$/, ""));
  const score = (block) => {
    const text = plain(block.textContent);
    const fit = text.includes(phrase) ? 2 : stems.filter((stem) => text.includes(stem)).length / stems.length;
    return fit && fit + (fit >= 1 && block.matches("h1, h2, h3") ? 0.5 : 0) + (block.closest("details") ? 0 : 0.1);
  };
  const blocks = [...document.querySelectorAll("article :is(h1, h2, h3, p, pre, tr)")];
  const best = blocks.reduce((one, other) => (score(other) > score(one) ? other : one));
  const hit = best.closest(".predict") ?? best.closest("details") ?? best;
  const section = hit.closest("section");
  const isNear = hit.getBoundingClientRect().bottom - section.getBoundingClientRect().top < 0.8 * innerHeight;
  (isNear ? section : hit).scrollIntoView({ block: isNear ? "start" : "center", behavior: "instant" });
}

addEventListener("DOMContentLoaded", () => {
  const [asked, results] = [new URLSearchParams(location.search), document.getElementById("search-results")];
  const carry = (link) => link.hash || (link.search = new URLSearchParams({ hit: asked.get("q") }));
  if (results) new MutationObserver(() => results.querySelectorAll("li > a").forEach(carry)).observe(results, { childList: true, subtree: true });
  if (asked.get("hit") && !location.hash) goToHit(asked.get("hit"));
  document.querySelector(".btn-download-source-button")?.setAttribute("download", "");
});
