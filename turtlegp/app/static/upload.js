// Starting a build from a schematic that is chosen, or dropped anywhere on a page.

async function upload(file) {
  if (!file) return;
  const { upload: address, limit } = document.body.dataset;
  if (file.size > limit) return showError(`${file.name} is over the limit of ${limit / 1e6} MB.`);
  const form = new FormData();
  form.append("schematic", file);
  document.body.ariaBusy = "true";
  await post(address, form);
  document.body.ariaBusy = "false";
}

document.getElementById("schematic")?.addEventListener("change", async ({ target: chooser }) => {
  await upload(chooser.files[0]);
  chooser.value = "";
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") upload(event.dataTransfer.files[0]);
  });
}

