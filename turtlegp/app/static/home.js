// Taking a schematic that is dropped on the page, or chosen.

const chooser = document.getElementById("schematic");
const zone = document.getElementById("drop");

async function upload(file) {
  if (!file) return;
  const limit = Number(chooser.dataset.limit);
  if (file.size > limit) return showError(`${file.name} is over the limit of ${limit / 1e6} MB.`);
  const form = new FormData();
  form.append("schematic", file);
  zone.ariaBusy = "true";
  await post("builds", form);
  zone.ariaBusy = "false";
  chooser.value = "";
}

chooser.addEventListener("change", () => upload(chooser.files[0]));
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    zone.classList.toggle("over", type === "dragover");
    if (type === "drop") upload(event.dataTransfer.files[0]);
  });
}
