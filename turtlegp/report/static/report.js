// The report's page: one scene, which may follow live turtles.

function showState({ turtles, share, waiting_for: waitingFor }) {
  const doing = turtles.some(({ connected }) => connected) ? "Building" : "Waiting for the turtle";
  byId("live").textContent = `${waitingFor || doing} · ${Math.floor(100 * share)}%`;
  byId("live").classList.toggle("waiting", Boolean(waitingFor));
}

// Asks the host how far the turtles are, until they have finished. The page then has the verdict.
async function follow(address, viewer) {
  byId("follow-label").hidden = false;
  viewer?.playback.follow([]);
  for (;;) {
    try {
      const state = await (await fetch(address, { cache: "no-store" })).json();
      if (state.finished) return location.reload();
      showState(state);
      viewer?.playback.follow(state.turtles);
    } catch {
      byId("live").textContent = "No answer from turtlegp. If the build is over, open report.html.";
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

async function showReport(scene) {
  const viewer = Viewer.start();
  await viewer?.show(scene);
  if (scene.live) follow(scene.live, viewer);
}

connectCopyButtons();
showReport(JSON.parse(byId("scene").textContent));
