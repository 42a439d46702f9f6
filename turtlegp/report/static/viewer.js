// The 3D view with its controls, as the report and the app both use it.

// The box round every cell that ever holds a block, in the turtle's frame.
function boundsOf(timeline, { size: [, height, length], origin }) {
  const bounds = new THREE.Box3();
  const corner = new THREE.Vector3();
  for (const cell of timeline.cells.filter((_, i) => timeline.shown[i])) {
    corner.set(cell / (height * length), cell / length % height, cell % length).floor();
    bounds.expandByPoint(corner).expandByPoint(corner.addScalar(1));
  }
  if (bounds.isEmpty()) bounds.set(new THREE.Vector3(1, 0, 1), new THREE.Vector3(2, 1, 2));
  return bounds.translate(new THREE.Vector3(...origin));
}

class Viewer {
  // Returns nothing if the browser has no WebGL, and then says so in place of the view.
  static start() {
    try {
      return new Viewer();
    } catch (error) {
      byId("controls").hidden = true;
      byId("notice").textContent =
        `This browser cannot show the 3D view (${error.message}). Try another, or turtlegp view --png.`;
      return undefined;
    }
  }

  constructor() {
    if (!window.DecompressionStream) throw new Error("it is too old");
    this.stage = new Stage(byId("view"));
    this.playback = new Playback(this.stage);
    this.markers = new Markers(this.stage);
    byId("reset").addEventListener("click", () => this.stage.resetView());
    byId("layer").addEventListener("input", () => this.slice());
    connectTip(this.stage);
  }

  async show(scene) {
    const timeline = await Timeline.load(scene);
    const built = boundsOf(timeline, scene);
    const turtles = timeline.routes.length;
    const row = new THREE.Box3(new THREE.Vector3(-3, 0, -1), new THREE.Vector3(3, 1, Math.max(turtles, 3)));
    this.stage.load(new Blocks(scene), row.union(built).expandByScalar(1));
    this.ghost = new Ghost(scene, timeline);
    this.ground = ground(scene.size, built.min.y < 0 ? built : null);
    this.stage.content.add(this.ground, supplies(turtles), this.ghost.group, ...scene.entrances.map(entranceArrow));
    this.playback.load(timeline, this.ghost, scene.ticks);
    Object.assign(byId("layer"), { min: Math.min(built.min.y, 0), max: built.max.y - 1, value: built.max.y - 1 });
    this.slice();
    this.markers.update();
    byId("notice").hidden = true;
  }

  slice() {
    const layer = byId("layer").valueAsNumber;
    this.stage.blocks.showUpTo(layer);
    this.ghost.showUpTo(layer);
    if (this.ground.surface) this.ground.surface.visible = layer >= -1;
    byId("layer-shown").value = `up to y = ${layer}`;
    this.stage.redraw();
  }
}

