// The small controls: the name under the pointer, and the copy buttons.

const TIP_DELAY_MILLISECONDS = 120;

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
    const name = stage.blocks.lookAt(cell).name.replace(/^minecraft:/, "");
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

// A button with `data-copy` copies the text of the element with that id.
function connectCopyButtons() {
  document.addEventListener("click", async ({ target: button }) => {
    if (!button.dataset.copy) return;
    const source = byId(button.dataset.copy);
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

