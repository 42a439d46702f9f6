// The camera and the light. The stage is drawn only when something has changed.

// Removes a group's children, and frees what they hold on the graphics card.
function empty(group) {
  group.traverse(({ geometry, material }) => [geometry, material, material?.map].forEach((part) => part?.dispose()));
  group.clear();
}

class Stage {
  constructor(canvas) {
    Object.assign(this, { canvas, scene: new THREE.Scene(), content: new THREE.Group(), sphere: new THREE.Sphere() });
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    Object.assign(this.renderer.shadowMap, { enabled: true, autoUpdate: false, type: THREE.PCFSoftShadowMap });
    this.camera = new THREE.PerspectiveCamera(32);
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { maxPolarAngle: Math.PI / 2, minDistance: 2 });
    this.controls.listenToKeyEvents(canvas);
    this.controls.addEventListener("change", () => this.redraw());
    this.sun = Object.assign(new THREE.DirectionalLight(0xfff3dd, 0.44), { castShadow: true });
    this.sun.shadow.mapSize.set(2048, 2048);
    this.scene.add(this.content, this.sun, this.sun.target, new THREE.HemisphereLight(0xffffff, 0xb0aa9e, 0.78));
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  // Replaces all that is on the stage. The camera stays if `bounds`, which it takes in, are the same.
  load(blocks, bounds) {
    empty(this.content);
    this.blocks = blocks;
    this.content.add(blocks.group);
    this.renderer.shadowMap.needsUpdate = true;
    const sphere = bounds.getBoundingSphere(new THREE.Sphere());
    if (sphere.equals(this.sphere)) return;
    this.sphere = sphere;
    Object.assign(this.camera, { near: Math.max(sphere.radius / 100, 0.1), far: sphere.radius * 40 });
    this.controls.maxDistance = sphere.radius * 20;
    this.aimSun();
    this.resize();
    this.resetView();
  }

  aimSun() {
    const { sun, sphere: { center, radius } } = this;
    sun.position.set(-0.75, 1.15, 0.25).setLength(2 * radius).add(center);
    sun.target.position.copy(center);
    sun.shadow.normalBias = radius / 500;
    const reach = 1.1 * radius;
    Object.assign(sun.shadow.camera, { left: -reach, right: reach, top: reach, bottom: -reach, far: 5 * radius });
    sun.shadow.camera.updateProjectionMatrix();
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    this.renderer.setSize(width, height, false);
    // Looking a little low lifts the structure clear of the controls.
    this.camera.setViewOffset(width, height, 0, 0.08 * height, width, height);
    this.redraw();
  }

  // From behind the turtle's home and to its right.
  resetView() {
    const halfAngle = Math.atan(Math.tan(THREE.MathUtils.degToRad(this.camera.fov / 2)) * Math.min(this.camera.aspect, 1));
    this.camera.position.set(-1, 0.7, 0.85).setLength(this.sphere.radius / Math.sin(halfAngle)).add(this.sphere.center);
    this.controls.target.copy(this.sphere.center);
    this.controls.update();
  }

  centreOn(point) {
    this.camera.position.add(point.clone().sub(this.controls.target));
    this.controls.target.copy(point);
    this.controls.update();
  }

  // The cell under a point of the canvas, given in pixels, or null.
  cellAt(left, top) {
    const ray = new THREE.Raycaster();
    const { clientWidth: width, clientHeight: height } = this.canvas;
    ray.setFromCamera({ x: 2 * left / width - 1, y: 1 - 2 * top / height }, this.camera);
    const [hit] = ray.intersectObjects(this.blocks?.group.children ?? []);
    return hit ? hit.point.addScaledVector(hit.face.normal, -0.01).floor().toArray() : null;
  }

  redraw() {
    if (!this.blocks) return;
    this.canvas.ariaBusy = "true";
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.frame = null;
    this.renderer.shadowMap.needsUpdate ||= this.blocks.stale.size > 0;
    this.blocks.refresh();
    this.renderer.render(this.scene, this.camera);
    this.canvas.ariaBusy = "false";
  }
}

