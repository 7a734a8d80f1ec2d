// The side panel. Each function draws one kind, from `board.panel`.
import { lookOf } from "./grid.js";
import { button, classNames, figure, h, icon, price, signed } from "./parts.js";
import { newRooms } from "./timetable.js";

const title = (board, text) => h("div", { class: "line" }, h("h2", { class: "grow", tabindex: -1, "data-key": "panel" }, text),
  button("close", board.table.words.close, () => board.release(), { sign: "close", bare: true, kind: "quiet" }));
const note = (text) => h("p", { class: "muted small" }, text);
const breakdown = (costs) => h("ul", { class: "breakdown" }, costs.map(([goal, cost]) => h("li", {}, h("span", {}, goal), h("span", {}, signed(cost)))));
const item = (key, onclick, ...children) => h("button", { type: "button", class: "item", "data-key": key, onclick }, children);
const folded = (text, lines) => lines.length > 0 && h("details", {}, h("summary", {}, text), lines.map(note));

function violations(board, found) {
  return [
    found.items.map((each, n) => {
      const node = item(`violation ${n}`, () => board.point(each), h("span", { class: "grow" }, each.text), each.cost === null ? icon("error") : h("b", {}, figure(each.cost)));
      node.ariaPressed = board.marks.source === each;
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
  if (!state.undo) return [h("p", {}, words.no_timetable), h("a", { class: "key primary", href: "/solve" }, words.solve), note(words.how)];
  const goals = score?.goals ?? [], most = Math.max(...goals.map((each) => each.cost)), met = goals.filter((each) => !each.cost);
  return [
    note(words.how), looks(table),
    folded(words.changed_under, state.notes),
    score?.broken > 0 && item("broken", () => board.openCost(null, words.broken), icon("error"), h("span", { class: "grow" }, words.broken), h("b", {}, score.broken)),
    h("h2", {}, words.costs),
    h("div", {}, goals.filter((each) => each.cost).sort((a, b) => b.cost - a.cost).map((each) => item(`goal ${each.goal}`, () => board.openCost(each.goal, each.title),
      h("span", { class: "grow share", title: each.words }, each.title, h("span", { class: "bar", style: `width: ${(100 * each.cost) / most}%;` })), h("b", {}, figure(each.cost))))),
    folded(table.say("met", met.length), met.map((each) => each.title)),
    !view.master && weekCosts && [h("h2", {}, words.this_week), weekCosts.count ? h("div", {}, violations(board, weekCosts)) : note(words.no_costs)],
    folded(words.uncovered, table.uncovered),
  ];
}

function behind(board, { name, found }) {
  return [title(board, name), found ? h("div", {}, violations(board, found)) : note(board.table.words.checking)];
}

/** What the slot that is aimed at would cost, or why it cannot be had. */
export function aimed({ table, held }) {
  const found = held.aim !== held.meeting.place?.slot && held.slots?.[held.aim], words = table.words;
  if (!found) {
    const entry = (look, sign, text) => h("span", { class: `sample ${look}` }, h("span", { class: "quote" }, sign && icon(sign), text));
    return [h("div", { class: "legend" }, entry("free better", "", `− ${words.better}`), entry("free worse", "", `+ ${words.worse}`),
      entry("taken", "swap_horiz", words.taken), entry("closed", "block", words.closed)), note(words.keys)];
  }
  const label = h("h3", { class: "grow" }, table.startsOf(held.meeting)[held.aim].label);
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

function meeting(board) {
  const { table, held } = board, words = table.words, { course, place, index } = held.meeting;
  const link = (kind, sign) => table.owners(held.meeting, kind).filter((name) => table.named[kind].has(name)).slice(0, 8)
    .map((name) => button(`${kind} ${name}`, name, () => board.look({ kind, master: false }, name), { sign, kind: "link" }));
  const about = [course.code, course.category, course.students && table.say("students", course.students), words[course.weeks], course.block && table.say("in_block", course.block)];
  const mates = held.together.filter((each) => each !== index).map((each) => table.meetings[each].course.name);
  const seats = (rooms) => rooms.reduce((sum, name) => sum + table.named.room.get(name).seats, 0);
  return [
    title(board, course.name),
    note([table.when(place), ...about].filter(Boolean).join(" · ")),
    h("div", { class: "links" }, link("teacher", "person"), link("class", "groups"), link("room", "meeting_room")),
    mates.length > 0 && note(table.say("moves_with", mates.join(", "))),
    place && h("div", { class: "line" },
      button("pin", held.pinned ? words.unpin : words.pin, () => board.pin([held.meeting], !held.pinned), { sign: "push_pin" }),
      !held.pinned && button("unplace", words.unplace, () => board.unplace(held.meeting), { sign: "inbox" })),
    held.pinned ? note(words.pinned_help) : h("div", { class: "aimed" }, aimed(board)),
    table.minutes > 0 && held.slots?.length > 0 && times(board),
    held.rooms?.length > 0 && [h("h2", {}, words.rooms), h("div", { class: "rooms" }, held.rooms.map((each) => {
      const node = item(`room ${each.rooms}`, () => board.changeRoom(each), h("span", { class: "grow" }, each.rooms.join("+") || words.no_room,
        seats(each.rooms) > 0 && h("small", {}, table.say("seats", seats(each.rooms)))),
      each.kind === "free" ? price(each.cost) : h("small", {}, each.kind === "taken" ? words.in_use : words.closed));
      return Object.assign(node, { title: each.why?.join("\n") ?? each.costs.map(([goal, cost]) => `${goal} ${signed(cost)}`).join("\n") });
    }))],
  ];
}

function stepText(table, { name, old, new: to, all }) {
  const rooms = (place) => place.rooms.join("+") || table.words.no_room;
  const moved = old?.slot !== to?.slot, newRooms = all.filter((each) => each.new?.rooms.length && (!each.old || rooms(each.old) !== rooms(each.new)));
  const text = moved ? `${table.when(old)} → ${table.when(to)}` : `${table.when(old)} · ${rooms(old)} → ${rooms(to)}`;
  const room = (each) => `${all.length > 1 ? table.meetings[each.meeting].course.name : table.words.room} ${rooms(each.new)}`;
  return h("span", { class: "grow" }, name, h("small", {}, [text, ...(moved ? newRooms.map(room) : [])].join(" · ")));
}

function offers(board, { name, why = [], found, none, chosen = 0 }) {
  const { table } = board, words = table.words;
  const card = (offer, n) => {
    const steps = table.gathered(offer.steps), evicts = offer.steps.some((step) => !step.new), choose = () => board.preview(n);
    return h("section", { class: classNames("offer", n === chosen && "chosen", evicts && "evicts"), onclick: choose },
      h("div", { class: "line" },
        h("button", { type: "button", class: "grow option", "data-key": `way ${n}`, "aria-expanded": `${n === chosen}`, onfocus: choose },
          h("b", {}, evicts ? words.evict : table.say("way", n + 1)), h("small", {}, table.say("changes", steps.length))),
        !evicts && price(offer.cost),
        button(`apply ${n}`, words.apply, (event) => (event.stopPropagation(), board.accept(offer)), { kind: n === chosen && "primary" })),
      offer.gain && note(table.say("for_them", signed(offer.gain))),
      n === chosen && [h("ol", {}, steps.map((step, at) => h("li", {}, h("span", { class: "number" }, at + 1), stepText(table, step)))), !evicts && breakdown(offer.costs)]);
  };
  const repaired = found?.offers.some((offer) => offer.steps.every((step) => step.new));
  return [
    title(board, name), why.slice(0, 2).map(note),
    !found ? h("p", { class: "line" }, h("progress", { "aria-label": words.searching }), words.searching) : [
      !repaired && h("p", {}, none),
      found.pinned.length > 0 && note(table.say("pinned_in_way", found.pinned.map((each) => table.meetings[each].course.name).join(", "))),
      found.offers.map(card)],
  ];
}

function versions(board, { found, draft = "" }) {
  const { table, panel } = board, words = table.words;
  if (!found) return title(board, words.versions);
  const field = h("input", { type: "text", class: "grow", required: true, maxlength: 100, value: draft, "data-key": "version-name", "aria-label": words.version_name, placeholder: words.version_name, oninput: () => (panel.draft = field.value) });
  const now = { step: found.current, name: words.current }, all = [now, ...found.versions];
  const pick = (key, first) => h("select", { "data-key": key }, all.map((each, n) => h("option", { value: n, selected: n === first }, each.name)));
  const [from, to] = [pick("compare-from", 1), pick("compare-to", 0)];
  const row = (named) => (each) => h("div", { class: "line version" },
    h("span", { class: "grow" }, each.name, h("small", {}, each.at, each.step === found.current && ` · ${words.now}`)),
    each.step !== found.current && [
      button(`compare ${named} ${each.step}`, words.compare, () => board.compare(each, now), { sign: "compare_arrows", bare: true, kind: "quiet" }),
      button(`restore ${named} ${each.step}`, words.restore, () => board.change("restore", { step: each.step, name: each.name }), { sign: "restore", bare: true, kind: "quiet" })],
    named && button(`forget ${each.name}`, words.forget, () => board.ask("forget", { name: each.name }), { sign: "label_off", bare: true, kind: "quiet" }));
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
  return [
    title(board, words.differences), note(name),
    found.hard.some(Boolean) && pair(words.faults, found.hard), pair(words.cost, found.soft, price(found.cost)), breakdown(found.costs),
    h("h2", {}, found.count ? table.say("changes", found.count) : words.no_differences),
    h("div", {}, table.gathered(found.steps).map((step, n) => item(`change ${n}`, () => board.point({ meetings: step.all.map((each) => each.meeting), slots: [] }), h("span", { class: "number" }, n + 1), stepText(table, step)))),
    found.count > found.steps.length && note(table.say("more", found.count - found.steps.length)),
  ];
}

export const PANELS = { costs, behind, meeting, offers, versions, differences };
