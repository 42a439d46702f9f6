// Turning the cells of one chunk into triangles, leaving out the faces that are covered.

// How bright a corner is with none to three solid blocks round it.
const CORNER_LIGHT = [1, 0.8, 0.68, 0.58];

// The six faces of each of a look's boxes. `strides` are the steps between cells along each axis.
function facesOf(look, strides) {
  return look.boxes.flatMap((box) => [0, 1, 2, 3, 4, 5].map((side) => {
    const axis = side % 3;
    const outwards = side < 3 ? -1 : 1;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(([highU, highV]) => {
      const point = [];
      point[axis] = box[side] / 16;
      point[u] = box[u + 3 * highU] / 16;
      point[v] = box[v + 3 * highV] / 16;
      // Only a corner on the cell's border has a neighbour to darken it.
      const towards = (along) => Math.trunc(2 * point[along] - 1) * strides[along];
      return { point, uv: [point[u], point[v]], stepU: towards(u), stepV: towards(v) };
    });
    return {
      corners: outwards > 0 ? corners : corners.reverse(),
      normal: [0, 1, 2].map((each) => (each === axis ? outwards : 0)),
      // To the cell in front of the face: its own, if the face lies inside it.
      step: box[side] === (outwards > 0 ? 16 : 0) ? outwards * strides[axis] : 0,
      colour: axis === 1 ? look.top : look.side,
    };
  }));
}

class Mesher {
  constructor() {
    this.arrays = { position: [], normal: [], uv: [], color: [] };
    this.indices = [];
  }

  // `isSolid(step)` tells about the cell that many steps from the face's own.
  add(face, x, y, z, isSolid) {
    const { position, normal, uv, color } = this.arrays;
    const first = position.length / 3;
    const [red, green, blue, opacity] = face.colour;
    const grain = 1 - 0.012 * (((x * 73856093) ^ (y * 19349663) ^ (z * 83492791)) >>> 9 & 3);
    for (const { point, uv: [u, v], stepU, stepV } of face.corners) {
      const front = face.step;
      const neighbours = isSolid(front + stepU) + isSolid(front + stepV) + isSolid(front + stepU + stepV);
      const light = grain * CORNER_LIGHT[neighbours];
      position.push(x + point[0], y + point[1], z + point[2]);
      normal.push(face.normal[0], face.normal[1], face.normal[2]);
      uv.push(u, v);
      color.push(red * light, green * light, blue * light, opacity);
    }
    this.indices.push(first, first + 1, first + 2, first, first + 2, first + 3);
  }

  geometry() {
    const { position, normal, uv, color } = this.arrays;
    return new THREE.BufferGeometry()
      .setIndex(this.indices)
      .setAttribute("position", new THREE.Float32BufferAttribute(position, 3))
      .setAttribute("normal", new THREE.Float32BufferAttribute(normal, 3))
      .setAttribute("uv", new THREE.Float32BufferAttribute(uv, 2))
      .setAttribute("color", new THREE.Uint8BufferAttribute(color, 4, true));
  }
}

// A faint grain with a darker rim, which tells one block from the next.
function blockTexture() {
  const side = 16;
  const pixels = new Uint8Array(4 * side * side).fill(255);
  for (let i = 0; i < side * side; i++) {
    const [u, v] = [i % side, Math.floor(i / side)];
    const grain = Math.abs(Math.sin((u >> 1) * 12.9 + (v >> 1) * 78.2) * 437.5) % 1;
    pixels.fill(255 - 13 * grain - (u && v ? 0 : 20), 4 * i, 4 * i + 3);
  }
  const texture = new THREE.DataTexture(pixels, side, side);
  return Object.assign(texture, {
    generateMipmaps: true,
    minFilter: THREE.LinearMipmapLinearFilter,
    wrapS: THREE.RepeatWrapping,
    wrapT: THREE.RepeatWrapping,
  });
}

