// What stands on the stage beside the blocks: the ground, the chest, the turtle and its trail.

const TRAIL_COMMANDS = 60;

function box(size, centre, colour, options = {}) {
  const material = new THREE.MeshLambertMaterial({ color: colour, ...options });
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(...size), material);
  mesh.position.set(...centre);
  return mesh;
}

// A lawn two cells wider than the work area on each side, with a square for each cell.
function ground([width, , length]) {
  const map = blockTexture();
  map.repeat.set(width + 4, length + 4);
  const lawn = box([width + 4, 0.2, length + 4], [width / 2, -0.1, length / 2], 0x8db868, { map });
  const soil = box([width + 4, 0.6, length + 4], [width / 2, -0.5, length / 2], 0x806244);
  lawn.receiveShadow = true;
  return new THREE.Group().add(lawn, soil);
}

function chest() {
  return new THREE.Group().add(
    box([0.88, 0.56, 0.88], [-0.5, 0.28, 0.5], 0xa9772f),
    box([0.9, 0.06, 0.9], [-0.5, 0.59, 0.5], 0x4d331a),
    box([0.88, 0.26, 0.88], [-0.5, 0.75, 0.5], 0xb98538),
  );
}

class TurtleModel {
  constructor(timeline) {
    this.timeline = timeline;
    // The glow and the trail show through walls, as the turtle often works indoors.
    const throughWalls = { transparent: true, depthTest: false };
    this.body = new THREE.Group().add(
      box([0.74, 0.72, 0.74], [0, 0, 0], 0xffd23e),
      box([0.06, 0.2, 0.54], [0.37, 0.12, 0], 0x1d2620),
      box([0.8, 0.78, 0.8], [0, 0, 0], 0xffd23e, { ...throughWalls, opacity: 0.45, emissive: 0x554400 }),
    );
    const path = new THREE.BufferAttribute(timeline.centres, 3);
    const line = (options) => new THREE.Line(
      new THREE.BufferGeometry().setAttribute("position", path),
      new THREE.LineBasicMaterial({ ...throughWalls, ...options }),
    );
    this.trail = line({ color: 0xff5a1f });
    this.route = line({ color: 0xff5a1f, opacity: 0.55 });
    this.group = new THREE.Group().add(this.body, this.trail, this.route);
  }

  show(time, wholeRoute) {
    const { centre, turns } = this.timeline.poseAt(time);
    this.stand(centre, turns);
    const done = Math.floor(time);
    const first = Math.max(done - TRAIL_COMMANDS, 0);
    this.trail.geometry.setDrawRange(first, done - first + 1);
    this.trail.visible = done < this.timeline.length;
    this.route.geometry.setDrawRange(0, done + 1);
    this.route.visible = wholeRoute;
  }

  stand(centre, turns) {
    this.body.position.copy(centre);
    this.body.rotation.y = -turns * Math.PI / 2;
  }
}

