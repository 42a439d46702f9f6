// The cells of the work area, drawn in chunks so that a change redraws little.

const CHUNK = [32, 16, 32];

const BLOCK_MATERIAL = { vertexColors: true, map: blockTexture() };
const OPAQUE = new THREE.MeshLambertMaterial(BLOCK_MATERIAL);
const CLEAR = new THREE.MeshLambertMaterial({ ...BLOCK_MATERIAL, transparent: true, depthWrite: false });

function litMeshes(geometry, isClear) {
  const mesh = new THREE.Mesh(geometry, isClear ? CLEAR : OPAQUE);
  return [Object.assign(mesh, { castShadow: !isClear, receiveShadow: true })];
}

class Blocks {
  // `origin` is the position of the first cell. `meshesOf` turns a chunk's geometry into meshes.
  constructor({ size, origin, looks }, meshesOf = litMeshes) {
    Object.assign(this, { size, origin, looks, meshesOf, topLayer: size[1] - 1, group: new THREE.Group() });
    this.group.position.set(...origin);
    // A border of air spares all checks at the edges.
    this.strides = [(size[1] + 2) * (size[2] + 2), size[2] + 2, 1];
    this.cells = new Uint32Array((size[0] + 2) * this.strides[0]);
    this.solid = new Uint8Array(this.cells.length);
    this.faces = looks.map((look) => facesOf(look, this.strides));
    this.chunks = new Map();
    this.stale = new Set();
  }

  offset(x, y, z) {
    return (x + 1) * this.strides[0] + (y + 1) * this.strides[1] + z + 1;
  }

  lookAt(position) {
    return this.looks[this.cells[this.offset(...position.map((part, axis) => part - this.origin[axis]))]];
  }

  // Gives a cell, counted along z, then y, then x, another look. Returns the one it had.
  set(cell, look) {
    const z = cell % this.size[2];
    const y = Math.floor(cell / this.size[2]) % this.size[1];
    const x = Math.floor(cell / (this.size[2] * this.size[1]));
    const offset = this.offset(x, y, z);
    const old = this.cells[offset];
    this.cells[offset] = look;
    this.solid[offset] = this.looks[look].solid;
    for (let corner = 0; corner < 8; corner++) {
      this.touch(x + (corner & 1 ? 1 : -1), y + (corner & 2 ? 1 : -1), z + (corner & 4 ? 1 : -1));
    }
    return old;
  }

  touch(x, y, z) {
    const [i, j, k] = [x / CHUNK[0] | 0, y / CHUNK[1] | 0, z / CHUNK[2] | 0];
    this.stale.add((i * this.size[1] + j) * this.size[2] + k);
  }

  showUpTo(y) {
    const layer = y - this.origin[1];
    if (layer === this.topLayer) return;
    const [low, high] = [Math.min(layer, this.topLayer), Math.max(layer, this.topLayer)];
    this.topLayer = layer;
    for (const key of this.chunks.keys()) {
      const bottom = this.cornerOf(key)[1];
      if (bottom <= high && bottom + CHUNK[1] > low) this.stale.add(key);
    }
  }

  cornerOf(key) {
    const [, height, length] = this.size;
    const place = [Math.floor(key / (height * length)), Math.floor(key / length) % height, key % length];
    return place.map((index, axis) => index * CHUNK[axis]);
  }

  refresh() {
    for (const key of this.stale) {
      for (const mesh of this.chunks.get(key) ?? []) {
        this.group.remove(mesh);
        mesh.geometry.dispose();
      }
      this.chunks.set(key, this.meshes(this.cornerOf(key)));
    }
    this.stale.clear();
  }

  meshes(low) {
    const meshers = [new Mesher(), new Mesher()];
    const high = low.map((start, axis) => Math.min(start + CHUNK[axis], this.size[axis]));
    for (let x = low[0]; x < high[0]; x++) {
      for (let y = low[1]; y < high[1] && y <= this.topLayer; y++) {
        for (let z = low[2]; z < high[2]; z++) {
          const number = this.cells[this.offset(x, y, z)];
          if (!number) continue;
          const isClear = this.looks[number].side[3] < 255;
          this.addCell(meshers[Number(isClear)], x, y, z);
        }
      }
    }
    const meshes = meshers.flatMap((mesher, isClear) => (
      mesher.indices.length ? this.meshesOf(mesher.geometry(), Boolean(isClear)) : []
    ));
    meshes.forEach((mesh) => this.group.add(mesh));
    return meshes;
  }

  addCell(mesher, x, y, z) {
    const offset = this.offset(x, y, z);
    const look = this.looks[this.cells[offset]];
    for (const face of this.faces[this.cells[offset]]) {
      const next = this.looks[this.cells[offset + face.step]];
      const isCut = y === this.topLayer && face.normal[1] > 0;
      // Water beside water, or glass beside glass, has no face between.
      const merges = look.side[3] < 255 && next.side[3] === look.side[3];
      if (isCut) mesher.add(face, x, y, z, () => 0);
      else if (!face.step || !(next.solid || merges)) {
        mesher.add(face, x, y, z, (step) => this.solid[offset + step]);
      }
    }
  }
}

