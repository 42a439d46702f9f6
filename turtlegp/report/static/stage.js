// The camera, the light and the ground. It draws only when something has changed.

class Stage {
  // `bounds` is the box that the camera should take in.
  constructor(canvas, blocks, bounds) {
    Object.assign(this, { canvas, blocks, scene: new THREE.Scene() });
    this.sphere = bounds.getBoundingSphere(new THREE.Sphere());
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    Object.assign(this.renderer.shadowMap, { enabled: true, autoUpdate: false, type: THREE.PCFSoftShadowMap });
    const reach = this.sphere.radius;
    this.camera = new THREE.PerspectiveCamera(32, 1, Math.max(reach / 100, 0.1), reach * 40);
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { maxPolarAngle: Math.PI / 2, minDistance: 2, maxDistance: reach * 20 });
    this.controls.listenToKeyEvents(canvas);
    this.controls.addEventListener("change", () => this.redraw());
    this.scene.add(blocks.group, new THREE.HemisphereLight(0xffffff, 0xb0aa9e, 0.78));
    this.addSun();
    this.resize();
    this.resetView();
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  addSun() {
    const { center, radius } = this.sphere;
    const sun = new THREE.DirectionalLight(0xfff3dd, 0.44);
    sun.position.set(-0.75, 1.15, 0.25).setLength(2 * radius).add(center);
    sun.target.position.copy(center);
    sun.castShadow = true;
    sun.shadow.mapSize.set(2048, 2048);
    sun.shadow.normalBias = radius / 500;
    const reach = 1.1 * radius;
    Object.assign(sun.shadow.camera, { left: -reach, right: reach, top: reach, bottom: -reach, far: 5 * radius });
    this.scene.add(sun, sun.target);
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
    const [hit] = ray.intersectObjects(this.blocks.group.children);
    return hit ? hit.point.addScaledVector(hit.face.normal, -0.01).floor().toArray() : null;
  }

  redraw() {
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

