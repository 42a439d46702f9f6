// A faint outline of the finished build, shown while it is unfinished.

class Ghost {
  constructor(scene, timeline) {
    Object.assign(this, { scene, timeline, group: new THREE.Group(), layer: Infinity });
  }

  // It is meshed only when first needed, as a large build takes seconds.
  show(visible) {
    this.group.visible = visible;
    if (!visible) return;
    if (!this.blocks) {
      this.blocks = new Blocks(this.scene, ghostMeshes);
      this.timeline.finish(this.blocks);
      this.group.add(this.blocks.group);
    }
    this.blocks.showUpTo(this.layer);
    this.blocks.refresh();
  }

  showUpTo(layer) {
    this.layer = layer;
    this.show(this.group.visible);
  }
}

// The first pass finds the nearest surface and the second tints only that, so that inner walls do
// not thicken the outline. Both lie just behind a real block in the same cell.
const GHOST_PASSES = [{ colorWrite: false }, { opacity: 0.26 }].map((options) => new THREE.MeshLambertMaterial({
  ...BLOCK_MATERIAL,
  emissive: 0x28343f,
  transparent: true,
  polygonOffset: true,
  polygonOffsetFactor: 2,
  polygonOffsetUnits: 2,
  ...options,
}));

function ghostMeshes(geometry) {
  return GHOST_PASSES.map((material, pass) => (
    Object.assign(new THREE.Mesh(geometry, material), { renderOrder: 1 + pass })
  ));
}

