// The list, the details, and the pointer. Users' text reaches the page only through textContent.
const PAGE_LENGTH = 100;
const byId = (id) => document.getElementById(id);
let shown = [];
let listed = []; // those shown, or those of one circle
let chosen = null;
let viewBeforeChoice = null;
let isRedrawDue = false;

function redraw() {
  if (isRedrawDue) return;
  isRedrawDue = true;
  requestAnimationFrame(() => {
    isRedrawDue = false;
    byId("legend").textContent = draw(shown, chosen);
  });
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children); // a string becomes a text node
  return made;
}

function stopItem([kind, time, text], n) {
  const number = element("span", n + 1);
  number.className = "number";
  number.style.background = STOP_COLOURS[kind];
  return element("li", number, element("time", time), element("span", text));
}

function choose(trip) {
  if (trip && !chosen) viewBeforeChoice = { ...view };
  if (!trip && chosen) Object.assign(view, viewBeforeChoice);
  chosen = trip;
  byId("overview").hidden = Boolean(trip);
  byId("details").hidden = !trip;
  if (trip) {
    byId("title").textContent = trip.title;
    byId("summary").textContent = trip.summary;
    byId("stops").replaceChildren(...trip.stops.map(stopItem));
    const row = (cells) => element("tr", ...cells.map((cell) => element("td", cell)));
    byId("costs").hidden = !trip.costs;
    byId("costs").tBodies[0].replaceChildren(...(trip.costs ?? []).map(row));
    document.querySelector("aside").scrollTop = 0;
    fit([...trip.line, ...trip.places]);
  }
  redraw();
}

function listMore() {
  const list = byId("list");
  for (const trip of listed.slice(list.children.length, list.children.length + PAGE_LENGTH)) {
    const [, departure] = trip.stops[0];
    const button = element("button", trip.title, element("small", `${departure} · ${trip.summary}`));
    button.onclick = () => choose(trip);
    list.append(button);
  }
  const rest = listed.length - list.children.length;
  byId("more").hidden = rest === 0;
  byId("more").textContent = `Show more (${rest.toLocaleString("en")} left)`;
}

function list(some) {
  listed = some;
  byId("list").replaceChildren();
  listMore();
}

function filter() {
  const wanted = byId("search").value.trim().toLowerCase();
  const kind = byId("kind").value;
  const hour = byId("hour").value;
  const ids = (trip) => trip.ids.map((id) => id.toLowerCase());
  if (wanted) {
    // A search looks among everyone, and puts the very id first.
    shown = trips.filter((trip) => ids(trip).some((id) => id.includes(wanted)));
    shown.sort((a, b) => ids(b).includes(wanted) - ids(a).includes(wanted));
  } else {
    const isOfKind = (trip) => (trip.reason ? [trip.reason, "unmatched"] : ["rides"]).includes(kind);
    shown = trips.filter((trip) => isOfKind(trip) && (!hour || hour === String(hourOf(trip))));
  }
  showAll();
}

function showAll() {
  choose(null);
  list(shown);
  const isMany = shown.length > MOST_LINES;
  fit(shown.flatMap((trip) => (isMany ? trip.places : trip.line)), isMany ? 0.002 : 0);
}

function hourOf(trip) {
  return Math.floor(trip.minute / 60);
}

function clickAt(x, y) {
  const cluster = drawn.clusters.find(({ place, radius }) => {
    const [centreX, centreY] = toScreen(place);
    return Math.hypot(centreX - x, centreY - y) <= radius + 5;
  });
  if (cluster?.trips.length === 1) return choose(cluster.trips[0]);
  if (cluster) {
    [view.x, view.y] = cluster.place;
    zoom(3);
    list(cluster.trips); // trips from one spot never come apart, so the list tells them apart
    return redraw();
  }
  const distances = drawn.lines.map((trip) => pixelsFrom(trip, x, y));
  const nearest = Math.min(...distances);
  if (nearest < 12) choose(drawn.lines[distances.indexOf(nearest)]);
}

const pointers = new Map(); // each finger's last position
let draggedPixels = 0;
canvas.onpointerdown = (event) => {
  if (!pointers.size) draggedPixels = 0;
  pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointerup = canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
  if (!pointers.has(pointerId)) return;
  const [lastX, lastY] = pointers.get(pointerId);
  const [, other] = [...pointers].find(([id]) => id !== pointerId) ?? [];
  if (other) {
    const spread = (px, py) => Math.max(1, Math.hypot(px - other[0], py - other[1]));
    zoom(spread(x, y) / spread(lastX, lastY), ...other);
  } else {
    view.x -= (x - lastX) / view.scale;
    view.y -= (y - lastY) / view.scale;
  }
  draggedPixels += Math.hypot(x - lastX, y - lastY);
  pointers.set(pointerId, [x, y]);
  redraw();
};
canvas.onclick = (event) => {
  if (draggedPixels < 5) clickAt(event.offsetX, event.offsetY);
};
canvas.onwheel = (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 400), event.offsetX, event.offsetY);
  redraw();
};
for (const [id, factor] of [["closer", 2], ["farther", 0.5]]) {
  byId(id).onclick = () => {
    zoom(factor);
    redraw();
  };
}
byId("unmatched").onclick = () => {
  byId("kind").value = "unmatched";
  byId("search").value = "";
  filter();
};
byId("whole").onclick = showAll;
byId("back").onclick = () => choose(null);
byId("more").onclick = listMore;
byId("search").oninput = byId("kind").onchange = byId("hour").onchange = filter;
byId("search").onkeydown = (event) => {
  if (event.key === "Enter" && listed.length) choose(listed[0]);
};
document.onkeydown = (event) => {
  if (event.key === "Escape") choose(null);
};
window.onresize = redraw;

if (!rides.length) byId("kind").value = "unmatched";
filter();
