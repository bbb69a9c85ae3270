// Saving the taps on a calendar of requests: in order, and each until it is answered.

import { request, save } from "./server.js";
import { warnBeforeLeaving } from "./session.js";

const byId = (id) => document.getElementById(id);
const ids = ["brushes", "days", "saved", "unsaved", "done"];
const [brushes, calendar, status, alarm, done] = ids.map(byId);

/** The taps that have no answer yet. The first is on its way. */
const taps = [];
/** What was refused since the last tap, which no later "Saved" may wipe out. */
let refusals = [];
let isDoneWanted = false;

function tap(day) {
  const body = new URLSearchParams(new FormData(brushes));
  // The star is set and never toggled, so that sending it again does no harm.
  if (body.get("mark") === "important") body.set("to", day.querySelector(".star") ? "no" : "yes");
  refusals = [];
  wantDone(false);
  day.classList.remove("refused");
  taps.push({ day, body });
  showUnsaved();
  if (taps.length === 1) saveAll();
}

async function saveAll() {
  while (taps.length) {
    const { day, body } = taps[0];
    const { ok, html } = await save(day.dataset.url, body, () => showUnsaved(true));
    taps.shift();
    if (html === null) status.replaceChildren(byId("gone").content.cloneNode(true));
    else htmx.swap(day, html, { swapStyle: "innerHTML" });
    if (!ok) refusals = [...status.children];
    if (!ok) day.classList.add("refused");
    showUnsaved(false);
  }
  htmx.trigger(document.body, "saved");
  if (isDoneWanted && !refusals.length) done.requestSubmit();
  wantDone(false);
}

function showUnsaved(isFailing = !alarm.hidden) {
  const days = new Set(taps.map(({ day }) => day));
  for (const day of document.querySelectorAll(".day")) day.ariaBusy = days.has(day) || null;
  calendar.classList.toggle("failing", isFailing);
  alarm.hidden = !isFailing;
  status.hidden = isFailing;
  if (refusals.length) status.replaceChildren(...refusals);
  else if (days.size) status.replaceChildren(byId("saving").content.cloneNode(true));
}

function wantDone(isWanted) {
  isDoneWanted = isWanted;
  done.querySelector("button").textContent = isWanted ? "Waiting…" : "Done";
}

calendar.addEventListener("click", ({ target }) => {
  const day = target.closest(".day[data-url]");
  if (day) tap(day);
});

brushes.addEventListener("submit", (event) => event.preventDefault());

done.addEventListener("submit", (event) => {
  if (!taps.length) return;
  event.preventDefault();
  wantDone(true);
});

warnBeforeLeaving(() => taps.length > 0);

// Phones do not ask before leaving, so send what is waiting. These may arrive in any order, so a
// day sends one tap only: its last request, or failing that its star.
addEventListener("pagehide", ({ persisted }) => {
  const waiting = persisted ? [] : taps.slice(1);
  const starsFirst = waiting.sort((a, b) => b.body.has("to") - a.body.has("to"));
  for (const [day, body] of new Map(starsFirst.map(({ day, body }) => [day, body]))) {
    request(day.dataset.url, { method: "POST", body, keepalive: true }).catch(() => {});
  }
});
