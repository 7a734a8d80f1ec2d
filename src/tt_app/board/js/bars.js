// What is round the grid: the toolbar, the list of names, the heading and the tray.
import { chip } from "./grid.js";
import { button, figure, h, icon } from "./parts.js";
import { KINDS } from "./timetable.js";

export const PAGE_ROWS = 40;
const MOST_NAMES = 400;
const MOST_IN_TRAY = 60;

function choice(key, label, options, value, choose) {
  return h("select", { "aria-label": label, "data-key": key, onchange: (event) => choose(event.target.value) },
    options.map(([option, text]) => h("option", { value: option, selected: option === value }, text)));
}

export function toolbar(board) {
  const { table, view, state } = board, words = table.words;
  return [
    h("div", { class: "segments", role: "group", "aria-label": words.view },
      KINDS.map((kind) => button(kind, words[kind], () => board.look({ kind, page: 0 }), { pressed: view.kind === kind, disabled: view.kind !== kind && !table.resources[kind].length }))),
    button("master", words.master, () => board.look({ master: !view.master }), { sign: "grid_on", pressed: view.master }),
    table.stretches.length > 1 && choice("term", words.term, table.stretches.map((stretch, n) => [n, stretch.name]), view.stretch, (n) => board.look({ stretch: Number(n) })),
    table.alternates && choice("weeks", words.weeks, ["every", "odd", "even"].map((parity) => [parity, words[parity]]), view.weeks || "every", (weeks) => board.look({ weeks: weeks === "every" ? "" : weeks })),
    h("span", { class: "grow" }),
    button("versions", words.versions, () => board.openVersions(), { sign: "history" }),
    button("improve", words.improve, () => board.ask("improve"), { sign: "auto_fix_high", kind: "primary", disabled: state.busy }),
  ];
}

export function status({ table, score, stale }) {
  const words = table.words;
  if (!score || stale) return h("div", { class: "status waiting" }, icon("hourglass_empty"), h("span", { class: "grow" }, words.checking));
  const faults = [score.unplaced && table.say("n_unplaced", score.unplaced), score.broken && table.say("n_broken", score.broken)].filter(Boolean);
  return h("div", { class: `status ${faults.length ? "bad" : "good"}` }, icon(faults.length ? "error" : "check_circle"),
    h("span", { class: "grow" }, faults.join(" · ") || words.complete),
    h("span", { class: "total" }, h("small", {}, words.cost), h("b", {}, figure(score.cost))));
}

export function names(board) {
  const { table, view } = board, found = table.matching(view.kind, view.filter), shown = found.slice(0, MOST_NAMES);
  if (found.includes(board.resource) && !shown.includes(board.resource)) shown.unshift(board.resource);
  if (!found.length) return h("p", { class: "muted small" }, table.words.nothing_found);
  const troubled = (owner) => owner.meetings.some((index) => table.faults.has(index) || !table.meetings[index].place);
  return [
    h("select", { size: 2, "aria-label": table.words[view.kind], "data-key": "names", onchange: (event) => board.look({}, event.target.value) },
      shown.map((owner) => h("option", { value: owner.name, title: owner.name, selected: owner === board.resource }, board.state.made && troubled(owner) && "⚠ ", owner.name))),
    found.length > shown.length && h("p", { class: "muted small" }, table.say("more_names", found.length - shown.length)),
  ];
}

export function heading(board, nRows) {
  const { table, view, resource } = board, words = table.words;
  if (view.master) {
    const first = view.page * PAGE_ROWS, last = Math.min(first + PAGE_ROWS, nRows);
    const turn = (key, by, sign, disabled) => button(key, words[key], () => board.look({ page: view.page + by }), { sign, bare: true, disabled });
    return [h("h1", {}, words.master), h("span", { class: "muted grow" }, nRows ? table.say("rows", first + 1, last, nRows) : words.nothing_found),
      button("fit", words.whole_week, () => board.look({ fit: !view.fit }), { sign: "zoom_out_map", pressed: view.fit }),
      nRows > PAGE_ROWS && [turn("previous", -1, "chevron_left", !first), turn("next", 1, "chevron_right", last === nRows)]];
  }
  if (!resource) return h("h1", {}, words.nothing_found);
  const meetings = table.of(resource.meetings, view), placed = meetings.filter((meeting) => meeting.place);
  const pinned = placed.length > 0 && placed.every((meeting) => table.pins.has(meeting.index));
  const about = [table.say("meetings", meetings.length), resource.seats && table.say("seats", resource.seats), resource.building];
  return [h("h1", { title: resource.name }, resource.name), h("span", { class: "muted grow" }, about.filter(Boolean).join(" · ")),
    button("pin-all", pinned ? words.unpin_all : words.pin_all, () => board.pin(placed, !pinned), { sign: "push_pin", kind: "quiet", disabled: !placed.length }),
    view.kind !== "room" && !table.exams && button("better-week", words.better_week, () => board.betterWeek(), { sign: "auto_fix_high", kind: "quiet", disabled: !placed.length })];
}

/** Those of the week on show come first. A search keeps only what it finds. */
export function tray(board) {
  const { table, view } = board, own = new Set(view.master ? [] : board.resource?.meetings);
  const rank = (meeting) => 2 * !table.runs(meeting, view) + !own.has(meeting.index);
  const all = table.meetings.filter((meeting) => !meeting.place);
  const unplaced = all.filter((meeting) => table.concerns(meeting, view.filter)).sort((a, b) => rank(a) - rank(b));
  return [
    h("h2", {}, icon("inbox"), table.words.tray, h("span", { class: "count" }, unplaced.length < all.length && `${figure(unplaced.length)} / `, figure(all.length))),
    h("div", { class: "waiting-line" },
      unplaced.slice(0, MOST_IN_TRAY).map((meeting) => chip(board, meeting)),
      unplaced.length > MOST_IN_TRAY && h("span", { class: "muted" }, table.say("more", unplaced.length - MOST_IN_TRAY)),
      !unplaced.length && h("span", { class: "muted" }, all.length ? table.words.nothing_found : table.words.tray_empty)),
  ];
}
