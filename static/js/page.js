// What every page does: small aids to forms, and a warning when the server cannot be reached.

const RESEND_AFTER_MS = 3000;
const sentAt = new WeakMap();

// The server counts a form once. But a second click also makes the browser drop the first answer,
// and with it the cookie of someone who has just signed in.
document.addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.target.method !== "post") return;
  const question = event.submitter?.dataset.confirm;
  const isRepeat = event.timeStamp - sentAt.get(event.submitter) < RESEND_AFTER_MS;
  if (isRepeat || (question && !confirm(question))) event.preventDefault();
  else if (event.submitter) sentAt.set(event.submitter, performance.now());
});

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.firstElementChild.contains(target)) menu.open = false;
  }
});

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-copy]");
  if (!button) return;
  const field = document.getElementById(button.dataset.copy);
  field.select();
  // The clipboard exists only over HTTPS and on this machine; elsewhere the text stays selected.
  await navigator.clipboard?.writeText(field.value);
  button.textContent = navigator.clipboard ? "Copied" : "Press Ctrl+C";
});

document.addEventListener("htmx:afterRequest", (event) => {
  document.getElementById("alarm").hidden = Boolean(event.detail.successful);
});

document.addEventListener("input", ({ target }) => {
  if (target.dataset.echo) document.getElementById(target.dataset.echo).textContent = target.value;
});

document.addEventListener("change", ({ target }) => {
  const limit = target.dataset.maxMb;
  if (!limit) return;
  const tooLarge = target.files[0]?.size > limit * 2 ** 20;
  target.setCustomValidity(tooLarge ? `This file is larger than ${limit} MB.` : "");
});
