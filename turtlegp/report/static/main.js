// Putting the page together.

// The box round every cell that ever holds a block, and round the turtle's home and chest.
function boundsOf(timeline, [, height, length]) {
  const bounds = new THREE.Box3(new THREE.Vector3(-1, 0, 0), new THREE.Vector3(3, 1, 3));
  const far = new THREE.Vector3();
  for (const cell of timeline.cells) {
    far.set(cell / (height * length), cell / length % height, cell % length).floor().addScalar(1);
    bounds.expandByPoint(far);
  }
  return bounds;
}

async function showScene(scene) {
  const timeline = await Timeline.load(scene);
  const blocks = new Blocks(scene.size, scene.looks);
  const bounds = boundsOf(timeline, scene.size);
  const stage = new Stage(byId("view"), blocks, bounds.clone().expandByScalar(1));
  stage.scene.add(ground(scene.size));
  byId("reset").addEventListener("click", () => stage.resetView());
  connectLayers(stage, bounds.max.y - 1);
  connectTip(stage);
  if (byId("differences")) showDifferences(byId("differences"), stage);
  if (!byId("play")) return timeline.seek(0, blocks);
  const player = new Player(timeline, stage, scene.ticks);
  player.seek(scene.live ? 0 : timeline.length);
  if (scene.live) player.follow(scene.live);
}

if (byId("copy")) connectCopy(byId("copy"), byId("lua"));
showScene(JSON.parse(byId("scene").textContent)).then(
  () => byId("notice").remove(),
  (error) => {
    byId("controls").hidden = true;
    byId("notice").textContent =
      `This browser cannot show the 3D view (${error.message}). Try another, or turtlegp view --png.`;
  },
);
