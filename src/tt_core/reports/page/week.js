// Draw a week. This needs only dom.js and week.css, and knows nothing of the page or its data.
//
// A `week` is { days: [name], periods: [{ name, hours, breakAfter }], corner }. A meeting is anything with a `start` slot
// and a `length`. `draw.meeting(meeting, periods)` gives its element, and `draw.free(slot)` what a free slot shows, if anything.
// `periods` names those of a long meeting, where its box does not show them.
// A period may have `otherHours`, by day. In clock time the week has `minutes`, a period's length, and a meeting exact `hours`.

/** The clock times of some slots in a row, on their own day. */
function hoursOf(week, start, length = 1) {
  const n = week.periods.length, day = Math.floor(start / n);
  const [first, last] = [start, start + length - 1].map((slot) => week.periods[slot % n]).map((each) => each.otherHours?.[day] ?? each.hours);
  return first && last && length > 1 ? `${first.split("–")[0]}–${last.split("–").pop()}` : first;
}

const smallHours = (hours) => h("small", {}, hours.replace("–", "–\u200b"));

/** A period's usual times, and then the days that differ. */
function hoursLabel(week, { hours, otherHours = {} }) {
  const others = Object.entries(otherHours);
  const daysOf = (times) => others.filter(([, each]) => each === times).map(([day]) => week.days[day]).join(", ");
  return [smallHours(hours), [...new Set(Object.values(otherHours))].map((times) => smallHours(`${daysOf(times)} ${times}`))];
}

/** The first and the last period of a long meeting. Two that share a tall cell would else seem to follow one another. */
function periodsOf(periods, first, length) {
  return length > 1 && `${periods[first].name}–${periods[first + length - 1].name}`;
}

/** A meeting's box. `look` is its classes of week.css; `tags` are texts; `sign` and `facets` are elements. */
function meetingChip({ name, hours, code, category, tags = [], facets = [], look, sign, onclick }) {
  const spans = (kind, texts) => texts.filter(Boolean).map((text) => h("span", { class: kind }, text));
  const about = [...spans("word hours", [hours]), ...spans("word", [code, category]), ...spans("tag", tags)];
  return h("button", { type: "button", class: classNames("chip", look), onclick },
    h("b", {}, sign, name),
    about.length > 0 && h("span", { class: "facet about" }, joined(about, " ")),
    facets);
}

/** For each slot, its run: the neighbouring slots of a day that hold the same meetings. With `apart`, only itself,
 * and a meeting in clock time is only where it starts. */
function runsOf(week, meetings, apart) {
  const held = range(0, week.days.length * week.periods.length).map(() => []);
  for (const meeting of meetings) for (const slot of range(meeting.start, apart && meeting.hours ? 1 : meeting.length)) held[slot].push(meeting);
  const same = (a, b) => a.length === b.length && a.every((meeting, index) => meeting === b[index]);
  const runs = [];
  held.forEach((here, slot) => {
    const continues = !apart && slot % week.periods.length && here.length && same(here, held[slot - 1]);
    runs[slot] = continues ? runs[slot - 1] : { start: slot, length: 0, meetings: here };
    runs[slot].length++;
  });
  return runs;
}

function runContent(week, run, draw, listed) {
  if (!run.meetings.length) return draw.free?.(run.start);
  const unclear = !week.minutes && (listed || run.meetings.length > 1);
  return h("div", { class: classNames("stack", (listed || run.meetings.length > 2) && "crowded") },
    run.meetings.map((each) => draw.meeting(each, unclear && periodsOf(week.periods, each.start % week.periods.length, each.length))));
}

/** Days across and periods down, seven days a table. `listed` suits many meetings at once: cells are plain lists. */
function weekTables(week, meetings, draw, { listed = false } = {}) {
  const runs = runsOf(week, meetings, listed), n = week.periods.length;
  const isBare = (period) => listed && week.minutes && week.days.every((_, day) => !runs[day * n + period].meetings.length);
  return bands(range(0, week.days.length), 7).map((days) => h("table", { class: classNames("grid week", listed && "listed", week.minutes && "clock") },
    h("thead", {}, h("tr", {}, h("th", { class: "corner" }, week.corner), days.map((day) => h("th", { scope: "col", class: "day" }, week.days[day])))),
    h("tbody", {}, week.periods.map((each, period) => !isBare(period) && h("tr", { class: classNames(week.periods[period - 1]?.breakAfter && "after-break", (period * week.minutes) % 60 && "within-hour") },
      h("th", { scope: "row" }, each.name, hoursLabel(week, each)),
      days.map((day) => {
        const run = runs[day * n + period];
        return run.start % n === period && h("td", { rowspan: run.length, "data-slot": run.start }, runContent(week, run, draw, listed));
      }))))));
}

/** The same week for a narrow screen: day after day, with only the periods that have something to say. */
function agenda(week, meetings, draw, { listed = false } = {}) {
  const runs = runsOf(week, meetings, listed), n = week.periods.length;
  return week.days.map((name, day) => {
    const rows = [...new Set(runs.slice(day * n, (day + 1) * n))].map((run) => {
      const content = runContent(week, run, draw, listed);
      const [first, last] = [run.start, run.start + run.length - 1].map((slot) => week.periods[slot % n]);
      return content && h("tr", {},
        h("th", { scope: "row" }, week.minutes ? run.meetings[0]?.hours.split("–")[0] ?? first.name : run.length > 1 ? `${first.name}–${last.name}` : first.name, smallHours(hoursOf(week, run.start, run.length))),
        h("td", { "data-slot": run.start }, content));
    }).filter(Boolean);
    return rows.length > 0 && h("table", { class: "grid agenda" }, h("caption", {}, name), h("tbody", {}, rows));
  });
}
