// A build's page. The server writes the side panel; this keeps it, the banner and the 3D view current.

const IDLE_POLL_MILLISECONDS = 2000;
const WORDY_CHARACTERS = 100;
const STEPS = [...byId("steps").children].map(({ hash }) => hash.slice(1));

const viewer = Viewer.start();
const panel = byId("panel");
const title = document.title;
const shown = { panel: panel.dataset.revision, scene: null, activity: null };
let queue = Promise.resolve();
let timer;

// Requests go one after another, so that an old answer never replaces a newer one.
function inTurn(action) {
  queue = queue.then(action).catch((error) => showError(error.message));
}

function showStep(step, takeFocus) {
  document.body.dataset.step = step;
  history.replaceState(null, "", `#${step}`);
  for (const link of byId("steps").children) link.ariaCurrent = link.hash === `#${step}` ? "step" : null;
  panel.scrollTop = 0;
  if (takeFocus) byId(`${step}-title`).focus({ preventScroll: true });
  viewer?.markers.update();
}

function showActivity(activity) {
  byId("banner").hidden = !activity;
  byId("follow-label").hidden = !activity?.turtles;
  document.title = activity ? `${activity.headline} · ${title}` : title;
  if (!activity) return;
  if (!shown.activity) byId("follow").checked = true;
  byId("banner").classList.toggle("waiting", activity.needs_player);
  byId("banner").classList.toggle("wordy", activity.headline.length > WORDY_CHARACTERS);
  if (byId("headline").textContent !== activity.headline) byId("headline").textContent = activity.headline;
  byId("detail").textContent = activity.detail;
  byId("share").hidden = activity.needs_player && activity.share === null;
  if (activity.share === null) byId("share").removeAttribute("value");
  else byId("share").value = activity.share;
}

// With `leadsOn`, progress in the build takes the player on to the next step.
async function showPanel(leadsOn) {
  const fresh = document.createElement("template");
  fresh.innerHTML = await (await request("panel")).text();
  const [focused, stepBefore] = [document.activeElement, byId("suggested-step").value];
  morphChildren(panel, fresh.content);
  const step = byId("suggested-step").value;
  const isFurther = STEPS.indexOf(step) > STEPS.indexOf(stepBefore);
  if (leadsOn && isFurther) showStep(step, panel.contains(focused) || !focused.isConnected);
  else if (!focused.isConnected) byId(`${document.body.dataset.step}-title`).focus({ preventScroll: true });
  viewer?.markers.update();
}

async function refresh(leadsOn = true) {
  clearTimeout(timer);
  try {
    const state = await (await request("state")).json();
    if (byId("error").textContent.includes(NO_ANSWER)) showError("");
    if (state.panel !== shown.panel) await showPanel(leadsOn);
    showActivity(state.activity);
    const isNewScene = state.scene !== shown.scene;
    if (viewer && isNewScene) await viewer.show(await (await request("scene")).json());
    const turtles = state.activity?.turtles;
    const hasMoved = isNewScene || JSON.stringify(turtles) !== JSON.stringify(shown.activity?.turtles);
    if (turtles && hasMoved) viewer?.playback.follow(turtles);
    if (!turtles && hasMoved && byId("follow").checked) viewer?.playback.showEnd();
    Object.assign(shown, state);
  } finally {
    timer = setTimeout(inTurn, shown.activity ? POLL_MILLISECONDS : IDLE_POLL_MILLISECONDS, refresh);
  }
}

function send(address, fields, onAnswer) {
  inTurn(async () => {
    panel.ariaBusy = "true";
    try {
      onAnswer(await post(address, new URLSearchParams(fields)));
      await refresh(address !== "design");
    } finally {
      panel.ariaBusy = "false";
    }
  });
}

// A control with `data-post` is sent by itself, with its other `data-` values, as soon as it changes.
document.addEventListener("change", ({ target }) => {
  const { post: address, ...others } = target.dataset;
  if (!address) return;
  const value = target.type === "checkbox" ? target.checked : target.value;
  send(address, { ...others, [target.name]: value }, (accepted) => {
    if (accepted) return;
    if (target.options) target.value = target.querySelector("[selected]").value;
    else Object.assign(target, { value: target.defaultValue, checked: target.defaultChecked });
  });
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const { target: form, submitter } = event;
  send(form.getAttribute("action"), new FormData(form, submitter), (accepted) => (
    accepted && form.hasAttribute("data-clears") && form.reset()
  ));
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  event.preventDefault();
  showStep(link.hash.slice(1), true);
});

byId("follow").addEventListener("change", () => viewer.playback.follow(shown.activity?.turtles ?? []));
connectCopyButtons();
showStep(STEPS.find((step) => location.hash === `#${step}`) ?? byId("suggested-step").value, false);
inTurn(refresh);
