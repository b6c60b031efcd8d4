// Every page works without this file. It only saves round trips and slips.
"use strict";

// Add a row in place.
for (const button of document.querySelectorAll("[data-add-row]")) {
  button.addEventListener("click", event => {
    event.preventDefault();
    const last = button.parentElement.previousElementSibling;
    const row = last.cloneNode(true);
    row.querySelectorAll(".error").forEach(error => error.remove());
    for (const control of row.querySelectorAll("input, select")) {
      ["id", "aria-invalid", "aria-describedby"].forEach(name => control.removeAttribute(name));
      control.value = "";
    }
    last.after(row);
    row.querySelector("input").focus();
  });
}

// Ask before leaving a form with unsaved work.
for (const form of document.querySelectorAll("form[data-guard]")) {
  form.addEventListener("input", () => { form.dataset.guard = "changed"; });
  form.addEventListener("submit", () => { form.dataset.guard = ""; });
  addEventListener("beforeunload", event => { if (form.dataset.guard === "changed") event.preventDefault(); });
}

// A double click must not log an estimate twice.
for (const form of document.querySelectorAll("form[method=post]")) {
  let sent = -Infinity;
  form.addEventListener("submit", event => {
    if (event.timeStamp - sent < 1000) event.preventDefault();
    else sent = event.timeStamp;
  });
}

// Follow a job while it runs, and leave the focus where it is.
async function follow() {
  const live = document.querySelector("[data-live]");
  if (!live) return;
  await new Promise(resolve => setTimeout(resolve, 1500));
  const response = await fetch(location.href).catch(() => null);
  if (response?.ok) {
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("[data-live]");
    if (!fresh) return location.reload();
    if (!live.contains(document.activeElement)) live.replaceWith(fresh);
  }
  follow();
}
follow();
