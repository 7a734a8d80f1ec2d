// The side panel. Each function draws one kind, from `board.panel`.
import { lookOf } from "./grid.js";
import { button, classNames, figure, h, icon, price, redraw, signed, trend } from "./parts.js";
import { fold, newRooms } from "./timetable.js";

const title = (board, text) => h("div", { class: "line" }, h("h2", { class: "grow", tabindex: -1, "data-key": "panel" }, text),
  button("close", board.table.words.close, () => board.release(), { sign: "close", bare: true, kind: "quiet" }));
const note = (text) => h("p", { class: "muted small" }, text);
const breakdown = (costs) => h("ul", { class: "breakdown" }, costs.map(([goal, cost]) => h("li", {}, h("span", {}, goal), h("span", {}, signed(cost)))));
const item = (key, onclick, ...children) => h("button", { type: "button", class: "item", "data-key": key, onclick }, children);
const reasons = ({ why, costs }) => (why ?? costs.map(([goal, cost]) => `${goal} ${signed(cost)}`)).join("\n");
const folded = (text, lines) => lines.length > 0 && h("details", {}, h("summary", {}, text), lines.map(note));

function violations(board, found) {
  return [
    found.items.map((violation, n) => {
      const node = item(`violation ${n}`, () => board.point(violation), h("span", { class: "grow" }, violation.text), violation.cost === null ? icon("error") : h("b", {}, figure(violation.cost)));
      node.ariaPressed = board.marks.source === violation;
      return node;
    }),
    found.count > found.items.length && note(board.table.say("more", found.count - found.items.length)),
  ];
}

/** What the colours mean, if there are several. */
function looks({ meetings, words }) {
  const present = ["own", "joint", "block"].filter((look) => meetings.some(({ course }) => lookOf(course) === look));
  return present.length > 1 && h("div", { class: "looks" }, present.map((look) => h("span", { class: `chip ${look}` }, words[look])));
}

function costs(board) {
  const { table, score, state, view, weekCosts } = board, words = table.words;
  if (!state.made) return [h("p", {}, words.no_timetable), h("a", { class: "key primary", href: "/solve" }, words.solve), note(words.how)];
  const goals = score?.goals ?? [], most = Math.max(...goals.map((goal) => goal.cost)), met = goals.filter((goal) => !goal.cost);
  return [
    note(words.how), looks(table),
    folded(words.changed_under, state.notes),
    score?.broken > 0 && item("broken", () => board.openCost(null, words.broken), icon("error"), h("span", { class: "grow" }, words.broken), h("b", {}, score.broken)),
    h("h2", {}, words.costs),
    h("div", {}, goals.filter((goal) => goal.cost).sort((a, b) => b.cost - a.cost).map((goal) => item(`goal ${goal.goal}`, () => board.openCost(goal.goal, goal.title),
      h("span", { class: "grow share", title: goal.words }, goal.title, h("span", { class: "bar", style: `width: ${(100 * goal.cost) / most}%;` })), h("b", {}, figure(goal.cost))))),
    folded(table.say("met", met.length), met.map((goal) => goal.title)),
    !view.master && weekCosts && [h("h2", {}, words.this_week), weekCosts.count ? h("div", {}, violations(board, weekCosts)) : note(words.no_costs)],
    folded(words.uncovered, table.uncovered),
  ];
}

function behind(board, { name, found }) {
  return [title(board, name), found ? h("div", {}, violations(board, found)) : note(board.table.words.checking)];
}

/** What the slot that is aimed at would cost, or why it cannot be had. */
export function aimed({ table, held }) {
  const found = held.room ? held.inRoom : held.aim !== held.meeting.place?.slot && held.slots?.[held.aim], words = table.words;
  if (!found) {
    const entry = (look, sign, text) => h("span", { class: `sample ${look}` }, h("span", { class: "quote" }, sign && icon(sign), text));
    return [h("div", { class: "legend" }, entry("free better", "", `− ${words.better}`), entry("free worse", "", `+ ${words.worse}`),
      entry("taken", "swap_horiz", words.taken), entry("closed", "block", words.closed)), note(words.keys)];
  }
  const label = h("h3", { class: "grow" }, table.startsOf(held.meeting)[held.aim].label, held.room && ` ${held.room}`);
  if (found.kind === "free") {
    const rooms = newRooms(held.meeting, found);
    return [h("div", { class: "line" }, label, price(found.cost)), rooms && note(`${words.room} ${rooms}`), breakdown(found.costs)];
  }
  return [h("div", { class: "line" }, label, words[found.kind]), found.why.slice(0, 4).map((text) => h("p", { class: "small" }, text)), found.kind === "taken" && note(words.taken_help)];
}

/** In clock time. Of several that begin together, and differ only in days or weeks, the grid shows one. */
function times(board) {
  const { table, held } = board, words = table.words;
  return [h("h2", {}, words.times), h("div", {}, table.startsOf(held.meeting).map(({ slot, label }) => {
    const found = held.slots[slot];
    const state = slot === held.meeting.place?.slot ? h("small", {}, words.now) : found.kind === "free" ? price(found.cost) : h("small", {}, words[found.kind]);
    return Object.assign(item(`time ${slot}`, () => board.drop(slot), h("span", { class: "grow" }, label), state), { title: found.why?.join("\n") ?? "" });
  }))];
}

function teachers(board) {
  const { table: { words }, held } = board;
  return [h("h2", {}, words.teachers), h("div", { class: "teachers" }, held.teachers.map((team) => {
    const node = item(`teachers ${team.teachers}`, () => board.changeTeachers(team),
      h("span", { class: "grow" }, team.teachers.join(", "), team.why && h("small", {}, team.why[0])),
      team.kind === "free" ? price(team.cost) : h("small", {}, words.closed));
    return Object.assign(node, { title: reasons(team) });
  }))];
}

function whyStill({ table: { words }, state, held }) {
  if (state.busy) return note(words.busy);
  const { index } = held.meeting;
  return [note(state.looseRooms.includes(index) ? words.pinned_time : words.pinned_help), state.written.includes(index) && note(words.written)];
}

function roster(board, { meeting, found }) {
  const { table } = board, words = table.words, heading = title(board, table.say("roster_of", meeting.course.title));
  if (!found) return heading;
  const all = [...found.waiting.map((name) => [name, words.no_place]), ...found.students.map((name) => [name])];
  const lines = (wanted) => all.filter(([name]) => fold(name).includes(fold(wanted))).map(([name, state]) =>
    item(`student ${name}`, () => board.openSections(meeting, name), h("span", { class: "grow" }, name), state && h("small", {}, state)));
  const list = h("div", {}, lines(""));
  const finder = h("input", { type: "search", "aria-label": words.find_student, placeholder: words.find_student, oninput: () => redraw(list, lines(finder.value)) });
  return [heading, note(words.roster_help), finder, list];
}

function sections(board, { meeting, student, found }) {
  const { table } = board, words = table.words;
  const card = ({ sections: chosen, lines, current, full, clashes }) => h("section", { class: classNames("offer line", current && "chosen") },
    h("div", { class: "grow" }, lines.map(([name, about]) => h("div", { class: "grow" }, h("b", {}, name), h("small", {}, about))),
      clashes.length > 0 && h("p", { class: "small clashing" }, table.say("clashes_with", clashes.join(", ")))),
    current || full ? h("small", {}, current ? words.now : words.full)
      : button(`enrol ${chosen}`, words.apply, () => board.change("enrol", { meeting: meeting.index, student, chosen })));
  return [title(board, table.say("sections_of", student)), found?.choices.map(card)];
}

/** Whose gain and whose loss a better week is. */
function shares({ words }, { gain, rest, cost }) {
  const line = (text, value) => h("li", {}, h("span", {}, text), h("span", {}, `${signed(value)} ${words[trend(value)]}`));
  return [h("p", { class: "small" }, h("b", {}, rest <= 0 ? words.for_all : cost < 0 ? words.for_most : words.for_them)),
    h("ul", { class: "breakdown shares" }, line(words.own_week, gain), line(words.other_weeks, rest), line(words.in_all, cost))];
}

function meeting(board) {
  const { table, held } = board, words = table.words, { course, place, index } = held.meeting;
  const link = (kind, sign) => table.owners(held.meeting, kind).filter((name) => table.named[kind].has(name)).slice(0, 8)
    .map((name) => button(`${kind} ${name}`, name, () => board.look({ kind, master: false }, name), { sign, kind: "link" }));
  const about = [course.code, course.category, course.students && table.say("students", course.students), words[course.weeks] ?? course.weeks, course.block && table.say("in_block", course.block)];
  const mates = held.together.filter((mate) => mate !== index).map((mate) => table.meetings[mate].course.title);
  const seats = (rooms) => rooms.reduce((sum, name) => sum + table.named.room.get(name).seats, 0);
  return [
    title(board, course.title),
    note([table.when(place), ...about].filter(Boolean).join(" · ")),
    h("div", { class: "links" }, link("teacher", "person"), link("class", "groups"), link("room", "meeting_room")),
    mates.length > 0 && note(table.say("moves_with", mates.join(", "))),
    course.isSection && h("div", {}, button("roster", words.roster, () => board.openRoster(held.meeting), { sign: "how_to_reg" })),
    place && h("div", { class: "line" },
      button("pin", held.pinned ? words.unpin : words.pin, () => board.pin([held.meeting], !held.pinned), { sign: "push_pin" }),
      !held.pinned && button("unplace", words.unplace, () => board.unplace(held.meeting), { sign: "inbox" })),
    board.isAiming ? h("div", { class: "aimed" }, aimed(board)) : whyStill(board),
    table.minutes > 0 && held.slots?.length > 0 && times(board),
    held.teachers?.length > 0 && teachers(board),
    held.rooms?.length > 0 && [h("h2", {}, words.rooms), h("div", { class: "rooms" }, held.rooms.map((option) => {
      const node = item(`room ${option.rooms}`, () => board.changeRoom(option), h("span", { class: "grow" }, option.rooms.join("+") || words.no_room,
        seats(option.rooms) > 0 && h("small", {}, table.say("seats", seats(option.rooms)))),
      option.kind === "free" ? price(option.cost) : h("small", {}, option.kind === "taken" ? words.in_use : words.closed));
      return Object.assign(node, { title: reasons(option) });
    }))],
  ];
}

function stepText(table, { name, old, new: to, all }) {
  const rooms = (place) => place.rooms.join("+") || table.words.no_room;
  const moved = old?.slot !== to?.slot, newRooms = all.filter((part) => part.new?.rooms.length && (!part.old || rooms(part.old) !== rooms(part.new)));
  const team = (place) => place?.teachers?.join(", "), handover = team(to) && team(to) !== team(old) ? [[team(old), team(to)].filter(Boolean).join(" → ")] : [];
  const text = moved ? `${table.when(old)} → ${table.when(to)}` : rooms(old) === rooms(to) ? table.when(old) : `${table.when(old)} · ${rooms(old)} → ${rooms(to)}`;
  const room = (part) => `${all.length > 1 ? table.meetings[part.meeting].course.title : table.words.room} ${rooms(part.new)}`;
  return h("span", { class: "grow" }, name, h("small", {}, [text, ...(moved ? newRooms.map(room) : []), ...handover].join(" · ")));
}

function offers(board, { name, why = [], found, none, chosen = 0 }) {
  const { table } = board, words = table.words;
  const card = (offer, n) => {
    const steps = table.gathered(offer.steps), evicts = offer.steps.some((step) => !step.new), choose = () => board.preview(n);
    return h("section", { class: classNames("offer", n === chosen && "chosen", evicts && "evicts"), onclick: choose },
      h("div", { class: "line" },
        h("button", { type: "button", class: "grow option", "data-key": `way ${n}`, "aria-expanded": `${n === chosen}`, onfocus: choose },
          h("b", {}, evicts ? words.evict : table.say("way", n + 1)), h("small", {}, table.say("changes", steps.length))),
        !evicts && !offer.gain && price(offer.cost),
        button(`apply ${n}`, words.apply, (event) => (event.stopPropagation(), board.accept(offer)), { kind: n === chosen && "primary" })),
      offer.gain && shares(table, offer),
      n === chosen && [h("ol", {}, steps.map((step, at) => h("li", {}, h("span", { class: "number" }, at + 1), stepText(table, step)))), !evicts && breakdown(offer.costs)]);
  };
  const repaired = found?.offers.some((offer) => offer.steps.every((step) => step.new));
  return [
    title(board, name), why.slice(0, 2).map(note),
    !found ? h("p", { class: "line" }, h("progress", { "aria-label": words.searching }), words.searching) : [
      !repaired && h("p", {}, none),
      found.pinned.length > 0 && note(table.say("pinned_in_way", found.pinned.map((rival) => table.meetings[rival].course.title).join(", "))),
      found.offers.map(card)],
  ];
}

function versions(board, { found, draft = "", forgetting }) {
  const { table, panel } = board, words = table.words;
  if (!found) return title(board, words.versions);
  const field = h("input", { type: "text", class: "grow", required: true, maxlength: 100, value: draft, "data-key": "version-name", "aria-label": words.version_name, placeholder: words.version_name, oninput: () => (panel.draft = field.value) });
  const now = { step: found.current, name: words.current }, all = [now, ...found.versions];
  const pick = (key, first) => h("select", { "data-key": key }, all.map((version, n) => h("option", { value: n, selected: n === first }, version.name)));
  const [from, to] = [pick("compare-from", 1), pick("compare-to", 0)];
  const tool = (key, label, sign, onclick) => button(key, label, onclick, { sign, bare: true, kind: "quiet" });
  const removal = ({ name }) => (forgetting === name
    ? h("div", { class: "line asking" }, h("span", { class: "grow small" }, words.forget_ask),
      button("really-forget", words.remove, () => board.ask("forget", { name }).then(() => board.askToForget(null))), button("keep-name", words.cancel, () => board.askToForget(null)))
    : button(`forget ${name}`, words.forget, () => board.askToForget(name), { kind: "quiet forget" }));
  const row = (named) => (version) => [h("div", { class: "line version" },
    h("span", { class: "grow" }, version.name, h("small", {}, version.at, version.step === found.current && ` · ${words.now}`, version.aside && ` · ${words.aside}`)),
    !named && tool(`changes ${version.step}`, words.its_changes, "list", () => board.showChanges(version.name, version.parent, version.step)),
    version.step !== found.current && [
      tool(`compare ${named} ${version.step}`, words.compare_now, "compare_arrows", () => board.compare(version, now)),
      tool(`restore ${named} ${version.step}`, words.restore, "restore", () => board.change("restore", { step: version.step, name: version.name }))]),
  named && removal(version)];
  return [
    title(board, words.versions),
    h("form", { class: "line", onsubmit: (event) => (event.preventDefault(), board.nameVersion(field.value)) }, field, h("button", { class: "key primary", "data-key": "save" }, words.save)),
    found.versions.length ? h("div", { class: "named" }, found.versions.map(row(true))) : note(words.no_versions),
    found.versions.length > 1 && h("div", { class: "comparing" }, h("label", {}, words.compare_from, from), h("label", {}, words.compare_to, to),
      button("compare", words.compare, () => board.compare(all[from.value], all[to.value]))),
    h("h2", {}, words.history), h("div", {}, found.steps.map(row(false))),
  ];
}

function differences(board, { name, found }) {
  const { table } = board, words = table.words;
  if (!found) return [title(board, words.differences), note(words.checking)];
  const pair = (text, values, ...more) => h("div", { class: "line" }, h("span", { class: "grow" }, text), h("b", {}, values.map(figure).join(" → ")), more);
  const listed = (key, n, lines) => n > 0 && [h("h2", {}, table.say(key, n)),
    h("div", { class: key }, lines.map(([subject, text]) => h("div", { class: "grow version" }, subject, h("small", {}, text)))),
    n > lines.length && note(table.say("more", n - lines.length))];
  return [
    title(board, words.differences), name && note(name),
    found.hard.some(Boolean) && pair(words.faults, found.hard), pair(words.cost, found.soft, price(found.cost)), breakdown(found.costs),
    !(found.count || found.nSections || found.nPins) && h("h2", {}, words.no_differences),
    found.count > 0 && h("h2", {}, table.say("changes", found.count)),
    h("div", {}, table.gathered(found.steps).map((step, n) => item(`change ${n}`, () => board.point({ meetings: step.all.map((part) => part.meeting), slots: [] }), h("span", { class: "number" }, n + 1), stepText(table, step)))),
    found.count > found.steps.length && note(table.say("more", found.count - found.steps.length)),
    listed("section_changes", found.nSections, found.sections.map(([student, ...both]) => [student, both.map((names) => names.join(", ") || words.no_place).join(" → ")])),
    listed("pin_changes", found.nPins, found.pins.map(([index, pinned]) => [table.meetings[index].course.title, pinned ? words.pinned : words.unpinned])),
  ];
}

export const PANELS = { costs, behind, meeting, roster, sections, offers, versions, differences };
