// What every page does: small aids to forms, and a warning when the server cannot be reached.

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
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
