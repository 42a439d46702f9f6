// The listed differences as coloured cells that show through walls.

const MANY_MARKS = 200;

function positionOf(button) {
  return button.textContent.split(",").map(Number);
}

// Faults are drawn strongly and on top; what was expected or never seen, faintly.
function marks(positions, colour, isFault) {
  const opacity = isFault && positions.length <= MANY_MARKS ? 0.8 : 0.3;
  const material = new THREE.MeshBasicMaterial({ color: colour, opacity, transparent: true, depthTest: false });
  const mesh = new THREE.InstancedMesh(new THREE.BoxGeometry(1, 1, 1), material, positions.length);
  const matrix = new THREE.Matrix4();
  positions.forEach(([x, y, z], i) => mesh.setMatrixAt(i, matrix.makeTranslation(x + 0.5, y + 0.5, z + 0.5)));
  return Object.assign(mesh, { frustumCulled: false, renderOrder: isFault ? 4 : 3 });
}

class Markers {
  constructor(stage) {
    Object.assign(this, { stage, group: new THREE.Group() });
    this.outline = new THREE.LineSegments(
      new THREE.EdgesGeometry(new THREE.BoxGeometry(1.3, 1.3, 1.3)),
      new THREE.LineBasicMaterial({ color: 0xffffff, transparent: true, depthTest: false }),
    );
    stage.scene.add(this.group);
    document.addEventListener("change", ({ target }) => target.matches(".kinds input") && this.update());
    document.addEventListener("click", ({ target }) => target.matches(".positions button") && this.pick(target));
  }

  // Marks the kinds that are ticked in the lists that are on show.
  update() {
    this.stage.scene.remove(this.outline);
    empty(this.group);
    for (const checkbox of document.querySelectorAll(".kinds input:checked")) {
      if (!checkbox.offsetParent) continue;
      const buttons = checkbox.closest(".differences").querySelectorAll(`[data-kind="${checkbox.name}"] button`);
      const colour = getComputedStyle(checkbox).getPropertyValue("--kind").trim();
      const isFault = !["predicted", "unseen"].includes(checkbox.name);
      this.group.add(marks([...buttons].map(positionOf), colour, isFault));
    }
    this.stage.redraw();
  }

  pick(button) {
    this.outline.position.set(...positionOf(button)).addScalar(0.5);
    this.stage.scene.add(this.outline);
    this.stage.centreOn(this.outline.position);
    this.stage.redraw();
  }
}

