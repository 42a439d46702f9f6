// Making a part of the page equal to a fresh copy, in place, so that the focus, the scrolling, open
// sections and half-typed text survive an update.

function morph(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
    // Once the user has touched a control, it no longer follows its attributes by itself.
    if (name === "checked" || name === "value") old[name] = fresh[name];
  }
  morphChildren(old, fresh);
}

function morphChildren(old, fresh) {
  const freshIds = new Set([...fresh.children].map(({ id }) => id));
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    let match = next;
    if (child.id) while (match && match.id !== child.id) match = match.nextSibling;
    while (!child.id && match?.id && !freshIds.has(match.id)) match = match.nextSibling;
    if (match?.nodeName !== child.nodeName || match.id !== child.id) {
      old.insertBefore(child, next);
      continue;
    }
    next = removeUpTo(next, match).nextSibling;
    morph(match, child);
  }
  removeUpTo(next, null);
}

function removeUpTo(first, end) {
  for (let node = first; node !== end;) {
    const following = node.nextSibling;
    node.remove();
    node = following;
  }
  return end;
}

