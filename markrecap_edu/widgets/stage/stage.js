// The browser's half of the stage. It shows frames that Python drew, and reports what the user
// did. It knows nothing of any view, and holds no statistics. `widget.py` describes the messages.

/**
 * @typedef {Record<string, unknown>} State
 * @typedef {{state: State, html: string}} Frame
 * @typedef {{problem?: string, fault?: boolean}} Refusal
 * @typedef {{kind: string, asked: State} & Partial<Frame> & Refusal} Answer
 * @typedef {{low: number, high: number, step: number, stops: number[]}} Scale
 * @typedef {Scale & {field: string}} Track
 * @typedef {Track & {axis: "x" | "y", values: [number, number], pixels: [number, number]}} Axis
 * @typedef {HTMLElement | SVGElement} Part
 * @typedef {object} Source What a screen needs of the store, or of the static site's stand-in.
 * @property {Frame} shown
 * @property {State} wanted
 * @property {Refusal} refusal
 * @property {Set<Screen>} screens
 * @property {number} allowance
 * @property {(change: State, gliding?: boolean) => unknown} move
 * @property {Past} past
 * @property {() => void} soon
 * @property {(chooser: HTMLInputElement) => unknown} [upload]
 * @typedef {{start: State, notice: string}} Kept
 * @typedef {object} Owner What the record of past states needs of the store, or of the site's stand-in.
 * @property {Frame} shown
 * @property {Kept} kept
 * @property {(state: State) => unknown} goTo
 * @typedef {object} Model
 * @property {((name: "_shown") => Frame & Refusal & {epoch: number}) & ((name: "_kept") => Kept)} get
 * @property {(event: string, listener: (answer: Answer) => void) => void} on
 * @property {(message: object, callbacks?: undefined, buffers?: ArrayBuffer[]) => void} send
 */

const MOST_FRAMES = 300;
const MOST_CHARACTERS = 8e6;
const MOST_WISHES = 130; // Between one move and the next.
const IN_TRANSIT = 10; // So that a slow line is never too full to answer a jump.
const PARSED_AHEAD = 2; // One step each way.
const REPORT_MS = 50;
const MOST_UNDOS = 100;
const GLIDE_MS = 700; // A slider that moves again within this time is still making one change.
const PIECE = 2e6; // Bytes of a file in one message.
const PANEL = { width: 930, height: 600 }; // The most that any view needs.
const MOST_TYPED_BYTES = 1e7; // Jupyter's connection drops at a message of 10 MiB.

// ---- States

/** @param {unknown} state */
export function keyOf(state) {
  return JSON.stringify(state, (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value,
  );
}

/** @param {State} state @param {string[]} names */
function holderOf(state, names) {
  return names.reduce((holder, name) => /** @type {State} */ (holder[name]), state);
}

/** @param {State} state @param {State} change New values, by path. */
function changed(state, change) {
  const next = structuredClone(state);
  for (const [path, value] of Object.entries(change)) {
    const names = path.split("/");
    const last = names.pop() ?? "";
    holderOf(next, names)[last] = value;
  }
  return next;
}

/** @param {State} state @param {string} path */
export function numberAt(state, path) {
  return Number(holderOf(state, path.split("/")));
}

/** The path of a field, when one view is shown inside another. @param {Element} part @param {string} field */
function pathOf(part, field) {
  const scope = part.closest("[data-scope]")?.getAttribute("data-scope");
  return scope ? `${scope}/${field}` : field;
}

/** @param {Element} part */
export function changeOf(part) {
  const change = Object.entries(JSON.parse(part.getAttribute("data-set") ?? "{}"));
  return Object.fromEntries(change.map(([field, value]) => [pathOf(part, field), value]));
}

/** The sliders that a part moves. @param {Element} part @returns {Axis[]} */
function tracksOf(part) {
  const [drag, scale] = [part.getAttribute("data-drag"), part.getAttribute("data-scale")];
  const field = part.getAttribute("data-field");
  const tracks = scale ? [{ ...JSON.parse(scale), field }] : JSON.parse(drag ?? "[]");
  return tracks.map((/** @type {Axis} */ x) => ({ ...x, field: pathOf(part, x.field) }));
}

/** @param {Scale} scale @param {number} value */
function onStep({ low, high, step }, value) {
  const stepped = low + Math.round((value - low) / step) * step;
  return Number(Math.min(Math.max(stepped, low), high).toFixed(9));
}

/** @param {Scale} scale @param {number} value */
function onStop(scale, value) {
  if (!scale.stops.length) return onStep(scale, value);
  return scale.stops.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
}

/**
 * Read what was typed in a slider's box, or say why it cannot be used.
 * @param {HTMLInputElement} box @param {Scale} scale @returns {number | string}
 */
function typedIn(box, { low, high }) {
  const typed = box.value.normalize("NFKC").replace("−", "-").replace(/\s/g, "");
  const written = [typed.replace(",", ".")];
  if (/^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(typed)) written.push(typed.replaceAll(",", ""));
  const readings = written.filter((x) => /^[-+]?(\d+\.?\d*|\.\d+)$/.test(x)).map(Number);
  const inRange = readings.filter((x) => low <= x && x <= high);
  const decimals = Number(box.dataset.decimals);
  const [value, rival] = inRange.filter((x) => Number(x.toFixed(decimals)) === x);
  if (value !== undefined && rival === undefined) return value;
  const refused = `"${box.dataset.label}" was not changed to "${box.value.slice(0, 20)}".`;
  if (rival !== undefined)
    return `${refused} That could mean ${value} or ${rival}. Leave out the comma.`;
  if (!inRange.length) return `${refused} Type a number from ${low} to ${high}.`;
  return `${refused} Type ${decimals ? `at most ${decimals} decimal places` : "a whole number"}.`;
}

// ---- Undo, and starting again

export class Past {
  /** @param {Owner} store */
  constructor(store) {
    this.store = store;
    /** @type {State[]} */
    this.states = [];
    this.glide = { paths: "", time: 0 };
  }

  /** Remember the state that is being left. @param {string} [paths] Those of a slider in motion. */
  leave(paths = "") {
    const time = performance.now();
    const goesOn = paths && paths === this.glide.paths && time - this.glide.time < GLIDE_MS;
    this.glide = { paths, time };
    const { state } = this.store.shown;
    if (goesOn || keyOf(state) === keyOf(this.states.at(-1))) return;
    this.states = [...this.states.slice(1 - MOST_UNDOS), state];
  }

  /** A change that was refused left a state that is the present one, which is passed over. */
  previous() {
    const now = keyOf(this.store.shown.state);
    return this.states.findLastIndex((state) => keyOf(state) !== now);
  }

  undo() {
    const place = this.previous();
    const [state] = place < 0 ? [] : this.states.splice(place);
    this.glide.paths = "";
    if (state) this.store.goTo(state);
  }

  isAtStart() {
    return keyOf(this.store.shown.state) === keyOf(this.store.kept.start);
  }

  startAgain() {
    this.leave();
    this.store.goTo(this.store.kept.start);
  }
}

// ---- The frames in hand, and the conversation with Python

class Store {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    /** Oldest first. Null is a state that Python will not draw ahead. @type {Map<string, Frame | null>} */
    this.frames = new Map();
    this.characters = 0;
    /** @type {Set<string>} */
    this.wished = new Set();
    /** @type {Set<Screen>} */
    this.screens = new Set();
    /** The state whose frame is on its way. @type {string | null} */
    this.awaited = null;
    /** @type {Refusal} */
    this.refusal = {};
    /** @type {Frame} */
    this.shown = model.get("_shown");
    this.wanted = this.shown.state;
    this.epoch = this.timer = this.uploads = 0;
    /** Called as Python takes each piece of a file. @type {((value: null) => void)[]} */
    this.received = [];
    this.allowance = MOST_WISHES;
    this.unreported = false;
    this.past = new Past(this);
    this.restart();
    model.on("change:_shown", () => {
      if (this.screens.size) this.past.leave();
      this.restart();
    });
    model.on("change:_kept", () => this.show(this.shown, this.refusal));
    model.on("msg:custom", (answer) => this.hear(answer));
    model.send({ kind: "hello" });
  }

  get kept() {
    return this.model.get("_kept");
  }

  restart() {
    const frame = this.model.get("_shown");
    [this.epoch, this.awaited, this.unreported] = [frame.epoch, null, false];
    this.keep(keyOf(frame.state), frame);
    this.show(frame, frame);
  }

  /** @param {string} key @param {Frame | null} frame */
  keep(key, frame) {
    this.forget(key);
    this.frames.set(key, frame);
    this.characters += frame?.html.length ?? 0;
    for (const oldest of this.frames.keys()) {
      if (this.frames.size <= MOST_FRAMES && this.characters <= MOST_CHARACTERS) break;
      this.forget(oldest);
    }
  }

  /** @param {string} key */
  forget(key) {
    this.characters -= this.frames.get(key)?.html.length ?? 0;
    this.frames.delete(key);
  }

  /** @param {Frame} frame @param {Refusal} refusal */
  show(frame, refusal = {}) {
    [this.shown, this.wanted, this.refusal] = [frame, frame.state, refusal];
    this.allowance = MOST_WISHES;
    for (const screen of this.screens) screen.paint();
    this.soon();
  }

  /** @param {State} change @param {boolean} gliding Whether it is one step of a slider's motion. */
  move(change, gliding = false) {
    this.past.leave(gliding ? Object.keys(change).join() : "");
    this.goTo(changed(this.wanted, change));
  }

  /** @param {State} state */
  goTo(state) {
    this.wanted = { ...state };
    const key = keyOf(this.wanted);
    const frame = this.frames.get(key);
    if (frame) {
      this.keep(key, frame);
      this.unreported = true;
      this.show(frame);
    } else {
      this.wait();
      this.ask();
    }
  }

  wait() {
    for (const screen of this.screens) screen.root.setAttribute("aria-busy", "true");
  }

  /** Ask for the newest state only, and for one at a time, so that no backlog can build up. */
  ask() {
    if (this.awaited !== null) return;
    this.awaited = keyOf(this.wanted);
    this.unreported = false;
    this.model.send({ kind: "move", epoch: this.epoch, state: this.wanted, needed: true });
  }

  /** Once the page has been painted, tell Python where we are and what may come next. */
  soon() {
    this.timer ||= setTimeout(() => {
      this.timer = 0;
      if (this.awaited !== null) return;
      if (this.unreported) {
        this.model.send({ kind: "move", epoch: this.epoch, state: this.wanted, needed: false });
      }
      this.unreported = false;
      this.wish();
      for (const screen of this.screens) {
        screen.parseAhead((change) => this.frames.get(keyOf(changed(this.wanted, change))));
      }
    }, REPORT_MS);
  }

  wish() {
    const states = [];
    for (const change of [...this.screens].flatMap((screen) => screen.likely())) {
      if (this.wished.size >= IN_TRANSIT || this.allowance <= 0) break;
      const state = changed(this.wanted, change);
      const key = keyOf(state);
      if (this.frames.has(key) || this.wished.has(key)) continue;
      this.wished.add(key);
      this.allowance -= 1;
      states.push(state);
    }
    if (states.length) this.model.send({ kind: "wish", states });
  }

  /** @param {Answer} answer */
  hear(answer) {
    if (answer.kind === "piece") {
      this.received.shift()?.(null);
      return;
    }
    const key = keyOf(answer.asked);
    const { state, html } = answer;
    const frame = state && html !== undefined ? { state, html } : null;
    if (frame || !this.frames.has(key)) this.keep(key, frame);
    if (frame) this.keep(keyOf(frame.state), frame);
    const [replied, current] = [answer.kind === "frame", key === keyOf(this.wanted)];
    if (!replied) this.wished.delete(key);
    else if (key === this.awaited) this.awaited = null;
    const waiting = this.wanted !== this.shown.state;
    // A frame for a state that has been left is kept, but never shown.
    if (waiting && current && (frame || replied)) {
      this.unreported = !(frame && replied);
      this.show(frame ?? this.shown, frame ? {} : answer);
    } else if (waiting) this.ask();
    else if (replied || this.wished.size <= IN_TRANSIT / 2) this.soon();
  }

  /** @param {HTMLInputElement} chooser */
  async upload(chooser) {
    const file = chooser.files?.[0];
    if (!file) return;
    chooser.value = "";
    if (file.size > Number(chooser.dataset.most)) {
      this.show(this.shown, { problem: `${file.name}: ${chooser.dataset.tooLarge}` });
      return;
    }
    const [upload, { name, size, lastModified }] = [++this.uploads, file];
    try {
      for (let start = 0; upload === this.uploads && (start < size || !start); start += PIECE) {
        const piece = await file.slice(start, start + PIECE).arrayBuffer();
        this.progress(size > PIECE ? start / size : null);
        const message = { kind: "file", name, size, start, modified: lastModified };
        await new Promise((received) => {
          this.received.push(received);
          this.model.send(message, undefined, [piece]);
        });
      }
    } catch (error) {
      this.show(this.shown, { problem: `${name} could not be opened. ${error}` });
    }
  }

  /** @param {number | null} share How much of a file has been sent, if that is worth showing. */
  progress(share) {
    this.wait();
    for (const { bar } of this.screens) [bar.hidden, bar.value] = [share === null, share ?? 0];
  }
}

// ---- Patching the page, so that the focus stays and keyed marks glide

/** @param {string} html */
function parse(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content;
}

/** @param {Node} node */
function markOf(node) {
  return node instanceof Element ? node.getAttribute("data-key") : null;
}

/** @param {Node} old @param {Node} next */
function patch(old, next) {
  if (old.isEqualNode(next)) return;
  if (!(old instanceof Element && next instanceof Element)) {
    old.nodeValue = next.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patchChildren(old, next);
}

/** @param {Node} parent @param {Node} next */
function patchChildren(parent, next) {
  const had = [...parent.childNodes];
  const keyed = new Map(had.map((node) => [markOf(node), node]));
  const loose = had.filter((node) => markOf(node) === null).values();
  const pairs = [...next.childNodes].map((node) => {
    const mark = markOf(node);
    const old = mark === null ? loose.next().value : keyed.get(mark);
    keyed.delete(mark);
    return { node, old: old?.nodeName === node.nodeName ? old : undefined };
  });
  const kept = new Set(pairs.map(({ old }) => old));
  for (const node of had) if (!kept.has(node)) node.remove();
  let place = parent.firstChild;
  for (const { node, old } of pairs) {
    if (old) patch(old, node);
    if (old && old === place) place = old.nextSibling;
    else parent.insertBefore(old ?? node, place);
  }
}

/** Make a form's element show what its frame says. @param {Element} field */
function reset(field) {
  if (field instanceof HTMLSelectElement) {
    field.selectedIndex = [...field.options].findIndex((option) => option.defaultSelected);
  } else if (field instanceof HTMLInputElement && field.type === "checkbox") {
    field.checked = field.defaultChecked;
  } else if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) {
    if (field.value !== field.defaultValue) field.value = field.defaultValue;
  }
}

// ---- One showing of the widget on the page

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @param {Event} event @param {string} selector @returns {Part | null} */
function partAt(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/** @param {Part} part */
function focusOn(part) {
  part.focus({ preventScroll: true });
  if (part instanceof HTMLInputElement && part.type === "text") part.select();
}

/** The nearest of a group's parts in one direction. @param {Element} group @param {Element} from @param {[number, number]} way */
function neighbour(group, from, [right, up]) {
  const centre = (/** @type {Element} */ part) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const here = centre(from);
  const parts = /** @type {Part[]} */ ([...group.querySelectorAll("[tabindex]")]);
  const ranked = parts.map((part) => {
    const { x, y } = centre(part);
    const onward = (x - here.x) * right + (here.y - y) * up;
    const aside = Math.abs(right ? y - here.y : x - here.x);
    return { part, distance: onward > 4 ? onward + 10 * aside : Infinity };
  });
  return ranked.filter((x) => x.distance < Infinity).sort((a, b) => a.distance - b.distance)[0]
    ?.part;
}

/** Give a panel a button that enlarges it to fill the screen. @param {HTMLElement} panel */
function projectable(panel) {
  const [wall, button] = [document.createElement("div"), document.createElement("button")];
  wall.className = "mr-wall";
  wall.append(panel);
  if (!document.fullscreenEnabled) return wall;
  panel.append(button);
  button.className = "mr-enlarge";
  button.title = button.ariaLabel = "Fill the screen";
  button.ariaPressed = "false";
  button.addEventListener("click", () => {
    if (document.fullscreenElement) document.exitFullscreen();
    else wall.requestFullscreen();
  });
  const watcher = new ResizeObserver(() => {
    const scale = Math.min(wall.clientWidth / PANEL.width, wall.clientHeight / PANEL.height);
    wall.style.setProperty("--mr-scale", String(scale));
  });
  wall.addEventListener("fullscreenchange", () => {
    const filled = wall.matches(":fullscreen");
    button.ariaPressed = String(filled);
    if (filled) watcher.observe(wall);
    else watcher.disconnect();
  });
  return wall;
}

/** Give a panel its buttons to undo and to start again. @param {Past} past @param {HTMLElement} panel */
function toolsFor(past, panel) {
  const bar = panel.appendChild(document.createElement("div"));
  bar.className = "mr-tools";
  const tool = (/** @type {string} */ words, /** @type {() => void} */ act) => {
    const button = bar.appendChild(document.createElement("button"));
    [button.type, button.textContent] = ["button", words];
    button.addEventListener("click", act);
    return button;
  };
  return {
    undo: tool("Undo", () => past.undo()),
    again: tool("Start again", () => past.startAgain()),
  };
}

export class Screen {
  /** @param {Source} store @param {HTMLElement} host */
  constructor(store, host) {
    this.store = store;
    this.root = document.createElement("div");
    this.root.className = "mr mr-panel mr-live tex2jax_ignore mathjax_ignore";
    this.root.tabIndex = -1;
    this.body = this.root.appendChild(document.createElement("div"));
    this.body.className = "mr-frame";
    this.alert = this.root.appendChild(document.createElement("p"));
    this.alert.role = "alert";
    this.bar = this.root.appendChild(document.createElement("progress"));
    this.bar.ariaLabel = "Sending the file";
    this.notice = this.root.appendChild(document.createElement("p"));
    this.tools = toolsFor(store.past, this.root);
    this.wall = projectable(this.root);
    /** The likeliest next frames, parsed in advance. @type {Map<string, DocumentFragment>} */
    this.parsed = new Map();
    /** The words of the button that was last clicked. */
    this.clicked = "";
    /** A box that is being typed in, which a new frame must not overwrite. @type {Element | null} */
    this.typing = null;
    /** @type {Element | null} */
    this.inUse = null;
    /** @type {{axes: Axis[], toPicture: DOMMatrix} | null} */
    this.drag = null;
    this.visible = this.pressed = this.painting = this.downloading = false;
    this.watcher = new IntersectionObserver((entries) => {
      this.visible = entries.at(-1)?.isIntersecting ?? false;
      store.soon();
    });
    this.watcher.observe(this.root);
    this.listen();
    this.paint();
    host.append(this.wall);
    store.screens.add(this);
  }

  remove() {
    this.watcher.disconnect();
    this.store.screens.delete(this);
    this.wall.remove();
  }

  paint() {
    const { shown, refusal } = this.store;
    const focused = this.root.contains(document.activeElement) ? document.activeElement : null;
    const name = focused?.getAttribute("data-name");
    const next = this.parsed.get(shown.html) ?? parse(shown.html);
    this.parsed.delete(shown.html); // Patching uses up its nodes.
    this.painting = true; // Removing a box that has the focus makes it report a change.
    patchChildren(this.body, next);
    this.painting = false;
    for (const field of this.body.querySelectorAll("[data-field]")) {
      if (field !== this.typing) reset(field);
    }
    if (focused && !this.root.contains(document.activeElement)) {
      const twin = name && this.body.querySelector(`[data-name="${CSS.escape(name)}"]`);
      focusOn(/** @type {Part} */ (twin || this.body.querySelector(".mr-main") || this.root));
    }
    this.root.removeAttribute("aria-busy");
    this.bar.hidden = true;
    this.paintTools();
    if (this.downloading) this.body.querySelector(/** @type {"a"} */ ("a[data-made]"))?.click();
    this.downloading = false;
    if (this.alert.textContent !== (refusal.problem ?? "")) {
      this.alert.textContent = refusal.problem ?? "";
      this.alert.className = refusal.problem ? `mr-problem${refusal.fault ? " mr-fault" : ""}` : "";
      if (refusal.problem && focused) this.alert.scrollIntoView({ block: "nearest" });
    }
  }

  /** @param {(change: State) => Frame | null | undefined} frameAfter */
  parseAhead(frameAfter) {
    const frames = this.likely().slice(0, PARSED_AHEAD).map(frameAfter);
    const texts = frames.flatMap((frame) => (frame ? [frame.html] : []));
    this.parsed = new Map(texts.map((html) => [html, this.parsed.get(html) ?? parse(html)]));
  }

  paintTools() {
    const { past } = this.store;
    // Setting any of these, even to the value that it has, would make the browser restyle the panel.
    const grey = (/** @type {Element} */ tool, /** @type {boolean} */ is) => {
      if (tool.ariaDisabled !== String(is)) tool.ariaDisabled = String(is);
    };
    grey(this.tools.undo, past.previous() < 0);
    grey(this.tools.again, past.isAtStart());
    const notice = past.states.length ? "" : past.store.kept.notice;
    if (notice === this.notice.textContent) return;
    [this.notice.textContent, this.notice.className] = [notice, notice && "mr-keeping"];
  }

  /** The changes that are likely next, the likeliest first. @returns {State[]} */
  likely() {
    if (!this.visible) return [];
    const inUse = this.inUse?.isConnected ? this.inUse : null;
    const slider = inUse?.matches("[data-scale], [data-drag]") ? inUse : null;
    const moved = slider ?? this.body.querySelector("[type=range]:enabled");
    /** @type {[State[], State[]]} */
    const [near, far] = [[], []];
    const tracks = moved ? tracksOf(moved) : [];
    for (let steps = 1; steps <= (slider ? 6 : 2); steps++) {
      for (const track of tracks) {
        const now = numberAt(this.store.wanted, track.field);
        for (const way of [steps, -steps]) {
          near.push({ [track.field]: onStep(track, now + way * track.step) });
        }
      }
    }
    const track = slider && tracks.length === 1 ? tracks[0] : undefined;
    if (track) {
      const now = numberAt(this.store.wanted, track.field);
      const steps = Array.from({ length: 101 }, (_, i) =>
        onStep(track, now + (i - 50) * track.step),
      );
      const values = track.stops.length ? track.stops : [...new Set(steps)];
      const ordered = values.toSorted((a, b) => Math.abs(a - now) - Math.abs(b - now));
      far.push(...ordered.map((value) => ({ [track.field]: value })));
    }
    const pointed = inUse?.matches("[data-set]") ? [inUse] : [];
    const buttons = [".mr-main", "[data-ahead]"].flatMap((x) => [...this.body.querySelectorAll(x)]);
    const pressed = [...pointed, ...buttons].map(changeOf);
    return slider ? [...near, ...far, ...pressed] : [...pressed, ...near];
  }

  listen() {
    const { root, store } = this;
    for (const kind of ["pointerover", "focusin"]) {
      root.addEventListener(kind, (event) => {
        const part = partAt(event, "[data-set], [data-scale], [data-drag]");
        if (!part || part === this.inUse || this.pressed) return;
        this.inUse = part;
        store.allowance = MOST_WISHES;
        store.soon();
      });
    }
    root.addEventListener("click", (event) => {
      const part = partAt(event, "[data-set]");
      if (!part) return;
      // The second half of a double click must not press another button that has taken its place.
      const words = part.textContent ?? "";
      if (event.detail === 2 && part.matches(".mr-main") && words !== this.clicked) return;
      [this.clicked, this.downloading] = [words, part.matches("[data-downloads]")];
      store.move(changeOf(part));
    });
    root.addEventListener("mousedown", (event) => {
      // What is typed in a table's cell replaces its count, on a second click as on the first.
      const cell = partAt(event, "[data-rove] [type=text]");
      if (!cell || cell === this.typing) return;
      event.preventDefault();
      focusOn(cell);
    });
    root.addEventListener("input", (event) => this.entered(event));
    root.addEventListener("change", (event) => this.entered(event));
    root.addEventListener("focusout", () => {
      this.typing = null;
    });
    root.addEventListener("keydown", (event) => this.key(event));
    root.addEventListener("pointerdown", (event) => this.grab(event));
    root.addEventListener("pointermove", (event) => this.follow(event));
    for (const kind of ["pointerup", "pointercancel", "pointerleave"]) {
      root.addEventListener(kind, () => {
        [this.drag, this.pressed] = [null, false];
      });
    }
    const holdPage = (/** @type {Event} */ event) => {
      if (partAt(event, "[data-drag]")) event.preventDefault();
    };
    root.addEventListener("touchstart", holdPage, { passive: false });
  }

  /** @param {Event} event */
  entered(event) {
    const field = /** @type {HTMLInputElement} */ (event.target);
    const done = event.type === "change";
    if (this.painting) return;
    if (field.type === "file") {
      if (done) this.store.upload?.(field);
      return;
    }
    const [path, [track]] = [pathOf(field, field.dataset.field ?? ""), tracksOf(field)];
    if (field.type === "range" && track) {
      const value = (this.pressed ? onStop : onStep)(track, field.valueAsNumber);
      if (!done) this.store.move({ [path]: value }, true);
      return;
    }
    this.typing = done ? null : field;
    if (!done) return;
    const typed = track && typedIn(field, track);
    if (typeof typed === "string") this.refuse(typed);
    else if (track) this.store.move({ [path]: typed });
    else if (field.type === "checkbox") this.store.move({ [path]: field.checked });
    else if (field.type === "select-one") this.store.move({ [path]: JSON.parse(field.value) });
    else if (new Blob([JSON.stringify(field.value)]).size > MOST_TYPED_BYTES) {
      this.refuse("That is over 10 MB of text, which is too much to send.");
    } else this.store.move({ [path]: field.value });
  }

  /** @param {string} problem */
  refuse(problem) {
    this.store.refusal = { problem };
    this.paint();
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    // JupyterLab would take the arrows, and letters as commands. It keeps Ctrl+S, and Shift+Enter
    // except in a box, where a student means it to send the answer.
    const held = event.ctrlKey || event.metaKey || event.altKey;
    const part = /** @type {Part} */ (event.target);
    const typing = part.matches("[type=text], textarea");
    if (held && !event.shiftKey && event.key === "z" && !this.typing) {
      event.preventDefault();
      event.stopPropagation();
      this.store.past.undo();
      return;
    }
    const runsCell = held || (event.shiftKey && !typing);
    if (event.key === "Enter" ? runsCell : held && (!typing || event.key === "s")) return;
    if (event.key === "Escape") return;
    event.stopPropagation();
    this.pressed = false;
    const [way, group] = [ARROWS[event.key], part.closest("[data-rove]")];
    const spins = part.matches("[role=spinbutton]") && !way?.[0];
    if (spins && way) this.typing = null;
    if (spins || part.matches("[data-drag]")) this.nudge(event, tracksOf(part));
    else if (part.matches("[role=button]") && [" ", "Enter"].includes(event.key)) {
      event.preventDefault();
      this.store.move(changeOf(part));
    } else if (way && group && !(way[0] && this.typing === part)) {
      event.preventDefault();
      const next = neighbour(group, part, way);
      if (next) focusOn(next);
    }
  }

  /** @param {KeyboardEvent} event @param {Axis[]} axes */
  nudge(event, axes) {
    const way = { ...ARROWS, PageUp: [0, 10], PageDown: [0, -10] }[event.key];
    if (!way) return;
    event.preventDefault();
    const [right = 0, up = 0] = way;
    const track = axes.find(({ axis }) => axis === (right ? "x" : "y")) ?? axes[0];
    if (!track) return;
    const steps = (right + up) * (event.shiftKey ? 10 : 1);
    const value = numberAt(this.store.wanted, track.field) + steps * track.step;
    this.store.move({ [track.field]: onStep(track, value) }, true);
  }

  /** @param {PointerEvent} event */
  grab(event) {
    if (event.button !== 0) return;
    this.pressed = true;
    const part = partAt(event, "[data-drag]");
    const toScreen = part instanceof SVGGraphicsElement && part.getScreenCTM();
    if (!part || !toScreen) return;
    this.drag = { axes: tracksOf(part), toPicture: toScreen.inverse() };
    this.root.setPointerCapture(event.pointerId);
    focusOn(part);
    this.follow(event);
  }

  /** @param {PointerEvent} event */
  follow(event) {
    if (!this.drag) return;
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.drag.toPicture);
    const moves = this.drag.axes.map((track) => {
      const [[low, high], [start, end]] = [track.values, track.pixels];
      const value = low + ((point[track.axis] - start) / (end - start)) * (high - low);
      return /** @type {const} */ ([track.field, onStop(track, value)]);
    });
    if (moves.some(([field, value]) => numberAt(this.store.wanted, field) !== value)) {
      this.store.move(Object.fromEntries(moves), true);
    }
  }
}

export default () => {
  /** @type {Store} */
  let store;
  return {
    /** @param {{model: Model}} widget */
    initialize({ model }) {
      store = new Store(model);
    },
    /** @param {{el: HTMLElement}} widget */
    render({ el }) {
      const screen = new Screen(store, el);
      return () => screen.remove();
    },
  };
};
