// Playing and scrubbing the build, or following real turtles.

const byId = (id) => document.getElementById(id);

const TICKS_PER_SECOND = 20;
const PLEASANT_SECONDS = 60;
const POLL_MILLISECONDS = 500;

function clock(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, seconds / 60 % 60, seconds % 60].map(Math.floor);
  const padded = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(rest)}`;
}

class Playback {
  constructor(stage) {
    this.stage = stage;
    byId("time").addEventListener("input", ({ target }) => {
      this.takeOver(false);
      this.seek(target.valueAsNumber);
    });
    byId("play").addEventListener("click", () => this.takeOver(!this.isPlaying));
    byId("whole-route").addEventListener("change", () => this.show(this.counts));
    byId("follow").addEventListener("change", () => this.pause());
  }

  // `ticks` is the whole game time, with the trips for supplies that the timeline leaves out.
  load(timeline, ghost, ticks) {
    Object.assign(this, { timeline, ghost, seconds: Math.round(ticks / TICKS_PER_SECOND) });
    this.turtles = timeline.routes.map((route, member) => new TurtleModel(route, member));
    this.stage.content.add(...this.turtles.map(({ group }) => group));
    const speeds = [...byId("speed").options];
    (speeds.find(({ value }) => this.seconds / value <= PLEASANT_SECONDS) ?? speeds.at(-1)).selected = true;
    byId("time").max = timeline.ticks;
    byId("replay").hidden = !timeline.ticks;
    this.showEnd();
  }

  showEnd() {
    this.pause();
    this.seek(this.timeline.ticks);
  }

  seek(tick) {
    const time = Math.min(tick, this.timeline.ticks);
    this.show(this.timeline.countsAt(time), time);
  }

  show(counts, tick = this.tick) {
    Object.assign(this, { counts, tick });
    this.timeline.seek(counts, this.stage.blocks);
    this.ghost.show(!this.timeline.isOver(counts));
    this.turtles.forEach((turtle, member) => turtle.show(counts[member], byId("whole-route").checked));
    byId("time").value = Math.floor(tick);
    byId("clock").value = `${clock(this.seconds * tick / (this.timeline.ticks || 1))} / ${clock(this.seconds)}`;
    this.stage.redraw();
  }

  // The user's hand on the controls ends the following of live turtles.
  takeOver(playing) {
    byId("follow").checked = false;
    this.pause();
    if (!playing) return;
    if (this.tick === this.timeline.ticks) this.seek(0);
    this.isPlaying = true;
    byId("play").textContent = "Pause";
    this.animate((seconds) => {
      this.seek(this.tick + this.timeline.ticks * seconds * byId("speed").value / (this.seconds || 1));
      return this.tick < this.timeline.ticks;
    });
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.isPlaying = false;
    byId("play").textContent = "Play";
  }

  // Calls `step` in each frame with the seconds since the last, for as long as it returns true.
  animate(step, then = performance.now()) {
    this.frame = requestAnimationFrame(() => {
      const now = performance.now();
      if (step(Math.min((now - then) / 1000, 1))) this.animate(step, now);
      else this.pause();
    });
  }

  // Shows the turtles as they report. `done` is null for one that is not running the plan's program.
  follow(reports) {
    if (!byId("follow").checked) return;
    this.pause();
    const { routes } = this.timeline;
    const before = this.counts;
    const after = routes.map(({ length }, member) => {
      const done = reports[member] ? reports[member].done : 0;
      return Math.min(done ?? length, length);
    });
    const showShare = (share) => {
      const counts = after.map((count, member) => count + (1 - share) * (before[member] - count));
      this.show(counts, Math.max(...routes.map((route, member) => route.tickAfter(counts[member]))));
      // On a survey, or on its way to the chest, a turtle is off its route.
      this.turtles.forEach((turtle, member) => {
        const pose = reports[member]?.pose;
        if (pose && (share === 1 || before[member] === after[member])) {
          turtle.stand(new THREE.Vector3(...pose).addScalar(0.5), pose[3]);
        }
      });
    };
    const advances = after.every((count, member) => count >= before[member]) && `${after}` !== `${before}`;
    if (!advances || matchMedia("(prefers-reduced-motion)").matches) return showShare(1);
    let share = 0;
    this.animate((seconds) => {
      share = Math.min(share + 1000 * seconds / POLL_MILLISECONDS, 1);
      showShare(share);
      return share < 1;
    });
  }
}

