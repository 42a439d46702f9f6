// Talking to the app's server.

const NO_ANSWER = "turtlegp does not answer. Start the app again, and this page goes on.";

function showError(text) {
  const box = document.getElementById("error");
  box.hidden = !text;
  box.firstElementChild.textContent = text;
}

// Throws an error whose message is fit to show.
async function request(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error(NO_ANSWER);
  });
  if (response.ok) return response;
  const isPlain = response.headers.get("Content-Type")?.startsWith("text/plain");
  throw new Error(isPlain ? await response.text() : `That did not work (${response.statusText}).`);
}

// Sends a form, and goes where the answer says. Returns whether the form was accepted.
async function post(address, body) {
  showError("");
  try {
    const answer = await (await request(address, { method: "POST", body })).json();
    if (answer.location) location.assign(answer.location);
    return true;
  } catch (error) {
    showError(error.message);
    return false;
  }
}

document.querySelector("#error button").addEventListener("click", () => showError(""));

