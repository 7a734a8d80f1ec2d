// One week by date, with its changes: of a class, a teacher or a room, or the changes of everybody.

const DAYS_A_WEEK = 7;
const datedDays = (data.dated?.days ?? []).map(([date, title, isTaught], index) => ({ date, title, isTaught, index }));
const datedWeeks = range(0, datedDays.length / DAYS_A_WEEK).map((n) => datedDays.slice(n * DAYS_A_WEEK, (n + 1) * DAYS_A_WEEK));

// `teacher` and `room` have those that it usually has as well as those that it has now. A booking has no course.
const occurrences = (data.dated?.rows ?? []).map(([course, dates, start, end, status, [hours, tags, rooms, teachers], teacher, room, title]) =>
  ({ course: courses[course], days: data.dated.dates[dates], start, end, status, hours, tags, rooms, teachers, teacher, room, title }));

/** With those who only stand in, or have only courses on dates. */
function datedNames(kind) {
  const others = occurrences.flatMap((one) => (kind === "class" ? one.course?.classes ?? [] : one[kind]));
  return [...new Set([...resources[kind].keys(), ...others])];
}

function occurrencesOf({ kind, name }) {
  if (!KINDS.includes(kind)) return occurrences.filter((one) => one.course && one.status !== "held");
  if (kind !== "class") return occurrences.filter((one) => one[kind].includes(name));
  const viewer = resources.class.get(name);
  const attended = new Set([...viewer?.entries ?? [], ...viewer?.unslotted ?? []].map((entry) => entry.course));
  return occurrences.filter((one) => attended.has(one.course) || one.course?.classes.includes(name));
}

const nameOf = (one) => one.course?.name ?? (one.title || words.booked);

function datedChip(one, kind) {
  const about = [kind !== "class" && one.course && few("class", one.course.classes), one.teachers, one.rooms];
  return meetingChip({
    name: nameOf(one), hours: one.hours, code: one.course?.code,
    tags: one.course || one.title ? one.tags : [],
    facets: about.filter((part) => part?.length).map((part) => h("span", { class: "facet" }, part)),
    look: one.status === "held" ? "own" : one.status,
    onclick: () => one.course && showMeeting(anyEntryOf(one.course)),
  });
}

function daysGrid(days, some, kind) {
  const columns = days.map((day) => [day, some.filter((one) => one.days.includes(day.index))]);
  const starts = [...new Set(columns.flatMap(([, held]) => held.map((one) => one.start)))].sort((a, b) => a - b);
  if (!starts.length) return h("p", {}, words.nothing_this_week);
  return h("div", { class: "days", style: `--rows:${starts.length + 1}` },
    columns.filter(([day, held]) => day.isTaught || held.length).map(([day, held]) => h("section", {},
      h("h2", {}, day.title),
      starts.map((start) => h("div", { class: "stack" },
        kind && held.filter((one) => one.start < start && start < one.end && one.status !== "cancelled").map((one) => h("div", { class: "continued" }, nameOf(one))),
        held.filter((one) => one.start === start).map((one) => datedChip(one, kind)))))));
}

function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
}

function whoseSelect(date, { kind, name }) {
  const option = (text, query, selected) => h("option", { value: address("on", date, query), selected }, text);
  return h("select", { id: "whose", class: "screen", "aria-label": words.whose, onchange: (event) => { location.hash = event.target.value; } },
    option(words.all_changes, {}, !kind),
    KINDS.map((group) => h("optgroup", { label: words[group] },
      datedNames(group).map((other) => option(other, { kind: group, name: other }, group === kind && other === name)))));
}

/** Weeks in which nobody has anything are passed over. */
function datedView({ name: asked, query }) {
  const date = asked || today();
  const days = datedWeeks.find((some) => some.at(-1).date >= date) ?? datedWeeks.at(-1);
  const step = (by, arrow, rel, label) => {
    const other = datedWeeks[datedWeeks.indexOf(days) + by];
    return other && h("a", { href: address("on", other[0].date, query), rel, class: "action screen", "aria-label": label, title: label }, arrow);
  };
  // Not on each change, which comes while a date is only half typed, unless the calendar was used to pick it.
  const go = ({ target }) => { if (target.value) location.hash = address("on", target.value, query); };
  let isTyped = false;
  const dateField = h("input", {
    id: "date", type: "date", class: "screen", value: days[0].date, "aria-label": words.go_to_date,
    onkeydown: (event) => (event.key === "Enter" ? go(event) : (isTyped = true)),
    onchange: (event) => isTyped || go(event),
  });
  const title = `${query.name ?? words.all_changes} · ${fill("week_of", days[0].date)}`;
  const grid = () => daysGrid(days, occurrencesOf(query), query.kind);
  const leftOut = () => seeAlso((query.kind === "class" && resources.class.get(query.name)) || {});
  const content = [
    heading(title, whoseSelect(days[0].date, query),
      h("span", { class: "steps" }, step(-1, "←", "prev", words.week_before), dateField, step(1, "→", "next", words.week_after)), printButton("print")),
    warning(), leftOut(), grid(),
  ];
  return { title, content, sheets: () => [sheet("one", title, leftOut(), grid())] };
}
