// The build over time: every change of a cell, and every pose of each turtle.

const HEADINGS = [[1, 0], [0, 1], [-1, 0], [0, -1]];
const COMMAND = { forward: 0, back: 1, up: 2, down: 3, turnLeft: 4, turnRight: 5 };
const ACTION_TICKS = 8;

async function inflate(base64, ArrayType) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new ArrayType(await new Response(stream).arrayBuffer());
}

async function inflateSums(base64) {
  const numbers = await inflate(base64, Int32Array);
  for (let i = 1; i < numbers.length; i++) numbers[i] += numbers[i - 1];
  return numbers;
}

// One turtle's commands. A count of commands may have a fraction, for a command that is under way.
class Route {
  static async load({ commands, ends }, member) {
    return new Route(await inflate(commands, Uint8Array), await inflateSums(ends), member);
  }

  // `ends` has the tick at which each command is done.
  constructor(commands, ends, member) {
    Object.assign(this, { ends, length: commands.length });
    // After each command: the centre of the turtle's cell, and its right turns so far.
    this.centres = new Float32Array(3 * (commands.length + 1));
    this.turns = new Int32Array(commands.length + 1);
    const centre = [0.5, 0.5, member + 0.5];
    let turns = 0;
    this.centres.set(centre);
    commands.forEach((command, i) => {
      const ahead = (command === COMMAND.forward) - (command === COMMAND.back);
      centre[0] += ahead * HEADINGS[turns & 3][0];
      centre[1] += (command === COMMAND.up) - (command === COMMAND.down);
      centre[2] += ahead * HEADINGS[turns & 3][1];
      turns += (command === COMMAND.turnRight) - (command === COMMAND.turnLeft);
      this.centres.set(centre, 3 * (i + 1));
      this.turns[i + 1] = turns;
    });
  }

  countAt(tick) {
    let [done, high] = [0, this.length];
    while (done < high) {
      const middle = (done + high) >> 1;
      if (this.ends[middle] <= tick) done = middle + 1;
      else high = middle;
    }
    if (done === this.length) return done;
    // A turtle that waits for another stands still until its command starts.
    const start = Math.max(this.ends[done - 1] ?? 0, this.ends[done] - ACTION_TICKS);
    return done + Math.max(tick - start, 0) / (this.ends[done] - start);
  }

  tickAfter(count) {
    return this.ends[Math.floor(count) - 1] ?? 0;
  }

  poseAfter(count) {
    const [from, to] = [Math.floor(count), Math.ceil(count)];
    const centre = (at) => new THREE.Vector3().fromArray(this.centres, 3 * at);
    return {
      centre: centre(from).lerp(centre(to), count - from),
      turns: THREE.MathUtils.lerp(this.turns[from], this.turns[to], count - from),
    };
  }
}

// Change i gives cell `cells[i]` the look `shown[i]`, once turtle `who[i]` has done `when[i]`
// commands. A change that belongs to no turtle comes when all have finished.
class Timeline {
  static async load(scene) {
    const [who, when, cells, shown, ...routes] = await Promise.all([
      inflate(scene.who, Uint8Array),
      inflateSums(scene.when),
      inflateSums(scene.cells),
      inflate(scene.shown, Int32Array),
      ...scene.routes.map(Route.load),
    ]);
    return new Timeline({ who, when, cells, shown }, routes);
  }

  constructor(changes, routes) {
    Object.assign(this, changes, { routes });
    this.ticks = Math.max(0, ...routes.map((route) => route.tickAfter(route.length)));
    this.applied = new Uint8Array(this.cells.length);
    this.replaced = new Int32Array(this.cells.length);
  }

  countsAt(tick) {
    return this.routes.map((route) => route.countAt(tick));
  }

  isOver(counts) {
    return this.routes.every((route, member) => counts[member] >= route.length);
  }

  // Makes `blocks` what they are after each turtle's count of commands, forwards or backwards.
  seek(counts, blocks) {
    const { who, when, cells, shown, applied, replaced } = this;
    const limits = [...counts, this.isOver(counts) ? Infinity : -1];
    for (let i = cells.length - 1; i >= 0; i--) {
      if (!applied[i] || when[i] <= limits[who[i]]) continue;
      blocks.set(cells[i], replaced[i]);
      applied[i] = 0;
    }
    for (let i = 0; i < cells.length; i++) {
      if (applied[i] || when[i] > limits[who[i]]) continue;
      replaced[i] = blocks.set(cells[i], shown[i]);
      applied[i] = 1;
    }
  }

  // Gives `blocks` the looks that the turtles leave.
  finish(blocks) {
    this.cells.forEach((cell, i) => this.who[i] < this.routes.length && blocks.set(cell, this.shown[i]));
  }
}

