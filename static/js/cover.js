document.getElementById("copy-monday").addEventListener("click", ({ target: { form } }) => {
  for (const field of form.querySelectorAll(".entry input")) {
    field.value = form.elements[field.name.replace(/\d$/, "0")].value;
  }
});
