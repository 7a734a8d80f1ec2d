// Room use, the cost by goal, and the search's progress. Each shows its numbers as well as its shades.

const shade = (share) => `shade-${Math.min(5, Math.max(1, Math.ceil(share * 5)))}`;
const percent = (share) => Math.round(100 * share);

/** A room's share is of the times at which anything is taught, as on the Excel sheet. */
function heatMap(grid, days, first, last) {
  const rooms = [...resources.room.values()];
  const busy = data.slots.map(() => 0);
  const held = rooms.map((room) => {
    const slots = new Map();
    for (const entry of room.entries.filter(grid.has)) {
      for (const slot of range(entry.start, entry.length)) slots.set(slot, [...(slots.get(slot) ?? []), entry]);
    }
    for (const slot of slots.keys()) busy[slot]++;
    return slots;
  });
  const nOpen = new Set(entries.filter(grid.has).flatMap((entry) => range(entry.start, entry.length))).size || 1;
  const taken = (entry) => {
    const seats = entry.rooms.map((name) => resources.room.get(name).seats);
    return seats.every(Boolean) ? entry.course.students / seats.reduce((a, b) => a + b) : 0;
  };
  const cell = (room, here, slot) => {
    if (!here) return h("td", { class: edge(slot) });
    const share = Math.max(...here.map(taken));
    const title = `${here[0].time ?? data.slots[slot]} ${here.map((entry) => entry.course.name).join(", ")}`;
    const open = () => (here.length > 1 ? showBlock({ name: room.name, entries: here }) : showMeeting(here[0]));
    return h("td", { class: classNames(edge(slot), shade(share || 0.5)) },
      h("button", { type: "button", title, onclick: open }, share ? percent(share) : "●"));
  };
  const shown = slotsOf(days);
  return h("table", { class: "grid heat", style: `--columns:${shown.length}` },
    slotHeader(days, [h("th", { rowspan: 2, class: "corner" }, words.room), h("th", { rowspan: 2, class: "use" }, words.in_use)]),
    h("tbody", {},
      h("tr", { class: "total" }, h("th", { scope: "row" }, words.rooms_in_use),
        h("td", {}, `${percent(busy.reduce((a, b) => a + b) / nOpen / rooms.length)}%`),
        shown.map((slot) => h("td", { class: edge(slot) }, busy[slot]))),
      rooms.slice(first, last).map((room, index) => {
        const slots = held[first + index], use = percent(slots.size / nOpen);
        return h("tr", {},
          h("th", { scope: "row" }, link("room", room.name), room.seats !== null && h("small", {}, fill("n_seats", room.seats))),
          h("td", { class: "meter", style: `--share:${use}%` }, `${use}%`),
          shown.map((slot) => cell(room, slots.get(slot), slot)));
      })));
}

function goalBars() {
  const most = Math.max(...data.goals.map((goal) => goal[3])) || 1;
  return h("div", { class: "goals" }, data.goals.map(([goal, title, state, cost]) => {
    const mine = violations.filter((each) => each.goal === goal).sort((a, b) => b.cost - a.cost);
    const line = [
      h("b", {}, title), h("span", { class: "state" }, state),
      h("span", { class: "bar", style: `--share:${percent(cost / most)}%` }), h("span", { class: "cost" }, amount(cost)),
    ];
    if (!mine.length) return h("div", { class: "goal" }, line);
    const details = h("details", {}, h("summary", { class: "goal" }, line));
    details.addEventListener("toggle", () => details.append(violationTable(mine)), { once: true });
    return details;
  }));
}

/** Round values for an axis from 0 that reach `most`. */
function ticks(most, least) {
  const rough = Math.max(most / 4, least), unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((each) => each * unit >= rough);
  return range(0, Math.max(1, Math.ceil(most / step)) + 1).map((n) => Number((n * step).toPrecision(6)));
}

function plot(title, runs, column) {
  const [left, right, top, bottom] = [56, 420, 12, 190];
  const largest = (values) => values.reduce((a, b) => Math.max(a, b), 0);
  const xs = ticks(largest(runs.map(([, seconds, points]) => Math.max(seconds, points.at(-1)[0]))), 1e-4);
  const ys = ticks(largest(runs.flatMap(([, , points]) => points.map((point) => point[column]))), 1);
  const x = (value) => (left + ((right - left) * value) / xs.at(-1)).toFixed(1);
  const y = (value) => (bottom - ((bottom - top) * value) / ys.at(-1)).toFixed(1);
  const path = ([chosen, seconds, points]) => h("svg:path", {
    class: chosen ? "kept" : "other",
    d: points.map((point, n) => `${n ? "H" : "M"}${x(point[0])}${n ? "V" : " "}${y(point[column])}`).join("") +
      `H${x(Math.max(seconds, points.at(-1)[0]))}`,
  });
  const points = runs[0][2], caption = `${title}: ${amount(points[0][column])} → ${amount(points.at(-1)[column])}`;
  return h("figure", {}, h("figcaption", {}, caption),
    h("svg:svg", { viewBox: "0 0 440 230", role: "img", "aria-label": caption },
      ys.map((value) => [
        h("svg:path", { class: "rule", d: `M${left} ${y(value)}H${right}` }),
        h("svg:text", { x: left - 6, y: y(value), dy: 4, "text-anchor": "end" }, amount(value)),
      ]),
      xs.map((value) => h("svg:text", { x: x(value), y: bottom + 16, "text-anchor": "middle" }, value)),
      h("svg:text", { x: (left + right) / 2, y: bottom + 34, "text-anchor": "middle" }, words.seconds),
      [...runs].reverse().map(path)));
}

/** For each set of terms: the fall of the broken rules, if that took a share of the time, and then of the cost. */
function progressPlots() {
  return data.traces.flatMap(([terms, runs]) => {
    const [, seconds, kept] = runs[0], least = kept.at(-1)[1];
    // Costs compare only between timetables that break equally many rules.
    const costs = runs.map(([chosen, end, points]) => [chosen, end, points.filter((point) => point[1] <= least)])
      .filter(([, , points]) => points.length);
    const hasCost = costs[0][2].length > 1, slow = least > 0 || costs[0][2][0][0] > seconds / 20;
    return [
      (slow || !hasCost) && plot(`${terms} ${words.plot_hard}`.trim(), runs, 1),
      hasCost && plot(`${terms} ${words.cost}`.trim(), costs, 2),
    ].filter(Boolean);
  });
}
