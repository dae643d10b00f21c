// Stands in for Python on the static site. It looks each move up in the frames that `frame_packs.py`
// packed. It holds no statistics: even the bands of right answers were worked out in Python.

import { changeOf, keyOf, numberAt, Past, Screen } from "../../widgets/stage/stage.js";
import { noteProgress } from "./progress.js";

/**
 * @typedef {Record<string, unknown>} Change
 * @typedef {object} Move `frame_search.py` describes these.
 * @property {Change} change
 * @property {number | string} to The frame that it leads to, or why it is refused.
 * @property {[number, number]} [band]
 * @property {boolean} [rounds]
 * @property {boolean} [resets]
 * @typedef {{state: Change, pieces: number[], moves: Move[], score: [number, number] | null}} Frame
 * @typedef {{pieces: string[], frames: Frame[]}} Pack
 * @typedef {Pick<Move, "to" | "resets"> & {remark?: string}} Found
 */

const NEEDS_PYTHON = "This page cannot show that choice. It needs Python: see the link below.";
const NO_UPLOADS = "This page cannot read your own data. That needs Python: see the link below.";
const WAS_RESET =
  "This page cannot show that together with your other changes. So the widget has gone " +
  'back to the settings that the lesson uses. "Undo" brings yours back.';
const NOT_LOADED = "The next picture could not be loaded. Check your connection, and try again.";
const NOT_KEPT = "This browser does not let the page keep what you do here.";
const OUTDATED = "This widget has changed since your earlier work, so it has started afresh.";
const MOST_PACKS = 12;
const FORMAT = 1; // Of what is kept in the browser.

/** @param {string} address @returns {Promise<Pack>} */
async function fetchPack(address) {
  const script = document.createElement("script");
  await new Promise((loaded, failed) => {
    Object.assign(script, { src: address, onload: loaded, onerror: failed });
    document.head.append(script);
  }).finally(() => script.remove());
  const bytes = Uint8Array.from(atob(script.dataset.packed ?? ""), (x) => x.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

/**
 * Give the number in some text, plainly written, or nothing. It follows `answers.py`.
 * @param {string} typed @param {number} expected It decides whether 50,139 has a decimal comma.
 */
function bare(typed, expected) {
  const lead = /^(?:[^=≈]*[=≈])?\s*(?:about|around|roughly|approx[a-z]*\.?|~)?/i;
  const text = typed.normalize("NFKC").trim().replace(lead, "").replace(/[−–]/, "-");
  const [, digits, percent] = /^\s*(-?[\d., ]*\d)\s*(%?)\.?(?:\s*\p{L}{2,}\.?)?$/u.exec(text) ?? [];
  const number = digits?.replaceAll(" ", "") ?? "";
  const grouped = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(number);
  const readings = [number.replace(",", "."), ...(grouped ? [number.replaceAll(",", "")] : [])];
  const numbers = readings.filter((x) => /^-?\d*\.?\d+$/.test(x));
  const isPlausible = (/** @type {string} */ x) => Math.abs(Math.log10(Number(x) / expected)) <= 1;
  const meant = numbers.length > 1 ? numbers.find(isPlausible) : numbers[0];
  return meant ? meant.replace(/^(-?)\./, "$10.") + percent : null;
}

/** Mark the buttons that have no picture, so that a reader can see that first. @param {ParentNode} page @param {Move[]} moves */
function markLacking(page, moves) {
  const drawn = new Set(moves.map(({ change }) => keyOf(change)));
  for (const button of page.querySelectorAll(":is(.mr-button, .mr-chip)[data-set], .mr-upload")) {
    if (button.matches("button") && drawn.has(keyOf(changeOf(button)))) continue;
    button.classList.add("mr-lacking");
    button.setAttribute("title", "This needs Python");
  }
}

class SiteWidget {
  /** @param {HTMLElement} host @param {string} key Its name in the browser's storage. */
  constructor(host, key) {
    this.host = host;
    this.key = key;
    this.number = Number(host.dataset.start);
    /** The number of each frame that has been shown, by its state. @type {Map<string, number>} */
    this.visited = new Map();
    this.kept = { start: {}, notice: "" };
    this.past = new Past(this);
    /** The oldest first. @type {Map<number, Promise<Pack>>} */
    this.packs = new Map();
    /** @type {Set<Screen>} */
    this.screens = new Set();
    /** @type {Move[]} */
    this.moves = [];
    /** @type {{change: Change, gliding: boolean}[]} */
    this.queue = [];
    /** One frame answers many entries, so its box is given what was really typed. */
    this.typed = new Map();
    /** What had been typed at each state that was shown. */
    this.typedAt = new Map();
    /** @type {Change} */
    this.wanted = {};
    this.shown = { state: this.wanted, html: "" };
    /** @type {{problem?: string}} */
    this.refusal = {};
    this.allowance = 0;
    /** @type {Frame["score"]} */
    this.score = null;
  }

  async start() {
    await this.turnTo(this.number);
    this.kept.start = this.shown.state;
    await this.recall();
    if (this.score) noteProgress(this.score);
    this.host.replaceChildren();
    new Screen(this, this.host);
  }

  /** Carry on from the frame that this browser showed last. */
  async recall() {
    let text = null;
    try {
      text = localStorage.getItem(this.key);
    } catch {
      this.kept.notice = NOT_KEPT;
    }
    if (text === null) return;
    try {
      const { format, frames, number, state, typed } = JSON.parse(text);
      const found = frames === this.host.dataset.frames ? number : await this.search(state);
      if (format !== FORMAT || !Number.isInteger(found)) throw new RangeError(OUTDATED);
      this.typed = new Map(typed);
      await this.turnTo(found);
    } catch {
      this.typed = new Map();
      this.kept.notice = OUTDATED;
    }
  }

  /** Find a state's frame, since a new build of the site numbers them afresh. @param {Change} state */
  async search(state) {
    const size = Number(this.host.dataset.perPack);
    for (let which = 0; which * size < Number(this.host.dataset.count); which++) {
      const { frames } = await fetchPack(`${this.host.dataset.frames}/${which}.js`);
      const place = frames.findIndex((frame) => keyOf(frame.state) === keyOf(state));
      if (place >= 0) return which * size + place;
    }
    return null;
  }

  store() {
    if (this.score) noteProgress(this.score);
    const { number, typed, shown } = this;
    const { frames } = this.host.dataset;
    const entry = { format: FORMAT, frames, number, state: shown.state, typed: [...typed] };
    try {
      if (this.past.isAtStart()) localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, JSON.stringify(entry));
    } catch {
      this.kept.notice = NOT_KEPT;
    }
  }

  /** Go back to a frame that has been shown. @param {Change} state */
  async goTo(state) {
    this.typed = new Map(this.typedAt.get(keyOf(state)));
    await this.show(this.visited.get(keyOf(state)) ?? this.number);
  }

  /** @param {number} number @param {string} [remark] */
  async show(number, remark) {
    try {
      await this.turnTo(number);
      this.store();
      this.paint(remark);
    } catch {
      this.paint(NOT_LOADED);
    }
  }

  /** @param {number} number */
  async turnTo(number) {
    const size = Number(this.host.dataset.perPack);
    const which = Math.floor(number / size);
    const coming = this.packs.get(which) ?? fetchPack(`${this.host.dataset.frames}/${which}.js`);
    this.packs.delete(which);
    const pack = await coming;
    this.packs.set(which, coming);
    for (const old of [...this.packs.keys()].slice(0, -MOST_PACKS)) this.packs.delete(old);
    const frame = pack.frames[number % size];
    if (!frame) throw new RangeError(`There is no frame ${number}.`);
    const page = document.createElement("template");
    page.innerHTML = frame.pieces.map((i) => pack.pieces[i]).join("");
    for (const [path, text] of this.typed) {
      const box = page.content.querySelector(`[data-field="${CSS.escape(path)}"]`);
      if (box?.getAttribute("value")) box.setAttribute("value", text);
    }
    markLacking(page.content, frame.moves);
    this.score = frame.score;
    [this.moves, this.wanted, this.number] = [frame.moves, frame.state, number];
    this.visited.set(keyOf(frame.state), number);
    this.typedAt.set(keyOf(frame.state), [...this.typed]);
    this.shown = { state: frame.state, html: page.innerHTML };
  }

  /** @param {string} [problem] */
  paint(problem) {
    this.refusal = problem ? { problem } : {};
    this.host.toggleAttribute("data-refused", Boolean(problem));
    for (const screen of this.screens) screen.paint();
  }

  /** Make moves in turn. Of a drag's, only the newest waits. @param {Change} change */
  async move(change, gliding = false) {
    const [paths, last] = [Object.keys(change).join(), this.queue.slice(1).at(-1)];
    if (!paths) return;
    if (gliding && last?.gliding && Object.keys(last.change).join() === paths) this.queue.pop();
    if (this.queue.push({ change, gliding }) > 1) return;
    for (; this.queue[0]; this.queue.shift()) {
      const next = this.queue[0];
      for (const screen of this.screens) screen.root.setAttribute("aria-busy", "true");
      this.past.leave(next.gliding ? Object.keys(next.change).join() : "");
      // A ring that moves two sliders moves one and then the other.
      const singly = Object.entries(next.change).map(([path, value]) => ({ [path]: value }));
      for (const part of next.gliding ? singly : [next.change]) {
        const { to, resets, remark } = next.gliding ? this.findStop(part) : this.find(part);
        const remarks = [remark, resets && WAS_RESET].filter(Boolean);
        if (typeof to === "number") await this.show(to, remarks.join(" "));
        else this.paint(to);
      }
    }
  }

  /** Give the moves that set this path and no other. @param {string} path */
  movesOf(path) {
    return this.moves.filter(({ change }) => Object.keys(change).join() === path);
  }

  /** Give the frame that a change leads to, or say why there is none. @param {Change} change @returns {Found} */
  find(change) {
    const [path, value] = [Object.keys(change).join(), Object.values(change)[0]];
    const alike = this.movesOf(path);
    const exact = this.moves.find((move) => keyOf(move.change) === keyOf(change));
    if (alike.some(({ band }) => band)) return this.findTyped(path, String(value), alike, exact);
    const box = this.host.querySelector(`[type=text][data-field="${CSS.escape(path)}"]`);
    const values = alike.map((move) => Number(move.change[path])).filter(Number.isFinite);
    if (exact || !box || !values.length) return exact ?? { to: NEEDS_PYTHON };
    const away = (/** @type {number} */ x) => Math.abs(x - Number(value));
    const [nearest] = values.toSorted((a, b) => away(a) - away(b));
    const used = alike.find((move) => Number(move.change[path]) === nearest);
    if (used && alike.some(({ rounds }) => rounds) && Number(value) > 0) {
      const remark = `This page can work with only a few numbers, so it used ${nearest} for your ${value}.`;
      return { ...used, remark };
    }
    const near = values.sort((a, b) => away(a) - away(b)).slice(0, 4);
    const listed = near.sort((a, b) => a - b).map((x) => Number(x.toPrecision(6)));
    return {
      to: `This page can work with only a few numbers here, and not with ${value}. Try ${listed.join(" or ")}.`,
    };
  }

  /** @param {string} path @param {string} typed @param {Move[]} moves @param {Move} [exact] @returns {Found} */
  findTyped(path, typed, moves, exact) {
    const text = bare(typed, moves.find(({ band }) => band)?.band?.[1] ?? 0);
    if (text === null) return exact ?? { to: "Type a number such as 42 or 0.75." };
    const number = Number.parseFloat(text) / (text.endsWith("%") ? 100 : 1);
    const found =
      exact ??
      moves.find(({ change }) => change[path] === text) ??
      moves.find(({ band }) => band && band[0] <= number && number <= band[1]);
    if (typeof found?.to === "number") this.typed.set(path, typed);
    return found ?? { to: NEEDS_PYTHON };
  }

  /** A drag goes to the nearest stop, and a key to the next. @param {Change} change @returns {Found} */
  findStop(change) {
    const path = Object.keys(change).join();
    const [now, value] = [numberAt(this.wanted, path), Number(change[path])];
    const dragged = [...this.screens].some((screen) => screen.pressed);
    const moves = this.movesOf(path);
    const stops = moves
      .map((move) => ({ ...move, at: Number(move.change[path]) }))
      .filter(({ at }) => dragged || (at - now) * (value - now) > 0)
      .sort((a, b) => Math.abs(a.at - value) - Math.abs(b.at - value));
    const isAlone = moves.every(({ to }) => to === this.number);
    return isAlone ? { to: NEEDS_PYTHON } : (stops[0] ?? { to: this.number });
  }

  upload() {
    this.paint(NO_UPLOADS);
  }

  soon() {}
}

addEventListener("DOMContentLoaded", () => {
  // A lesson keeps its work when it gets a new number.
  const page = location.pathname.replace(/\/\d+-([^/]*)$/, "/$1").replace(/index.html$/, "");
  for (const host of document.querySelectorAll("div[data-frames]")) {
    const key = `markrecap-edu ${page} ${host.getAttribute("data-cell")}`;
    new SiteWidget(/** @type {HTMLElement} */ (host), key).start();
  }
});
