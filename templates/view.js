// The 3D view of the index, on a canvas. ec8post/report/html/view.py describes its data.
addEventListener("DOMContentLoaded", () => {
  "use strict";
  const view = document.getElementById("view");
  const canvas = view.querySelector("canvas");
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const data = JSON.parse(document.getElementById("view-data").textContent);
  const [colourBy, storeyShown] = view.querySelectorAll("select");
  const [hint, key] = [view.querySelector(".hint"), view.querySelector(".key")];
  const count = data.names.length;

  const WORDS = ["does not apply", "pass", "exempt", "to detail", "not checked", "fail"];
  const [ABSENT, PASS, EXEMPT, TO_DETAIL, NOT_CHECKED, FAIL] = WORDS.keys();
  // Each style is drawn over those before it, so that nothing hides a failure.
  const OTHER = { label: "does not apply", colour: "#cfd5db", width: 0.6 };
  const PASSING = { label: "pass or to detail", colour: "#23714a", width: 1 };
  const BANDS = [
    { label: "up to 0.50", most: 0.5, colour: "#9cc7b8", width: 1 },
    { label: "to 0.70", most: 0.7, colour: "#4aa397", width: 1.15 },
    { label: "to 0.90", most: 0.9, colour: "#1f7391", width: 1.4 },
    { label: "to 1.00", most: Infinity, colour: "#14285e", width: 1.8 },
  ];
  const OPEN = {
    [TO_DETAIL]: { label: "to detail", colour: "#7d8ea3", width: 1, dash: [5, 2] },
    [EXEMPT]: { label: "exempt", colour: "#c98a12", width: 1.4, dash: [8, 3] },
    [NOT_CHECKED]: { label: "not checked", colour: "#6542a6", width: 1.8, dash: [2, 3] },
    [FAIL]: { label: "fail", colour: "#b9231c", width: 2.4 },
  };
  const STYLES = [OTHER, PASSING, ...BANDS, OPEN[TO_DETAIL], OPEN[EXEMPT], OPEN[NOT_CHECKED], OPEN[FAIL]];

  const camera = {};
  const screen = new Float32Array(4 * count); // Both ends of each element, in pixels.
  let results, check, shown, drawn, box, project, panels, waiting, pointed = -1;

  function unpack(text, first = 0) {
    const bytes = atob(text);
    const all = new Uint16Array(count);
    for (let k = 0; k < bytes.length; k += 2) all[first + k / 2] = bytes.charCodeAt(k) | (bytes.charCodeAt(k + 1) << 8);
    return all;
  }
  const statusAt = (element) => results[element] >> 13;
  const usedAt = (element) => ((results[element] & 8191) - 1) / 100;
  const isJoint = (element) => element >= data.firstJoint;

  function styleOf(element) {
    const status = statusAt(element);
    if (status === ABSENT) return OTHER;
    if (status !== PASS) return OPEN[status];
    return colourBy.value === "status" ? PASSING : BANDS.find((band) => usedAt(element) <= band.most);
  }

  function describe(element) {
    const [status, used] = [statusAt(element), usedAt(element)];
    let figure = used < 0 ? "" : `, ${used.toFixed(2)}`;
    if (used > 81) figure = ", over 80";
    if (status === FAIL && used === 1) figure = ", just over 1";
    if (status === EXEMPT && !check) figure = "";
    return `${data.kinds[element]} ${data.names[element]}: ${WORDS[status]}${figure}`;
  }

  // The corners of a wall, or else both ends.
  function pointsOf(element) {
    const [x1, y1, z1, x2, y2, z2] = data.ends.slice(6 * element, 6 * element + 6);
    if (!data.reach[element]) return [[x1, y1, z1], [x2, y2, z2]];
    const [x, y] = data.reach[element];
    return [[x1 - x, y1 - y, z1], [x1 + x, y1 + y, z1], [x2 + x, y2 + y, z2], [x2 - x, y2 - y, z2]];
  }

  function choose() {
    check = data.checks.find((one) => one.id === colourBy.value);
    results = check ? unpack(check.results, check.first) : unpack(data.worst);
    shown = STYLES.map(() => []);
    box = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]];
    for (let element = 0; element < count; element++) {
      if (storeyShown.value && data.storeys[element] !== Number(storeyShown.value)) continue;
      const style = styleOf(element);
      if (isJoint(element) && style === OTHER) continue;
      shown[STYLES.indexOf(style)].push(element);
      for (const point of pointsOf(element)) {
        point.forEach((value, k) => ([box[0][k], box[1][k]] = [Math.min(box[0][k], value), Math.max(box[1][k], value)]));
      }
    }
    drawn = shown.flat();
    key.replaceChildren(...STYLES.flatMap((style, k) => (shown[k].length ? [keyEntry(style, shown[k].length)] : [])));
    point(-1);
    redraw();
  }

  function keyEntry(style, elements) {
    const entry = document.createElement("span");
    entry.textContent = `${style.label} (${elements})`;
    entry.style.setProperty("--mark", `${1 + Math.round(1.4 * style.width)}px ${style.dash ? "dashed" : "solid"} ${style.colour}`);
    return entry;
  }

  function axes({ turn, tilt }) {
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return [[cos, sin, 0], [sin * Math.sin(tilt), -cos * Math.sin(tilt), -Math.cos(tilt)]];
  }

  // The scale is that of the first view, so that the building keeps its size while it turns.
  function projection(width, height) {
    const size = box[1].map((high, k) => high - box[0][k]);
    const [across, upwards] = axes(data).map((axis) => axis.reduce((sum, part, k) => sum + Math.abs(part) * size[k], 1));
    const scale = camera.zoom * Math.min((width - 40) / across, (height - 30) / upwards, 0.06);
    const [x0, y0, z0] = box[0].map((low, k) => low + size[k] / 2);
    const [[rightX, rightY], [downX, downY, downZ]] = axes(camera);
    return (x, y, z) => [
      width / 2 + camera.x + scale * (rightX * (x - x0) + rightY * (y - y0)),
      height / 2 + camera.y + scale * (downX * (x - x0) + downY * (y - y0) + downZ * (z - z0)),
    ];
  }

  function redraw() {
    waiting ??= requestAnimationFrame(draw);
  }

  function draw() {
    waiting = undefined;
    const [width, height, density] = [canvas.clientWidth, canvas.clientHeight, Math.min(devicePixelRatio, 2)];
    if (!width) return;
    const pixels = [Math.round(width * density), Math.round(height * density)];
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, width, height);
    project = projection(width, height);
    panels = new Map();
    const { ends, arms } = data;
    for (const element of drawn) {
      const at = 6 * element;
      screen.set(project(ends[at], ends[at + 1], ends[at + 2]), 4 * element);
      screen.set(project(ends[at + 3], ends[at + 4], ends[at + 5]), 4 * element + 2);
      if (data.reach[element]) panels.set(element, outline(pointsOf(element).map((corner) => project(...corner))));
    }
    // A browser draws a line of up to one pixel many times faster than a wider one.
    const isCrowded = drawn.length > 1500 * camera.zoom;
    const weight = isCrowded ? 1 / density : 1.7;
    pen.strokeStyle = OTHER.colour;
    pen.lineWidth = 1;
    for (let at = 0; at < arms.length && !storeyShown.value; at += 6) {
      pen.stroke(outline([project(...arms.slice(at, at + 3)), project(...arms.slice(at + 3, at + 6))]));
    }
    STYLES.forEach((style, k) => {
      const isMany = isCrowded && shown[k].length > 500;
      pen.strokeStyle = pen.fillStyle = style.colour;
      pen.lineWidth = weight * (isMany ? Math.min(style.width, 1) : style.width);
      pen.setLineDash(isMany ? [] : (style.dash ?? []));
      for (const element of shown[k]) {
        // Paler lines at the back show the depth. Other colours must match the key.
        pen.globalAlpha = style === PASSING ? 1 - 0.65 * depthOf(element) : 1;
        paint(element, (isCrowded ? 1 : 2.2) * style.width);
      }
    });
    pen.globalAlpha = 1;
    pen.setLineDash([]);
    drawAxes(height);
    if (pointed >= 0) {
      pen.strokeStyle = pen.fillStyle = "#1b232c";
      pen.lineWidth = 4;
      paint(pointed, 6);
    }
  }

  // From 0 at the front of the plan to 1 at the back.
  function depthOf(element) {
    const [awayX, awayY] = [-Math.sin(camera.turn), Math.cos(camera.turn)];
    const [[x0, y0], [x1, y1]] = box;
    const { ends } = data;
    const [x, y] = [ends[6 * element] + ends[6 * element + 3], ends[6 * element + 1] + ends[6 * element + 4]];
    const deep = Math.abs(awayX) * (x1 - x0) + Math.abs(awayY) * (y1 - y0);
    return deep < 500 ? 0 : 0.5 + (awayX * (x - x0 - x1) + awayY * (y - y0 - y1)) / (2 * deep);
  }

  function outline(points) {
    const path = new Path2D();
    for (const [x, y] of points) path.lineTo(x, y);
    path.closePath();
    return path;
  }

  function paint(element, radius) {
    const [x, y] = [screen[4 * element], screen[4 * element + 1]];
    if (isJoint(element)) return pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    if (panels.has(element)) {
      pen.globalAlpha = 0.25;
      pen.fill(panels.get(element));
      pen.globalAlpha = 1;
      return pen.stroke(panels.get(element));
    }
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(screen[4 * element + 2], screen[4 * element + 3]);
    pen.stroke();
  }

  function drawAxes(height) {
    const [right, down] = axes(camera);
    Object.assign(pen, { strokeStyle: "#5b6673", fillStyle: "#5b6673", lineWidth: 1, textAlign: "center" });
    pen.font = "italic 13px serif";
    [..."xyz"].forEach((name, k) => {
      if (Math.hypot(right[k], down[k]) < 0.1) return;
      pen.stroke(outline([[44, height - 44], [44 + 28 * right[k], height - 44 + 28 * down[k]]]));
      pen.fillText(name, 44 + 36 * right[k], height - 40 + 36 * down[k]);
    });
  }

  // The nearest joint or line within a few pixels, or else the wall under the pointer.
  function elementAt(x, y) {
    let [found, least] = [-1, 7];
    const density = canvas.width / canvas.clientWidth;
    for (const element of drawn) {
      let gap;
      if (panels.has(element)) {
        gap = pen.isPointInPath(panels.get(element), x * density, y * density) ? 4 : Infinity;
      } else {
        const [x1, y1] = [screen[4 * element] - x, screen[4 * element + 1] - y];
        const [dx, dy] = [screen[4 * element + 2] - x - x1, screen[4 * element + 3] - y - y1];
        const along = Math.max(0, Math.min(1, -(x1 * dx + y1 * dy) / (dx * dx + dy * dy || 1)));
        gap = Math.hypot(x1 + along * dx, y1 + along * dy) - (isJoint(element) ? 4 : 0);
      }
      // Of two that coincide, the one that is drawn on top.
      if (gap <= least + 0.01) [found, least] = [element, gap];
    }
    return found;
  }

  function point(element, x = 0, y = 0) {
    if (element !== pointed) redraw();
    pointed = element;
    hint.hidden = element < 0;
    canvas.style.cursor = data.pages[element] ? "pointer" : "";
    if (element < 0) return;
    hint.textContent = describe(element);
    hint.style.translate = `${Math.max(0, Math.min(x + 14, canvas.clientWidth - hint.offsetWidth))}px ${y + 16}px`;
  }

  function open(element, inNewTab) {
    if (!data.pages[element]) return;
    const hasWorking = check && ![ABSENT, NOT_CHECKED].includes(statusAt(element));
    const address = data.pages[element] + (hasWorking ? `${data.single ? "-" : "#"}${check.id}` : "");
    if (inNewTab) window.open(address);
    else location.href = address;
  }

  function turnBy(across, down) {
    camera.turn -= across / 150;
    camera.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.tilt + down / 150));
    redraw();
  }

  // About a point that is given from the middle of the canvas.
  function zoomBy(factor, x = 0, y = 0) {
    const zoom = Math.max(0.4, Math.min(60, camera.zoom * factor));
    const change = zoom / camera.zoom;
    Object.assign(camera, { zoom, x: x + (camera.x - x) * change, y: y + (camera.y - y) * change });
    redraw();
  }

  function reset() {
    Object.assign(camera, { turn: data.turn, tilt: data.tilt, zoom: 1, x: 0, y: 0 });
    redraw();
  }

  let drag;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    drag = { x: event.offsetX, y: event.offsetY, moved: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", ({ offsetX: x, offsetY: y, shiftKey }) => {
    if (!drag) return panels && point(elementAt(x, y), x, y);
    const [across, down] = [x - drag.x, y - drag.y];
    if (!drag.moved && Math.hypot(across, down) < 4) return;
    drag = { x, y, moved: true };
    point(-1);
    if (!shiftKey) return turnBy(across, down);
    camera.x += across;
    camera.y += down;
    redraw();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (drag && !drag.moved) open(elementAt(event.offsetX, event.offsetY), event.ctrlKey || event.metaKey);
    drag = undefined;
  });
  canvas.addEventListener("pointercancel", () => (drag = undefined));
  canvas.addEventListener("pointerleave", () => point(-1));
  // The wheel scrolls the page as usual until the view has been clicked or dragged. A pinch comes with Ctrl.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && document.activeElement !== canvas) return;
    event.preventDefault();
    const [x, y] = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
    zoomBy(Math.exp(-Math.max(-100, Math.min(100, event.deltaY * (event.deltaMode ? 30 : 1))) / 400), x, y);
  }, { passive: false });

  const ACTIONS = {
    ArrowLeft: () => turnBy(-15, 0),
    ArrowRight: () => turnBy(15, 0),
    ArrowUp: () => turnBy(0, -15),
    ArrowDown: () => turnBy(0, 15),
    "+": () => zoomBy(1.3),
    "-": () => zoomBy(1 / 1.3),
    Home: reset,
  };
  canvas.addEventListener("keydown", (event) => {
    if (!ACTIONS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    ACTIONS[event.key]();
  });
  for (const button of view.querySelectorAll("button")) button.addEventListener("click", ACTIONS[button.value]);

  const groups = {};
  for (const { id, title } of data.checks) {
    const kind = id.split(".")[0];
    groups[kind] ??= colourBy.appendChild(Object.assign(document.createElement("optgroup"), { label: `${kind}s` }));
    groups[kind].append(new Option(`${title} (${id})`, id));
  }
  for (const storey of [...new Set(data.storeys)].sort((a, b) => a - b)) {
    storeyShown.append(new Option(storey ? `storey ${storey}` : "the base and below", storey));
  }
  colourBy.addEventListener("change", choose);
  storeyShown.addEventListener("change", () => (reset(), choose()));
  view.classList.add("live");
  reset();
  choose();
  new ResizeObserver(redraw).observe(canvas);
});
