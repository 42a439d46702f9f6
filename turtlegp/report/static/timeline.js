// The build over time: every change of a cell, and every pose of the turtle.

const HEADINGS = [[1, 0], [0, 1], [-1, 0], [0, -1]];
const COMMAND = { forward: 0, back: 1, up: 2, down: 3, turnLeft: 4, turnRight: 5, detect: 12 };

async function inflate(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

function runningSums(differences) {
  for (let i = 1; i < differences.length; i++) differences[i] += differences[i - 1];
  return differences;
}

class Timeline {
  static async load(scene) {
    const parts = await Promise.all([scene.when, scene.cells, scene.shown, scene.route].map(inflate));
    const [when, cells, shown] = parts.slice(0, 3).map((buffer) => new Int32Array(buffer));
    return new Timeline(runningSums(when), runningSums(cells), shown, new Uint8Array(parts[3]));
  }

  constructor(when, cells, shown, route) {
    Object.assign(this, { when, cells, shown, length: route.length, applied: 0 });
    this.replaced = new Int32Array(cells.length);
    this.followRoute(route);
  }

  // After each command: the centre of the turtle's cell, its right turns, and the actions so far.
  followRoute(route) {
    this.centres = new Float32Array(3 * (route.length + 1));
    this.turns = new Int32Array(route.length + 1);
    this.actions = new Int32Array(route.length + 1);
    const centre = [0.5, 0.5, 0.5];
    let turns = 0;
    this.centres.set(centre);
    route.forEach((command, i) => {
      const ahead = (command === COMMAND.forward) - (command === COMMAND.back);
      centre[0] += ahead * HEADINGS[turns & 3][0];
      centre[1] += (command === COMMAND.up) - (command === COMMAND.down);
      centre[2] += ahead * HEADINGS[turns & 3][1];
      turns += (command === COMMAND.turnRight) - (command === COMMAND.turnLeft);
      this.centres.set(centre, 3 * (i + 1));
      this.turns[i + 1] = turns;
      this.actions[i + 1] = this.actions[i] + (command < COMMAND.detect);
    });
  }

  // Makes `blocks` what they are after that many commands, going forwards or backwards.
  seek(time, blocks) {
    for (; this.applied < this.when.length && this.when[this.applied] <= time; this.applied++) {
      this.replaced[this.applied] = blocks.set(this.cells[this.applied], this.shown[this.applied]);
    }
    while (this.applied > 0 && this.when[this.applied - 1] > time) {
      this.applied--;
      blocks.set(this.cells[this.applied], this.replaced[this.applied]);
    }
  }

  // Between two commands, the pose is between theirs.
  poseAt(time) {
    const [from, to] = [Math.floor(time), Math.ceil(time)];
    const centre = (at) => new THREE.Vector3().fromArray(this.centres, 3 * at);
    return {
      centre: centre(from).lerp(centre(to), time - from),
      turns: THREE.MathUtils.lerp(this.turns[from], this.turns[to], time - from),
    };
  }

  // The share of the game time that has passed. Looking and refused commands take next to none.
  shareAt(time) {
    return this.actions[Math.floor(time)] / (this.actions[this.length] || 1);
  }
}

