// The week of one class, teacher or room, and the master grid. Each is a CSS grid whose lines are the points of the axis.
import { classNames, h, icon, meetingChip, periodsOf, signed, trend } from "./parts.js";
import { boxesOf, dropZones, newRooms, sameDays } from "./timetable.js";

const MOST_LETTERS = 30; // of a list of names in a box

export const lookOf = (course) => (course.block ? "block" : course.classes.length > 1 ? "joint" : "own");

function few(names, comma = ", ") {
  const shown = names.slice(0, names.length > 3 ? 2 : 3);
  while (shown.length > 1 && shown.join("").length > MOST_LETTERS) shown.pop();
  return shown.join(comma) + (shown.length < names.length ? ` … (${names.length})` : "");
}

/** One that is `stacked` shares the height of its box with others. */
export function chip(board, meeting, { brief = false, stacked = false, row = "", others = [] } = {}) {
  const { table, view, held, marks } = board, { course, place, index } = meeting, all = [meeting, ...others];
  // Whose week it is goes without saying.
  const facet = (kind, names) => {
    const rest = names.filter((owner) => !(place && kind === view.kind && owner === (view.master ? row : board.name)));
    return rest.length > 0 && [h("span", { class: `facet ${kind}` }, rest.length < names.length && "+ ", few(rest, kind === "room" ? "+" : ", ")), " "];
  };
  const pinned = table.pins.has(index), fault = all.some((mate) => table.faults.has(mate.index));
  const name = others.length ? `${course.name} +${others.length}` : course.name;
  const periods = stacked && !table.minutes && periodsOf(table.ticks, place.from, place.to - place.from);
  const node = meetingChip({
    name, hours: place?.hours, code: table.minutes > 0 && course.code, // sections share a name
    tags: [periods && table.say("n_periods", periods), course.term !== table.stretches[view.stretch].name && course.term, table.words[course.weeks] ?? course.weeks, place && (place.weeks ?? table.slots[place.slot].otherHours)],
    facets: others.length ? [] : [!brief && facet("class", course.classes), facet("teacher", table.owners(meeting, "teacher")), facet("room", place?.rooms ?? [])],
    look: classNames(fault ? "fault" : lookOf(course),
      held?.together.includes(index) && "held", all.some((mate) => marks.meetings.has(mate.index) || table.isFound(mate, view.filter)) && "marked"),
    sign: h("span", { class: "signs" }, fault && icon("error"), pinned && icon("push_pin")),
  });
  const about = [others.length ? name : course.title, table.where(place), ...table.owners(meeting, "teacher"), few(course.classes), table.words[course.weeks] ?? course.weeks, pinned && table.words.pinned, fault && table.words.breaks];
  Object.assign(node.dataset, { meeting: index, key: `meeting ${row} ${index}${place?.days ? ` ${place.day}` : ""}`, ...(place && { at: place.slot }) });
  node.title = node.ariaLabel = about.filter(Boolean).join(", ");
  node.replaceChildren(h("span", {}, [...node.childNodes]));
  node.tabIndex = -1;
  return node;
}

const lane = (box) => `width: ${100 / box.lanes.length}%; margin-left: ${(100 * box.lane) / box.lanes.length}%;`;

/** What each slot would cost the held meeting. Until the prices come, the slots are there to be aimed at. */
function targets(board, area) {
  const { table, held } = board, words = table.words;
  if (!board.isAiming) return [];
  const now = held.meeting.place?.slot;
  const least = Math.min(...(held.slots ?? []).filter((target, slot) => target.kind === "free" && slot !== now).map((target) => target.cost));
  const zones = table.minutes ? dropZones(table.startsOf(held.meeting), held.meeting.place, held.slots) : table.slots;
  const first = zones.find((at) => at.slot === (held.aim ?? now)) ?? zones[0];
  return zones.map((at) => {
    const found = held.slots?.[at.slot], kind = at.slot === now ? "here" : found?.kind ?? "waiting";
    const best = kind === "free" && found.cost === least;
    const rooms = kind === "free" && newRooms(held.meeting, found);
    const days = at.days && !sameDays(at, held.meeting.place) && at.days.length > 1 && at.days.map((day) => table.days[day]).join("/");
    const [sign, text, spoken] = {
      here: () => ["place", words.now, words.now],
      waiting: () => [null, "", ""],
      free: () => [best && "star", signed(found.cost), `${signed(found.cost)}, ${words[trend(found.cost)]}${best ? `, ${words.best}` : ""}`],
      taken: () => ["swap_horiz", found.who, `${words.taken}: ${found.why.join("; ")}`],
      closed: () => ["block", found.who, `${words.closed}: ${found.why.join("; ")}`],
    }[kind]();
    return h("button", {
      type: "button", class: classNames("target", kind, kind === "free" && trend(found.cost), best && "best"), style: area(at), title: at.days && at.label,
      "data-slot": at.slot, "data-key": `slot ${at.slot}${at.days ? ` ${at.day}` : ""}`, "aria-label": `${at.label}: ${spoken}`,
      tabindex: at === first ? 0 : -1,
    }, h("span", { class: "quote" }, sign && icon(sign), h("b", {}, text),
      kind === "free" && (days ? h("small", {}, days) : rooms && h("small", {}, icon("meeting_room"), rooms))));
  });
}

function cells(board, area, across) {
  const { table, marks } = board;
  return table.slots.map((at) => h("div", {
    class: classNames("cell", !at.from && "day-start", table.ticks[at.from - 1]?.breakAfter && "after-break", !across && marks.slots.has(at.slot) && "marked"),
    style: area(at), "data-cell": at.slot,
  }));
}

export function week(board) {
  const { table, view } = board;
  const area = ({ day, from, to }) => `grid-area: ${from + 2} / ${day + 2} / ${to + 2};`;
  const boxes = boxesOf(table.drawn(board.resource?.meetings ?? [], view));
  const widths = table.days.map((_, day) => Math.max(1, ...boxes.filter((box) => box.day === day).map((box) => box.lanes.length)));
  const columns = widths.map((n) => `minmax(${Math.max(104, 68 * n)}px, ${1 + (n - 1) / 3}fr)`).join(" ");
  return h("div", { class: classNames("plane one", table.minutes && "clock", table.exams && "exams"), style: `grid-template: 30px repeat(${table.ticks.length}, auto) / 56px ${columns};` },
    h("div", { class: "head corner" }),
    table.days.map((name, day) => h("div", { class: "head", style: `grid-area: 1 / ${day + 2};` }, name)),
    table.ticks.map(({ name, hours }, at) => h("div", { class: "tick", style: `grid-area: ${at + 2} / 1;` }, name, h("small", {}, hours.replace("–", "\n")))),
    cells(board, area),
    boxes.map((box) => h("div", { class: classNames("stack", (box.meetings.length > 1 || box.lanes.length > 1) && "crowded"), style: area(box) + lane(box) },
      box.meetings.map((meeting) => chip(board, meeting, { brief: box.meetings.length > 2 && view.kind === "class", stacked: box.meetings.length > 1 })))),
    targets(board, area));
}

export function master(board, rows) {
  const { table, view } = board, n = table.ticks.length;
  const columns = ({ day, from, to }) => `grid-column: ${day * n + from + 2} / ${day * n + to + 2};`;
  let line = 3;
  const body = rows.map((row) => {
    const boxes = boxesOf(table.drawn(row.meetings, view));
    const first = line, height = Math.max(1, ...boxes.map((box) => box.lanes.length));
    const all = `grid-row: ${first} / ${(line += height)};`;
    return [
      h("div", { class: "rule", "data-room": row.kind === "room" && row.name, style: `${all} grid-column: 1 / -1;` }),
      h("div", { class: "tick", style: `${all} grid-column: 1;` },
        row.kind ? h("button", { type: "button", tabindex: -1, onclick: () => board.look({ master: false }, row.name) }, row.name) : row.name),
      boxes.map((box) => {
        const groups = Map.groupBy(box.meetings, ({ course, index }) => (course.block ? `${course.term} ${course.block}` : index));
        return h("div", { class: "stack", style: columns(box) + (box.lanes.length > 1 ? `grid-row: ${first + box.lane};` : all) },
          [...groups.values()].map(([one, ...others]) => chip(board, one, { brief: view.kind === "class", row: row.name, others })));
      }),
    ];
  });
  const area = (first) => (at) => `${columns(at)} grid-row: ${first} / ${line + 1};`;
  const template = `24px 48px ${"auto ".repeat(line - 3)} 1fr / ${view.fit ? 84 : 112}px repeat(${table.slots.length}, minmax(${table.minutes ? (view.fit ? 0.6 : 1.4) * table.minutes : view.fit ? 27 : 84}px, 1fr))`;
  return h("div", { class: classNames("plane all", view.fit && "tight", table.minutes && "clock"), style: `grid-template: ${template};` },
    h("div", { class: "head corner", style: "grid-area: 1 / 1 / 3;" }, table.words[view.kind]),
    table.days.map((name, day) => h("div", { class: "head", style: `grid-row: 1; ${columns({ day, from: 0, to: n })}` }, h("span", {}, name))),
    table.slots.map((at) => h("div", { class: classNames("head minor", !at.from && "day-start"), style: `grid-row: 2; ${columns(at)}` }, (at.from * table.minutes) % 60 === 0 && table.ticks[at.from].name)),
    cells(board, area(3), true), body, targets(board, area(2)));
}
