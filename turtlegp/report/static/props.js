// What stands on the stage beside the blocks: the ground, the supplies, the turtles and their trails.

const TRAIL_COMMANDS = 60;
const LAWN_MARGIN = 4;
const TRAIL_COLOURS = [0xff5a1f, 0x1f7bff, 0xe01fb4, 0x00b8a0, 0x8a4dff, 0xd9a400];

function box(size, centre, colour, options = {}) {
  const material = new THREE.MeshLambertMaterial({ color: colour, ...options });
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(...size), material);
  mesh.position.set(...centre);
  return mesh;
}

function lawn([x, z], [x2, z2], isClear = false) {
  const map = blockTexture();
  map.repeat.set(x2 - x, z2 - z);
  const [thickness, options] = isClear ? [0.01, { map, transparent: true, opacity: 0.6 }] : [0.2, { map }];
  const mesh = box([x2 - x, thickness, z2 - z], [(x + x2) / 2, -thickness / 2, (z + z2) / 2], 0x8db868, options);
  return Object.assign(mesh, { receiveShadow: true });
}

// The lawn round the work area, with a square for each cell. `pit` is the box that a sunk build
// takes out of the ground, which is then half clear, to show what is buried.
function ground([width, , length], pit) {
  const [x, z, x2, z2] = [-LAWN_MARGIN, -2, width + 2, length + 2];
  const soil = box([x2 - x, 0.6, z2 - z], [(x + x2) / 2, (pit?.min.y ?? -0.2) - 0.3, (z + z2) / 2], 0x806244);
  if (!pit) return new THREE.Group().add(soil, lawn([x, z], [x2, z2]));
  const { min, max } = pit;
  const surface = new THREE.Group().add(
    lawn([x, z], [min.x, z2], true),
    lawn([max.x, z], [x2, z2], true),
    lawn([min.x, z], [max.x, min.z], true),
    lawn([min.x, max.z], [max.x, z2], true),
  );
  return Object.assign(new THREE.Group().add(soil, surface), { surface });
}

function chest(x, z) {
  return new THREE.Group().add(
    box([0.88, 0.56, 0.88], [x + 0.5, 0.28, z + 0.5], 0xa9772f),
    box([0.9, 0.06, 0.9], [x + 0.5, 0.59, z + 0.5], 0x4d331a),
    box([0.88, 0.26, 0.88], [x + 0.5, 0.75, z + 0.5], 0xb98538),
  );
}

// A full-block wired modem that is switched on has a red ring.
function modem(x, z) {
  const centre = [x + 0.5, 0.5, z + 0.5];
  const faces = (side, thickness, colour) => [0, 1, 2].map((axis) => (
    box([side, side, side].with(axis, thickness), centre, colour)
  ));
  return new THREE.Group().add(
    box([0.98, 0.98, 0.98], centre, 0x8b8f94),
    ...faces(0.6, 1, 0xc8322b),
    ...faces(0.4, 1.02, 0x3c4044),
  );
}

// One turtle has a chest behind it. In a crew, each has a modem behind it, and a chest behind that.
function supplies(turtles) {
  if (turtles === 1) return chest(-1, 0);
  const row = Array.from({ length: turtles }, (_, z) => [modem(-1, z), chest(-2, z)]);
  return new THREE.Group().add(...row.flat());
}

class TurtleModel {
  constructor(route, member) {
    this.route = route;
    // The glow and the trail show through walls, as a turtle often works indoors.
    const throughWalls = { transparent: true, depthTest: false };
    this.body = new THREE.Group().add(
      box([0.74, 0.72, 0.74], [0, 0, 0], 0xffd23e),
      box([0.06, 0.2, 0.54], [0.37, 0.12, 0], 0x1d2620),
      box([0.8, 0.78, 0.8], [0, 0, 0], 0xffd23e, { ...throughWalls, opacity: 0.45, emissive: 0x554400 }),
    );
    const path = new THREE.BufferAttribute(route.centres, 3);
    const color = TRAIL_COLOURS[member % TRAIL_COLOURS.length];
    const line = (opacity) => new THREE.Line(
      new THREE.BufferGeometry().setAttribute("position", path),
      new THREE.LineBasicMaterial({ ...throughWalls, color, opacity }),
    );
    this.trail = line(1);
    this.wholeTrail = line(0.55);
    this.group = new THREE.Group().add(this.body, this.trail, this.wholeTrail);
  }

  show(count, wholeRoute) {
    const { centre, turns } = this.route.poseAfter(count);
    this.stand(centre, turns);
    const done = Math.floor(count);
    const first = Math.max(done - TRAIL_COMMANDS, 0);
    this.trail.geometry.setDrawRange(first, done - first + 1);
    this.trail.visible = done < this.route.length;
    this.wholeTrail.geometry.setDrawRange(0, done + 1);
    this.wholeTrail.visible = wholeRoute;
  }

  stand(centre, turns) {
    this.body.position.copy(centre);
    this.body.rotation.y = -turns * Math.PI / 2;
  }
}

// An arrow on the ground that points at an entrance. `side` is the heading that leads out of it.
function entranceArrow({ position: [x, , z], side, steps }) {
  const outline = [[0, 0], [1, 0.8], [1, 0.3], [1.9, 0.3], [1.9, -0.3], [1, -0.3], [1, -0.8]];
  const shape = new THREE.Shape(outline.map((point) => new THREE.Vector2(...point)));
  const geometry = new THREE.ShapeGeometry(shape).rotateX(-Math.PI / 2).translate(steps + 0.6, 0, 0);
  const arrow = new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ color: 0xff5a1f }));
  arrow.position.set(x + 0.5, 0.03, z + 0.5);
  arrow.rotation.y = -side * Math.PI / 2;
  return arrow;
}

