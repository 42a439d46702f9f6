// The small controls: the layer slider, the name under the pointer, and the copy button.

const TIP_DELAY_MILLISECONDS = 120;

function connectLayers(stage, highest) {
  const slider = Object.assign(byId("layer"), { max: highest });
  const update = () => {
    stage.blocks.showUpTo(slider.valueAsNumber);
    byId("layer-shown").value = `up to y = ${slider.value}`;
    stage.redraw();
  };
  slider.value = highest;
  slider.addEventListener("input", update);
  update();
}

function connectTip(stage) {
  const tip = byId("tip");
  let timer;
  const hide = () => {
    clearTimeout(timer);
    tip.hidden = true;
  };
  const show = (left, top) => {
    const cell = stage.cellAt(left, top);
    if (!cell) return;
    const name = stage.blocks.lookAt(...cell).name.replace(/^minecraft:/, "");
    Object.assign(tip, { hidden: false, textContent: `${name}\n${cell.join(", ")}` });
    tip.style.left = `${Math.min(left + 14, stage.canvas.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${top + 14}px`;
  };
  stage.canvas.addEventListener("pointerleave", hide);
  stage.canvas.addEventListener("pointermove", ({ buttons, offsetX, offsetY }) => {
    hide();
    if (!buttons) timer = setTimeout(show, TIP_DELAY_MILLISECONDS, offsetX, offsetY);
  });
}

function connectCopy(button, source) {
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.textContent = "Copied";
    } catch {
      // Browsers withhold the clipboard from plain HTTP on another machine.
      getSelection().selectAllChildren(source);
      button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    }
  });
}

