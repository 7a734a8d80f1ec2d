// The board's state, and what each action does to it. Nothing shows as moved until the server has stored it.
import { drawArrows } from "./arrows.js";
import { PAGE_ROWS, heading, names, status, toolbar, tray } from "./bars.js";
import { master, week } from "./grid.js";
import { listen } from "./hands.js";
import { PANELS, aimed } from "./panels.js";
import { byKey, h, redraw } from "./parts.js";
import { KINDS, Timetable, fold } from "./timetable.js";

const marking = (meetings = [], slots = [], source = null) => ({ meetings: new Set(meetings), slots: new Set(slots), source });

export class Board {
  view = { kind: "class", master: false, fit: false, names: {}, stretch: 0, weeks: "", filter: "", page: 0 };
  panel = { kind: "costs" };
  marks = marking();
  held = null; // { meeting, together, pinned, aim, room, inRooms }, and its `slots`, `rooms` and `teachers` once they are priced
  #send;
  #waiting = new Map();
  #asked = 0;
  #prices = null;
  #compared = null; // two steps that the address asks for
  #changing = null; // the serial of the timetable that a change was asked for

  constructor(root, send) {
    [this.root, this.#send] = [root, send];
    const part = (name, tag = "div") => [name, h(tag, { class: name })];
    this.parts = Object.fromEntries(["toolbar", "names", "heading", "see-also", "stage", "tray", "verdicts", "panel", "told"].map((name) => part(name)));
    const { toolbar, names, heading, stage, tray, verdicts, panel, told } = this.parts;
    this.finder = h("input", { type: "search", "data-key": "find", oninput: () => this.#find(this.finder.value) });
    told.role = verdicts.role = "status";
    root.append(toolbar, h("div", { class: "picker" }, this.finder, names), h("div", { class: "middle" }, heading, this.parts["see-also"], stage, tray, told), h("div", { class: "side" }, verdicts, panel));
    root.ariaBusy = true;
    listen(this);
    new ResizeObserver(() => this.state && this.#drawArrows()).observe(stage);
  }

  // What the server sends.

  load(catalogue) {
    const first = !this.table, table = (this.table = new Timetable(catalogue)), query = new URLSearchParams(location.search);
    this.finder.placeholder = this.finder.ariaLabel = table.words.find;
    this.state = this.score = this.held = null;
    const named = KINDS.find((kind) => query.has(kind));
    if (first) {
      this.view.kind = named ?? KINDS.find((kind) => table.resources[kind].length) ?? "class";
      Object.assign(this.view, { names: { [named]: query.get(named) }, master: query.has("master") || !this.resource });
      this.#compared = query.has("new") && [query.get("old"), query.get("new")].map(Number);
    }
    this.view.stretch = Math.max(0, table.stretches.findIndex((stretch) => stretch.name === query.get("term")));
  }

  show(state) {
    const moved = state.serial !== this.state?.serial;
    this.table.update((this.state = state));
    if (moved) {
      [this.stale, this.held, this.#prices, this.marks, this.weekCosts] = [true, null, null, marking(), null];
      if (this.panel.kind !== "versions") this.panel = { kind: "costs" };
    }
    if (this.panel.kind === "versions") this.#fill("versions");
    this.root.ariaBusy = false;
    this.#draw();
    if (this.#compared) this.showChanges("", ...this.#compared);
    this.#compared = null;
  }

  judged(score) {
    if (score.serial !== this.state?.serial) return;
    [this.score, this.stale, this.table.faults] = [score, false, new Set(score.faults)];
    this.#draw();
    this.#fetchWeek();
  }

  improved(steps) {
    if (steps) this.showChanges(this.table.words.improve, steps.old, steps.to);
    else this.#tell(this.table.words.no_better);
  }

  answer({ number, answer }) {
    this.#waiting.get(number)?.(answer);
    this.#waiting.delete(number);
  }

  /** Resolves to null if the server refused, which it then says itself. */
  ask(name, args = {}) {
    this.#send({ number: ++this.#asked, serial: this.state?.serial ?? 0, name, arguments: args });
    return new Promise((resolve) => this.#waiting.set(this.#asked, resolve));
  }

  // Drawing.

  get resource() {
    const { kind, names } = this.view;
    return this.table.named[kind].get(names[kind]) ?? this.table.resources[kind][0];
  }

  get name() {
    return this.resource?.name;
  }

  get isAiming() {
    return this.panel.kind === "meeting" && !this.held.pinned && !this.state.busy;
  }

  #draw() {
    if (!this.state) return;
    const { parts, view } = this, rows = view.master ? this.table.rows(view) : [];
    const scrolled = ["select", ".waiting-line"].map((selector) => this.root.querySelector(`:is(.names, .tray) ${selector}`));
    const offsets = scrolled.map((node) => [node?.scrollLeft ?? 0, node?.scrollTop ?? 0]);
    view.page = Math.max(0, Math.min(view.page, Math.ceil(rows.length / PAGE_ROWS) - 1));
    this.root.classList.toggle("wide", view.master);
    redraw(parts.toolbar, toolbar(this));
    redraw(parts.names, !view.master && names(this));
    redraw(parts.heading, heading(this, rows.length));
    redraw(parts["see-also"], !view.master && this.resource?.seeAlso && h("p", {}, this.resource.seeAlso));
    redraw(parts.stage, view.master ? master(this, rows.slice(view.page * PAGE_ROWS, (view.page + 1) * PAGE_ROWS)) : week(this));
    redraw(parts.tray, tray(this));
    redraw(parts.verdicts, status(this));
    ["select", ".waiting-line"].forEach((selector, n) => this.root.querySelector(`:is(.names, .tray) ${selector}`)?.scrollTo(...offsets[n]));
    for (const part of [parts.stage, parts.tray]) {
      const stop = part.querySelector(".chip:focus") ?? part.querySelector(".chip");
      if (stop && !(part === parts.stage && this.isAiming)) stop.tabIndex = 0;
    }
    if (parts.stage.querySelector(".chip, .target")) parts.stage.removeAttribute("tabindex");
    else parts.stage.tabIndex = 0;
    this.#drawPanel();
    this.#drawAim();
  }

  #drawPanel() {
    redraw(this.parts.panel, PANELS[this.panel.kind](this, this.panel));
    this.#drawArrows();
  }

  #drawArrows() {
    const { kind, found, chosen = 0 } = this.panel, sheet = this.parts.stage.firstChild;
    const steps = (kind === "offers" ? found?.offers[chosen]?.steps : kind === "differences" && found?.steps) || [];
    drawArrows(sheet, this.table, steps, kind === "differences");
    sheet.classList.toggle("behind-arrows", Boolean(sheet.querySelector(".arrows")));
  }

  #drawAim() {
    if (!this.isAiming) return;
    const { held, table } = this, at = table.startsOf(held.meeting)[held.aim], others = held.slots?.[held.aim]?.others ?? [];
    const covers = ({ day, from }) => at !== undefined && (at.days ?? [at.day]).includes(day) && at.from <= from && from < (at.days ? at.to : at.from + held.meeting.length);
    for (const node of this.parts.stage.querySelectorAll(".target")) {
      node.classList.toggle("aim", table.minutes ? Number(node.dataset.slot) === held.aim : covers(table.slots[node.dataset.slot]));
    }
    for (const node of table.minutes ? this.parts.stage.querySelectorAll(".cell") : []) node.classList.toggle("covered", covers(table.slots[node.dataset.cell]));
    for (const node of this.parts.stage.querySelectorAll(".chip")) node.classList.toggle("in-way", others.includes(Number(node.dataset.meeting)));
    for (const node of this.parts.stage.querySelectorAll(".rule[data-room]")) node.classList.toggle("aim", node.dataset.room === held.room);
    redraw(this.parts.panel.querySelector(".aimed"), aimed(this));
  }

  #tell(text, seen = true) {
    redraw(this.parts.told, text && h("span", { class: seen ? "toast" : "unseen" }, text));
    clearTimeout(this.hush);
    this.hush = setTimeout(() => redraw(this.parts.told), 4000);
  }

  #focus(meeting) {
    const node = meeting && this.root.querySelector(`.chip[data-meeting="${meeting.index}"]`);
    (node || this.root.querySelector('.chip[tabindex="0"]'))?.focus();
  }

  /** If a redraw has taken away what had the focus. */
  #keepFocus(meeting) {
    if (document.activeElement === document.body) this.#focus(meeting);
  }

  // Looking.

  look(changes, name) {
    const { view, table } = this;
    Object.assign(view, changes);
    if (name !== undefined) view.names[view.kind] = name;
    if (!view.master && !table.matching(view.kind, view.filter).includes(this.resource) && name !== undefined) view.filter = this.finder.value = "";
    const query = new URLSearchParams({ [view.kind]: this.name ?? "", term: table.stretches[view.stretch].name, ...(view.master && { master: 1 }) });
    history.replaceState(null, "", `?${query}`);
    this.weekCosts = null;
    this.#draw();
    this.#fetchWeek();
  }

  /** A course that is found is marked, in a term that it runs in. */
  #find(filter) {
    if (!this.state) return;
    const { table, view } = this, [first] = table.matching(view.kind, filter);
    const found = table.meetings.filter((meeting) => table.isFound(meeting, filter));
    const own = view.master || !first ? found : found.filter((meeting) => first.meetings.includes(meeting.index));
    const isName = first && fold(first.name).includes(fold(filter));
    const turn = !isName && own.length > 0 && !own.some((meeting) => table.runs(meeting, view));
    this.look({ filter, page: 0, ...(turn && this.#termOf(own[0])) }, first?.name);
    if (!first && !view.master && own.some((meeting) => meeting.place)) this.#turnTo(own.find((meeting) => meeting.place));
    this.parts.stage.querySelector(".chip.marked")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  #termOf({ course }) {
    return { weeks: "", stretch: this.table.stretches.findIndex((stretch) => stretch.terms.includes(course.term)) };
  }

  get #week() {
    return { kind: this.view.kind, name: this.name, stretch: this.view.stretch };
  }

  async #fetchWeek() {
    if (this.view.master || !this.resource || this.stale) return;
    const key = () => JSON.stringify([this.#week, this.state?.serial]), asked = key(), found = await this.ask("week", this.#week);
    if (asked !== key()) return;
    this.weekCosts = found;
    if (this.panel.kind === "costs") this.#drawPanel();
  }

  /** Turn to a week that has a meeting: that of `who`, or else the one on show if it will do. */
  #turnTo(meeting, who) {
    const { table, view } = this, changes = {};
    if (!table.runs(meeting, view)) Object.assign(changes, this.#termOf(meeting));
    const has = (owner) => owner?.meetings.includes(meeting.index);
    if (who && table.named[who[0]].has(who[1]) && !view.master) return this.look({ ...changes, kind: who[0] }, who[1]);
    const kind = !view.master && [view.kind, ...KINDS].find((other) => table.owners(meeting, other).length);
    if (kind) return kind === view.kind && has(this.resource) ? this.look(changes) : this.look({ ...changes, kind }, table.owners(meeting, kind)[0]);
    const rows = table.rows(view), shown = rows.slice(view.page * PAGE_ROWS, (view.page + 1) * PAGE_ROWS).some(has);
    this.look({ ...changes, master: true, page: shown || !rows.some(has) ? view.page : Math.floor(rows.findIndex(has) / PAGE_ROWS) });
  }

  point(source) {
    const { meetings, slots, who } = source;
    this.marks = marking(meetings, slots, source);
    if (meetings.length) this.#turnTo(this.table.meetings[meetings[0]], who);
    else if (who) this.look({ kind: who[0], master: false }, who[1]);
    this.parts.stage.querySelector(".chip.marked")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#keepFocus(this.table.meetings[meetings[0]]);
  }

  #open(panel) {
    [this.panel, this.marks] = [panel, marking()];
    if (panel.kind !== "offers") this.held = null;
    this.#draw();
    this.parts.panel.scrollTop = 0;
    byKey(this.parts.panel, "panel")?.focus();
  }

  /** Ask for what the panel is waiting for. True if it is still open when that comes. */
  async #fill(name, args) {
    const { panel } = this, found = await this.ask(name, args);
    if (panel !== this.panel) return false;
    if (!found) return this.release();
    panel.found = found;
    this.#drawPanel();
    return true;
  }

  async openCost(goal, name) {
    this.#open({ kind: "behind", name });
    if (!(await this.#fill("behind", { goal }))) return;
    const { meetings, items } = this.panel.found;
    if (!meetings.some((index) => this.parts.stage.querySelector(`[data-meeting="${index}"]`)) && items.length) return this.point(items[0]);
    this.marks = marking(meetings);
    this.#draw();
  }

  async openVersions() {
    this.#open({ kind: "versions" });
    if (await this.#fill("versions")) byKey(this.root, "version-name").focus();
  }

  compare(old, to) {
    this.showChanges(`${old.name} → ${to.name}`, old.step, to.step);
  }

  showChanges(name, old, to) {
    this.#open({ kind: "differences", name });
    this.#fill("compare", { old, new: to });
  }

  /** With null, the question is put away. */
  askToForget(name) {
    this.panel.forgetting = name;
    this.#drawPanel();
    byKey(this.root, name === null ? "version-name" : "keep-name")?.focus();
  }

  openRoster(meeting) {
    this.#open({ kind: "roster", meeting });
    this.#fill("roster", { meeting: meeting.index });
  }

  openSections(meeting, student) {
    this.#open({ kind: "sections", meeting, student });
    this.#fill("sections", { meeting: meeting.index, student });
  }

  // Holding a meeting.

  /** Asked for when the button goes down, so that they are there by the time that a drag begins. */
  pricesOf(meeting) {
    const args = { meeting: meeting.index, keep_rooms: this.view.kind === "room" }, key = JSON.stringify(args);
    if (this.#prices?.key !== key) this.#prices = { key, found: this.ask("pick", args) };
    return this.#prices.found;
  }

  async hold(meeting) {
    const found = this.pricesOf(meeting), held = { meeting, together: [meeting.index], inRooms: new Map(), pinned: this.table.pins.has(meeting.index) };
    [this.held, this.panel, this.marks] = [held, { kind: "meeting" }, marking()];
    if (meeting.place) this.#draw();
    else this.#turnTo(meeting);
    this.parts.panel.scrollTop = 0;
    this.parts.stage.querySelector('.target[tabindex="0"]')?.focus({ preventScroll: Boolean(meeting.place) });
    Object.assign(held, await found);
    if (this.held !== held) return;
    this.#draw();
    if (this.state.busy) this.#tell(this.table.words.busy);
    else this.#tell(held.pinned ? this.table.words.pinned_help : this.table.say("held", meeting.course.title), held.pinned);
  }

  /** The room of a row of the master grid, unless the held meeting has it already. */
  #other(room) {
    return this.held.meeting.place?.rooms.includes(room) ? undefined : room;
  }

  #priceIn(slot, room) {
    const { inRooms, meeting } = this.held, key = `${slot} ${room}`;
    if (!inRooms.has(key)) inRooms.set(key, this.ask("pick_room", { meeting: meeting.index, slot, room }));
    return inRooms.get(key);
  }

  async aim(slot, row) {
    if (!this.isAiming || !Number.isInteger(slot)) return;
    const { held } = this, room = this.#other(row);
    if (slot === held.aim && room === held.room) return;
    Object.assign(held, { aim: slot, room, inRoom: null });
    this.#drawAim();
    const found = room && (await this.#priceIn(slot, room));
    if (!found || this.held !== held || held.aim !== slot || held.room !== room) return;
    held.inRoom = found;
    this.#drawAim();
  }

  release() {
    const meeting = this.held?.meeting, open = this.panel.kind !== "costs";
    this.#open({ kind: "costs" });
    if (open) this.#focus(meeting);
  }

  async drop(slot, row) {
    const { held, table } = this, room = this.#other(row), { label } = table.startsOf(held.meeting)[slot];
    if (!room && slot === held.meeting.place?.slot) return this.release();
    const found = room ? await this.#priceIn(slot, room) : (held.slots ?? (await this.#prices?.found)?.slots)?.[slot];
    if (this.held !== held || !found) return;
    this.#choose(found, room ? `${label} ${room}` : label, { slot, rooms: found.rooms });
  }

  /** It keeps its time, whatever the column. */
  dropPinned(row) {
    if (this.#other(row) && this.held.meeting.place.slot >= 0) this.drop(this.held.meeting.place.slot, row);
  }

  changeRoom(found) {
    this.#choose(found, found.rooms.join("+"), { slot: this.held.meeting.place.slot, rooms: found.rooms });
  }

  changeTeachers(found) {
    this.#choose(found, found.teachers.join(", "));
  }

  #choose(found, label, args) {
    const { table, held } = this;
    if (found.kind === "free") this.accept(found);
    else if (found.kind === "closed") this.#tell(`${label}: ${found.why[0] ?? table.words.closed}`);
    else this.#offer({ name: table.say("make_room", label), why: found.why, none: table.words.no_way }, "make_room", { meeting: held.meeting.index, ...args });
  }

  betterWeek() {
    this.held = null;
    this.#offer({ name: this.table.say("better_week_of", this.name), none: this.table.words.no_better_week }, "better_week", this.#week);
  }

  async #offer(panel, name, args) {
    this.#open({ kind: "offers", chosen: 0, ...panel });
    if (await this.#fill(name, args)) byKey(this.root, "way 0")?.focus();
  }

  preview(n) {
    if (this.panel.chosen === n) return;
    this.panel.chosen = n;
    this.#drawPanel();
  }

  // Changing.

  /** One for each timetable on show: a second click would be about one that is gone. The next shows before the answer comes. */
  async change(name, args, meeting) {
    const serial = this.state?.serial;
    if (this.#changing === serial) return;
    this.#changing = serial;
    const done = await this.ask(name, args);
    if (this.#changing === serial) this.#changing = null;
    if (done) this.#tell(done);
    if (done && meeting) this.#keepFocus(this.table.meetings[meeting.index]);
  }

  accept({ offer, steps }) {
    this.change("accept", { offer }, this.held?.meeting ?? this.table.meetings[steps[0]?.meeting]);
  }

  unplace(meeting) {
    if (this.table.pins.has(meeting.index)) this.#tell(this.table.words.pinned_help);
    else this.change("unplace", { meeting: meeting.index }, meeting);
  }

  pin(meetings, pinned) {
    if (meetings[0].place) this.change("pin", { meetings: meetings.map((meeting) => meeting.index), pinned }, meetings.length === 1 && meetings[0]);
  }

  async nameVersion(name) {
    const { panel } = this;
    if (!(await this.ask("name", { name }))) return;
    panel.draft = "";
    this.#drawPanel();
  }
}
