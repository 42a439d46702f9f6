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
  return Object.assign(mesh, { frustumCulled: false, renderOrder: isFault ? 2 : 1 });
}

function showDifferences(section, stage) {
  for (const checkbox of section.querySelectorAll(".kinds input")) {
    let mesh;
    const update = () => {
      if (checkbox.checked && !mesh) {
        const buttons = section.querySelectorAll(`[data-kind="${checkbox.name}"] button`);
        const colour = getComputedStyle(checkbox).getPropertyValue("--kind").trim();
        mesh = marks([...buttons].map(positionOf), colour, !["predicted", "unseen"].includes(checkbox.name));
        stage.scene.add(mesh);
      }
      if (mesh) mesh.visible = checkbox.checked;
      stage.redraw();
    };
    checkbox.addEventListener("change", update);
    update();
  }

  const outline = new THREE.LineSegments(
    new THREE.EdgesGeometry(new THREE.BoxGeometry(1.3, 1.3, 1.3)),
    new THREE.LineBasicMaterial({ color: 0xffffff, transparent: true, depthTest: false }),
  );
  section.addEventListener("click", ({ target }) => {
    if (!target.matches(".positions button")) return;
    outline.position.set(...positionOf(target)).addScalar(0.5);
    stage.scene.add(outline);
    stage.centreOn(outline.position);
    stage.redraw();
  });
}

