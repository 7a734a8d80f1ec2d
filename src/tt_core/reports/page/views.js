// A view gives its `title`, its `content`, and, if print needs a layout of its own, its `sheets`.

const narrow = matchMedia("(max-width: 700px)");
const MOST_CELLS = 2400; // drawn at once; a longer table gets pages
const MOST_ROWS = 300; // of a list

const tabs = (label, items) => items.length > 1 && h("div", { class: "tabs screen", role: "group", "aria-label": label },
  items.map(([text, href, current]) => h("a", { href, "aria-current": current && "true" }, text)));
const printButton = (key) => h("button", { type: "button", class: "action screen", onclick: () => print() }, words[key]);
const heading = (title, ...more) => h("div", { class: "heading" }, h("h1", {}, title), more);
const section = (title, content) => content && h("section", {}, h("h2", {}, title), content);
const warning = () => data.warning && h("p", { class: "alert" }, data.public ? h("b", {}, data.warning) : h("a", { href: address("summary") }, data.warning));
const sheet = (kind, title, ...content) =>
  h("article", { class: `sheet ${kind}` }, h("div", {}, heading(title, h("span", { class: "title" }, data.name)), warning(), content));

/** A table of many rows, which shows the rest when asked. */
function table(titles, items, row) {
  if (!items.length) return null;
  const rows = (some) => some.map((item) => h("tr", {}, row(item).map((cell) => h("td", {}, cell))));
  const body = h("tbody", {});
  const more = h("button", { type: "button", class: "action", onclick: grow });
  function grow() {
    body.append(...rows(items.slice(body.children.length, body.children.length + MOST_ROWS)));
    more.textContent = fill("show_more", items.length - body.children.length);
    more.hidden = body.children.length === items.length;
  }
  grow();
  return h("div", { class: "list" },
    h("table", {}, titles && h("thead", {}, h("tr", {}, titles.map((title) => h("th", { scope: "col" }, title)))), body), more);
}

const meetingButton = (entry) => h("button", { type: "button", class: "link", onclick: () => showMeeting(entry) }, entry.course.name);
const people = (kind, names) => (names.length > 6 ? few(kind, names) : joined(names.map((name) => link(kind, name)), ", "));

function violationTable(some) {
  return table(null, some, (each) => [
    [sign(each), each.text, " ", each.owner ? link(each.owner.kind, each.owner.name) : each.entries.length > 0 && meetingButton(each.entries[0])],
    !each.hard && amount(each.cost),
  ]);
}

function unplacedBox(some) {
  const missing = some.filter((entry) => !entry.length);
  const list = table(null, missing, (entry) => [[sign({ hard: true }), meetingButton(entry)], entry.blocker ?? joined(facets(entry, null), " ")]);
  return list && h("details", { class: "unplaced", open: missing.length <= 5 }, h("summary", {}, fill("n_unplaced", missing.length)), list);
}

/** What the master grid and the heat map share: a choice of term, of day and of rows. */
function wideView(view, route, { titleOf, rowsOf, draw, onPaper }) {
  const grid = grids.find((each) => each.name === route.term) ?? grids.find((each) => each.terms.includes(route.term)) ?? grids[0];
  const day = allDays.find((each) => data.days[each] === route.query.day) ?? (narrow.matches && route.query.day !== "" ? 0 : undefined);
  const days = day === undefined ? allDays : [day];
  const names = rowsOf(grid);
  const pages = bands(range(0, names.length), Math.max(30, MOST_CELLS / data.slots.length));
  const page = pages[route.query.page - 1] ?? pages[0] ?? [];
  const [first, last] = [page[0] ?? 0, (page.at(-1) ?? -1) + 1];
  const to = (term, changes) => (view === "term"
    ? address(view, term, { ...route.query, ...changes })
    : address(view, "", { ...route.query, ...changes, term }));
  const choose = (event) => { location.hash = to(grid.name, { page: event.target.value }); };
  const title = titleOf(grid);
  const content = [
    heading(title,
      tabs(words.term, grids.map((each) => [each.name, to(each.name, { page: undefined }), each === grid])),
      names.length > 0 && tabs(words.day, [
        [words.whole_week, to(grid.name, { day: "" }), day === undefined],
        ...allDays.map((each) => [data.days[each], to(grid.name, { day: data.days[each] }), each === day]),
      ]),
      pages.length > 1 && h("select", { id: "rows", "aria-label": words.rows, onchange: choose }, pages.map((each, n) =>
        h("option", { value: n + 1, selected: each === page }, `${names[each[0]]} – ${names[each.at(-1)]}`))),
      printButton("print")),
    warning(),
    draw(grid, days, first, last),
  ];
  return { title, content, sheets: () => onPaper(grid, days, title) };
}

const scroller = (grid) => h("div", { class: "scroller" }, grid);
const ROWS_A_SHEET = 12, FEW_ROWS = 4;
const dayBands = (days) => bands(days, Math.floor((data.minutes ? 1800 / data.minutes : 36) / nPeriods));

/** The master grid's rows, a sheet's worth at a time. A sheet ends with a class tree, if one ends in its second half. */
function rowBands(grid) {
  const found = [];
  for (let first = 0, last; first < grid.rows.length; first = last) {
    const ends = range(first + ROWS_A_SHEET / 2, ROWS_A_SHEET / 2 + 1).filter((row) => grid.rows[row]?.[0] !== grid.rows[row - 1]?.[0]);
    last = Math.min(grid.rows.length, ends.at(-1) ?? first + ROWS_A_SHEET);
    found.push([first, last]);
  }
  return found;
}

/** A few rows get their days in two bands, one under the other, so that the type can be larger. */
function masterSheets(grid, days, title) {
  const parts = dayBands(days).flatMap((band) => rowBands(grid).flatMap((rows) => {
    const halves = grid.rows.length <= FEW_ROWS && band.length * nPeriods > 15 ? bands(band, Math.ceil(band.length / 2)) : [band];
    const tables = halves.map((half) => h("div", { class: "band", style: `width:${(100 * half.length) / halves[0].length}%` },
      scroller(masterTable(grid, half, ...rows))));
    const shown = [tables, legend(entries.filter(grid.has))], blocks = blockCards(grid, band, ...rows);
    return blocks && blocks.querySelectorAll(".card").length > 15 ? [shown, [blocks]] : [[shown, blocks]];
  }));
  if (grid.loose.length) parts.push([grid.rows.length > 0 && h("h2", {}, words.without_class), weekOf(null, grid, weekTables)]);
  const others = unslottedBox(null, grid);
  if (!parts.length || (others && others.querySelectorAll(".card").length > 15)) parts.push([]);
  parts.at(-1).push(others);
  return parts.map((part) => sheet("wide", title, part));
}

function masterView(route) {
  return wideView("term", { ...route, term: route.name }, {
    titleOf: (grid) => `${words.timetable} ${grid.name}`.trim(),
    rowsOf: (grid) => grid.rows.map(([, name]) => name || words.no_class),
    draw: (grid, ...part) => [
      unplacedBox(entries.filter(grid.has)),
      grid.rows.length > 0 && [scroller(masterTable(grid, ...part)), legend(entries.filter(grid.has)), blockCards(grid, ...part)],
      grid.loose.length > 0 && [grid.rows.length > 0 && h("h2", {}, words.without_class), weekOf(null, grid, narrow.matches ? agenda : weekTables)],
      unslottedBox(null, grid),
    ],
    onPaper: masterSheets,
  });
}

function roomUseView(route) {
  const draw = (...part) => [h("p", { class: "aside" }, words.heat_key), scroller(heatMap(...part))];
  return wideView("use", { ...route, term: route.query.term }, {
    titleOf: (grid) => `${words.room_use} ${grid.name}`.trim(),
    rowsOf: () => [...resources.room.keys()],
    draw,
    onPaper: (grid, days, title) => dayBands(days).flatMap((band) =>
      bands(range(0, resources.room.size), 34).map((rows) => sheet("wide", title, draw(grid, band, rows[0], rows.at(-1) + 1)))),
  });
}

const gridsOf = (viewer) => grids.filter((grid) => viewer.entries.some(grid.has) || viewer.unslotted.some((each) => grid.unslotted.has(each)));

function weeks(viewer, layout) {
  const shown = gridsOf(viewer);
  if (!shown.length) return h("p", {}, words.no_meetings);
  return shown.map((grid) => h("section", { class: "stretch" },
    grid.name && h("h2", {}, grid.name), unplacedBox(viewer.entries.filter(grid.has)), weekOf(viewer, grid, layout), unslottedBox(viewer, grid)));
}

const seeAlso = (viewer) => viewer.seeAlso && h("p", {}, viewer.seeAlso);
const unmetBox = (viewer) => viewer.unmet?.length > 0 && h("p", { class: "alert" }, `${words.no_place}: ${viewer.unmet.join(words.comma)}`);

const weekSheets = (viewer) => gridsOf(viewer).map((grid) => {
  const mine = viewer.entries.filter(grid.has);
  return sheet("one", `${viewer.onDoor ?? viewer.name}  ${grid.name}`.trim(), unmetBox(viewer), unplacedBox(mine), weekOf(viewer, grid, weekTables), legend(mine), seeAlso(viewer), unslottedBox(viewer, grid));
});

function resourceView({ view: kind, name }) {
  const viewer = resources[kind].get(name);
  if (!viewer) return { title: name, content: [heading(name), h("p", {}, fill("not_found", name))] };
  const names = [...resources[kind].keys()], at = names.indexOf(name);
  const step = (by, arrow, rel) => names[at + by] !== undefined &&
    h("a", { href: address(kind, names[at + by]), rel, class: "step screen" }, arrow(names[at + by]));
  const about = [words[kind], viewer.about, viewer.seats && fill("n_seats", viewer.seats)].filter(Boolean).join(" · ");
  const unmet = [...new Set([...viewer.limits, ...viewer.entries.flatMap((entry) => entry.marks)])];
  const content = [
    heading(name, h("span", { class: "aside" }, about),
      h("span", { class: "steps" }, step(-1, (text) => `← ${text}`, "prev"), step(1, (text) => `${text} →`, "next")),
      data.dated && KINDS.includes(kind) && h("a", { href: address("on", "", { kind, name }), class: "screen" }, words.by_date), printButton("print")),
    warning(), unmetBox(viewer), seeAlso(viewer), weeks(viewer, narrow.matches ? agenda : weekTables), legend(viewer.entries),
    section(words.broken, violationList(unmet.filter((each) => each.hard))),
    section(words.wishes, violationList(unmet.filter((each) => !each.hard))),
  ];
  return { title: name, content, sheets: viewer.entries.length ? () => weekSheets(viewer) : null };
}

function directory(some) {
  return h("ul", { class: "directory" }, some.map((viewer, index) => {
    const missing = viewer.entries.filter((entry) => !entry.length).length;
    const opens = viewer.group === viewer.name && some[index + 1]?.group === viewer.name;
    return h("li", { class: opens && "opens" }, h("a", { href: address(viewer.kind, viewer.name) }, h("b", {}, viewer.name),
      h("small", {}, fill("n_meetings", firstDays(viewer.entries).length)),
      viewer.unmet?.length > 0 && h("small", { class: "missing" }, fill("n_unmet", viewer.unmet.length)),
      missing > 0 && h("small", { class: "missing" }, `${words.unplaced} ${missing}`)));
  }));
}

function directoryView({ view: kind }) {
  const all = [...resources[kind].values()], title = words[`by_${kind}`];
  const sheets = () => all.flatMap(weekSheets);
  return { title, content: [heading(title, printButton("print_all")), warning(), directory(all)], sheets };
}

/** They may be thousands, so their list grows when asked. */
function studentsView() {
  const all = [...resources.student.values()], short = all.filter((each) => each.unmet.length);
  const names = (viewer) => [...new Set(viewer.entries.map((entry) => entry.course.name))].join(words.comma);
  const content = [
    heading(words.by_student, printButton("print_all")), h("p", { class: "aside" }, words.confidential), warning(),
    section(words.unmet, table([words.student, words.no_place], short, (each) => [link("student", each.name), each.unmet.join(words.comma)])),
    section(words.student, table([words.student, words.course], all, (each) => [link("student", each.name), names(each)])),
  ];
  return { title: words.by_student, content, sheets: () => all.flatMap(weekSheets) };
}

function searchView({ name: text }) {
  const wanted = fold(text).split(/\s+/).filter(Boolean);
  const matches = (folded) => wanted.every((word) => folded.includes(word));
  const haystack = (course, rooms) => fold([course.code, course.name, course.block, ...course.teachers, ...course.classes, ...rooms].join("\n"));
  const found = [...firstDays(entries), ...unslotted].filter((entry) => matches(entry.haystack ??= haystack(entry.course, entry.rooms)));
  const sections = VIEWERS.map((kind) => {
    const some = [...resources[kind].values()].filter((viewer) => matches(fold(viewer.name)));
    return some.length > 0 && section(words[kind], directory(kind === "student" ? some.slice(0, MOST_ROWS) : some));
  });
  sections.push(section(words.course, table([words.course, words.when, words.class, words.teacher, words.room], found, (entry) => [
    [meetingButton(entry), h("small", {}, entry.course.code)],
    `${entry.course.term} ${when(entry)}`,
    people("class", entry.course.classes), people("teacher", entry.course.teachers), people("room", placeOf(entry)),
  ])));
  const title = `${words.results}: ${text}`;
  return { title, content: [heading(title), sections.some(Boolean) ? sections : h("p", { role: "status" }, words.no_match)] };
}

/** For a view that is printed as it stands, where the page's own title is left out. */
const printableHeading = (title) => heading(title, h("span", { class: "title" }, data.name), printButton("print"));

function datesView() {
  const { days, tallies, terms } = data.counts;
  const weekdays = table([words.term, ...days, words.short], tallies, ([label, counts, most, shortfall]) =>
    [label, ...counts.map((count) => h("span", { class: count < most && "missing" }, `${count}`)), shortfall]);
  const columns = ["term", "span", "holidays", "teaching_days", "swap_days", "weeks_off"].map((key, at) => [words[key], at]).filter(([, at]) => terms.some((row) => row[at]));
  const courseCell = (course) => [meetingButton(anyEntryOf(course)), h("small", {}, course.code)];
  const owing = table([words.course, words.teacher, words.class, words.owed], counted.filter((course) => course.count.owed), (course) =>
    [courseCell(course), people("teacher", course.teachers), people("class", course.classes), course.count.owed]);
  const byCourse = table([words.course, words.term, words.class, words.when, words.n_times, words.on_dates], counted, (course) => [
    courseCell(course), course.count.term, people("class", course.classes), firstDays(course.entries).map(when).join(", "), timesOf(course.count), h("small", {}, course.count.dates),
  ]);
  const content = [
    printableHeading(words.dates), warning(),
    section(words.owed, owing),
    section(words.by_weekday, [weekdays, h("p", { class: "aside" }, words.short_key)]),
    section(words.term, table(columns.map(([title]) => title), terms, (row) => columns.map(([, at]) => row[at]))),
    section(words.by_course, byCourse),
  ];
  return { title: words.dates, content };
}

const changesTable = () => data.changes && (table([words.course, words.before, words.after], data.changes, ([index, name, before, after]) =>
  [index === null ? name : [meetingButton(entries[index]), h("small", {}, entries[index].course.code)], before, after]) ?? h("p", {}, words.no_changes));

function sectionChanges() {
  const moves = table([words.student, words.before, words.after], data.sectionChanges, (row) => row);
  return moves && section(words.section_changes, [moves, !resources.student.size && h("p", { class: "aside" }, words.who_changed)]);
}

function changesView() {
  const content = [printableHeading(words.changes), warning(), changesTable(), sectionChanges()];
  return { title: words.what_moved, content: h("div", { class: "prose" }, content) };
}

function summaryView() {
  const plots = progressPlots();
  const unplaced = table(null, entries.filter((entry) => !entry.length), (entry) =>
    [[sign({ hard: true }), meetingButton(entry)], [joined(facets(entry, null), " "), h("div", {}, entry.blocker)]]);
  const others = table([words.course, words.term, words.class, words.teacher], unslotted,
    ({ course }) => [course.name, course.term, people("class", course.classes), people("teacher", course.teachers)]);
  const content = [
    printableHeading(words.summary), warning(),
    h("dl", { class: "facts" }, data.facts.map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value)))),
    section(words.not_covered, table(null, data.notCovered, (text) => [text])),
    section(words.reasons, table(null, data.reasons, (text) => [text])),
    section(words.unplaced, unplaced),
    data.unmet.length > 0 && section(words.unmet, table(null, [...data.unmet, words.who_unmet], (text) => [text])),
    section(words.broken, violationTable(violations.filter((each) => each.hard))),
    section(words.changes, changesTable()), sectionChanges(),
    data.goals.length > 0 && section(words.goals, goalBars()),
    plots.length > 0 && section(words.progress, [h("p", { class: "aside" }, words.plot_key), h("div", { class: "plots" }, plots)]),
    section(words.no_slot, others),
  ];
  return { title: words.summary, content: h("div", { class: "prose" }, content) };
}
