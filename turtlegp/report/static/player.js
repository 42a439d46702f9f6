// Playing and scrubbing the build, or following a real turtle.

const byId = (id) => document.getElementById(id);

const TICKS_PER_SECOND = 20;
const PLEASANT_SECONDS = 60;
const POLL_MILLISECONDS = 500;

function clock(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, seconds / 60 % 60, seconds % 60].map(Math.floor);
  const padded = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(rest)}`;
}

class Player {
  constructor(timeline, stage, ticks) {
    Object.assign(this, { timeline, stage, seconds: Math.round(ticks / TICKS_PER_SECOND) });
    this.turtle = new TurtleModel(timeline);
    stage.scene.add(this.turtle.group, chest());
    const speeds = [...byId("speed").options];
    (speeds.find(({ value }) => this.seconds / value <= PLEASANT_SECONDS) ?? speeds.at(-1)).selected = true;
    byId("time").max = timeline.length;
    byId("time").addEventListener("input", ({ target }) => {
      this.takeOver(false);
      this.seek(target.valueAsNumber);
    });
    byId("play").addEventListener("click", () => this.takeOver(!this.frame));
    byId("whole-route").addEventListener("change", () => this.seek(this.time));
    byId("follow")?.addEventListener("change", () => this.pause());
  }

  seek(time) {
    this.time = Math.min(time, this.timeline.length);
    this.timeline.seek(this.time, this.stage.blocks);
    this.turtle.show(this.time, byId("whole-route").checked);
    byId("time").value = Math.floor(this.time);
    byId("clock").value = `${clock(this.seconds * this.timeline.shareAt(this.time))} / ${clock(this.seconds)}`;
    this.stage.redraw();
  }

  // The user's hand on the controls ends the following of a live turtle.
  takeOver(playing) {
    if (byId("follow")) byId("follow").checked = false;
    this.pause();
    if (!playing) return;
    if (this.time === this.timeline.length) this.seek(0);
    byId("play").textContent = "Pause";
    this.playFrom(performance.now());
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    byId("play").textContent = "Play";
  }

  playFrom(then) {
    this.frame = requestAnimationFrame(() => {
      const now = performance.now();
      const gameSeconds = Math.min((now - then) / 1000, 1) * byId("speed").value;
      this.seek(this.time + this.timeline.length * gameSeconds / (this.seconds || 1));
      if (this.time < this.timeline.length) this.playFrom(now);
      else this.pause();
    });
  }

  // Asks the host how far the turtle is, until it has finished; the page then has the verdict.
  async follow(address) {
    let state = { done: 0 };
    while (!state.finished) {
      try {
        const response = await fetch(`${address}?since=${state.done}`, { cache: "no-store" });
        state = await response.json();
        this.showState(state);
      } catch {
        byId("live").textContent = "No answer from turtlegp. If the build is over, open report.html.";
      }
      await new Promise((resolve) => setTimeout(resolve, state.finished ? 0 : POLL_MILLISECONDS));
    }
    location.reload();
  }

  showState({ done, total, pose, connected, waiting_for: waitingFor }) {
    const doing = connected ? waitingFor || "Building" : "Waiting for the turtle";
    byId("live").textContent = `${doing} · ${Math.floor(100 * done / (total || 1))}%`;
    if (!byId("follow").checked) return;
    this.seek(done);
    // On its way to the chest and back, the turtle may be off the route.
    if (pose) this.turtle.stand(new THREE.Vector3(...pose).addScalar(0.5), pose[3]);
  }
}

