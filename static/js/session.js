// Signing in again without leaving the page. What was typed is stored nowhere: it stays in its
// fields, out of sight, and is discarded if anyone else signs in.

const dialog = document.getElementById("sign-in-again");
const meta = (page, name) => page.querySelector(`meta[name=${name}]`)?.content;

/** The request was turned away because the sign-in has ended, or is no longer this page's. */
export const isSignedOut = (status) => status === 401 || status === 403;
export const csrfToken = () => meta(document, "csrf-token");

const POLL_MS = 1500;

let signingIn = null;
let isDiscarded = false;

export const isSigningIn = () => signingIn !== null;

/** Resolves once the page's own user is signed in again. Rejects if that was not the trouble. */
export function signInAgain() {
  signingIn ??= restore().finally(() => (signingIn = null));
  return signingIn;
}

/** Ask before the page is left while `hasUnsaved()`, unless its user has given that up. */
export function warnBeforeLeaving(hasUnsaved) {
  addEventListener("beforeunload", (event) => {
    if (hasUnsaved() && !isDiscarded) event.preventDefault();
  });
}

async function restore() {
  let page = await signInPage();
  if (meta(page, "user") !== meta(document, "user")) page = await askToSignIn(page);
  else if (meta(page, "csrf-token") === csrfToken()) throw new Error("Still signed in");
  const token = meta(page, "csrf-token");
  document.querySelector("meta[name=csrf-token]").content = token;
  for (const field of document.getElementsByName("csrf_token")) field.value = token;
}

async function signInPage(address = dialog.dataset.url, options = {}) {
  const response = await fetch(address, options);
  if (response.status >= 500) throw new Error(response.statusText);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

/** Resolves with a page of the new session, after a password and perhaps a code. */
async function askToSignIn(page) {
  dialog.onclose = discard;
  dialog.oncancel = (event) => event.preventDefault();
  do page = await takeStep(page.getElementById("again"));
  while (!meta(page, "user"));
  if (meta(page, "user") !== meta(document, "user")) return new Promise(discard);
  dialog.onclose = null;
  dialog.close();
  dialog.replaceChildren();
  return page;
}

/** Show one step, and resolve with the page that follows it. */
function takeStep(step) {
  const form = Object.assign(document.createElement("form"), { className: "card stack" });
  form.append(step.content);
  dialog.replaceChildren(form);
  const refusal = form.querySelector("[role=alert]");
  form.elements.discard.onclick = discard;
  if (dialog.open) form.querySelector("input, a").focus();
  else dialog.showModal();

  return new Promise((resolve) => {
    form.querySelector("a")?.addEventListener("click", () => awaitOtherTab(form, resolve));
    form.onsubmit = async (event) => {
      event.preventDefault();
      form.elements.proceed.disabled = true;
      const answer = await send(form, step.dataset.action).catch(() => null);
      form.elements.proceed.disabled = false;
      const reason = answer?.querySelector(".error") ?? answer?.querySelector("main .message.bad");
      if (!reason && answer?.querySelector("meta[name=user], #again")) return resolve(answer);
      refusal.textContent = reason?.textContent ?? "Rotafront is not answering. Try again.";
      refusal.hidden = false;
    };
  });
}

/** The hospital's sign-in cannot be shown in this page, so watch for it to end in another. */
async function awaitOtherTab(form, resolve) {
  while (form.isConnected) {
    await new Promise((wake) => setTimeout(wake, POLL_MS));
    const page = await signInPage().catch(() => null);
    if (page && meta(page, "user")) return resolve(page);
  }
}

async function send(form, address) {
  const body = new URLSearchParams(new FormData(form));
  body.set("csrf_token", meta(await signInPage(), "csrf-token"));
  return signInPage(address, { method: "POST", body });
}

function discard() {
  isDiscarded = true;
  document.querySelector("main").replaceChildren();
  location.replace(dialog.dataset.home);
}
