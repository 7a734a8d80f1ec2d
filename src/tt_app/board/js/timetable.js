// What the browser knows of the timetable. A meeting's `place` is { day, from, to, slot, rooms }, with any chosen `teachers`, or null in the tray.
// `from` and `to` are points on the day's axis: nothing that draws a meeting counts periods.
// In clock time a place also has all its `days`, a `label`, `hours` and `weeks`, and its `slot` is one of its course's times.

export const KINDS = ["class", "teacher", "room"];
export const fold = (text) => text.normalize("NFKC").toLowerCase().replace(/\s/g, "");

export class Timetable {
  constructor({ words, days, minutes, exams, times, ticks, slots, stretches, courses, resources, uncovered }) {
    Object.assign(this, { words, days, minutes, exams, ticks, stretches, resources, uncovered });
    this.slots = slots.map(([day, from, label, otherHours], slot) => ({ slot, day, from, to: from + 1, label, otherHours }));
    this.meetings = [];
    for (const [name, code, category, term, weeks, block, classes, teachers, students, lengths, options, title, isSection] of courses) {
      const course = { name, title, code, category, term, weeks, block, classes, teachers, students, isSection, text: fold(`${name}|${code}`) };
      course.times = options.map((option) => times[option]);
      for (const length of lengths) this.meetings.push({ index: this.meetings.length, course, length, place: null });
    }
    this.named = Object.fromEntries(KINDS.map((kind) => [kind, new Map(resources[kind].map((resource) => [resource.name, resource]))]));
    this.alternates = this.meetings.some((meeting) => ["odd", "even"].includes(meeting.course.weeks));
    this.pins = new Set();
    this.faults = new Set();
    this.update({ places: [], pins: [] });
  }

  update({ places, pins }) {
    for (const [index, place] of places) this.meetings[index].place = place;
    this.pins = new Set(pins);
    for (const kind of ["room", "teacher"]) {
      for (const owner of this.resources[kind]) owner.meetings = [];
      for (const meeting of this.meetings) for (const name of this.owners(meeting, kind)) this.named[kind].get(name).meetings.push(meeting.index);
    }
  }

  /** What a meeting can be dropped on, by `slot`. */
  startsOf({ course }) {
    return this.minutes ? (course.starts ??= course.times.map((time, slot) => ({ ...time, slot }))) : this.slots;
  }

  /** The placed ones of a view, once for each day that they meet. */
  drawn(indices, view) {
    return this.of(indices, view).flatMap((meeting) => meeting.place?.days?.map((day) => ({ ...meeting, place: { ...meeting.place, day } })) ?? (meeting.place ? [meeting] : []));
  }

  say(key, ...values) {
    return this.words[key].replace(/\{\}/g, () => values.shift().toLocaleString("en"));
  }

  /** Whether a meeting is in the term and the weeks of a view. */
  runs({ course }, { stretch, weeks }) {
    return this.stretches[stretch].terms.includes(course.term) && (!weeks || course.weeks !== (weeks === "odd" ? "even" : "odd"));
  }

  of(indices, view) {
    return indices.map((index) => this.meetings[index]).filter((meeting) => this.runs(meeting, view));
  }

  /** Whether the text is in the name or the code of a meeting's course. */
  isFound({ course }, text) {
    return fold(text) !== "" && course.text.includes(fold(text));
  }

  /** The same, or in the name of one of its teachers or classes. With no text, all. */
  concerns(meeting, text) {
    const teachers = this.owners(meeting, "teacher"), { classes } = meeting.course;
    return !fold(text) || this.isFound(meeting, text) || [...teachers, ...classes].some((name) => fold(name).includes(fold(text)));
  }

  /** Those with the text in their name, or else in that of one of their courses. */
  matching(kind, text) {
    const wanted = fold(text), all = this.resources[kind];
    if (!wanted) return all;
    const named = all.filter((resource) => fold(resource.name).includes(wanted));
    return [...new Set([...named, ...all.filter((resource) => resource.meetings.some((index) => this.meetings[index].course.text.includes(wanted)))])];
  }

  /** The rows of the master grid. The last has the meetings that no other would show. */
  rows({ kind, filter }) {
    const rows = this.matching(kind, filter).filter((resource) => kind !== "class" || resource.row);
    const found = rows.map((resource) => ({ name: resource.name, kind, meetings: resource.row ?? resource.meetings }));
    const loose = this.meetings.filter((meeting) => meeting.place && !this.owners(meeting, kind).length && this.concerns(meeting, filter));
    return loose.length ? [...found, { name: this.words.no_one, meetings: loose.map((meeting) => meeting.index) }] : found;
  }

  owners({ course, place }, kind) {
    return { class: course.classes, teacher: place?.teachers ?? course.teachers, room: place?.rooms ?? [] }[kind];
  }

  /** Steps with a block's as one, and `name` for each. */
  gathered(steps) {
    const groups = Map.groupBy(steps, ({ meeting, old, new: to }) => {
      const { block, term } = this.meetings[meeting].course;
      return block && old?.slot !== to?.slot ? `${term} ${block} ${old?.slot} ${to?.slot}` : meeting;
    });
    return [...groups.values()].map((all) => {
      const { course } = this.meetings[all[0].meeting];
      return { ...all[0], all, name: all.length > 1 ? `${course.title} +${all.length - 1}` : course.title };
    });
  }

  when(place) {
    return place ? place.label ?? this.slots[place.slot].label : this.words.tray;
  }

  where(place) {
    return `${this.when(place)} ${place?.rooms.join("+") ?? ""}`.trim();
  }
}

export const sameDays = (time, place) => `${time.days}` === `${place?.days}`;

/** The rooms that a move gives a meeting, unless it has them already. */
export function newRooms({ index, place }, move) {
  const rooms = move.steps.find((step) => step.meeting === index)?.new.rooms.join("+");
  return rooms !== place?.rooms.join("+") && rooms;
}

/** Where a course's times can be dropped on: on each of their days, down to the next start. Of those that start together,
 * a day shows one: that which keeps the meeting's days, so that a drag up or down changes only the hour, or else the cheapest. */
export function dropZones(starts, place, prices = []) {
  const cost = ({ slot }) => (prices[slot]?.kind === "free" ? prices[slot].cost : Number.MAX_VALUE);
  const kept = (time) => (sameDays(time, place) ? 1 + (time.weeks === place.weeks) + (time.slot === place.slot) : 0);
  const zones = starts.toSorted((a, b) => kept(b) - kept(a) || cost(a) - cost(b)).flatMap((start) => start.days.map((day) => ({ ...start, day })));
  const shown = [...Map.groupBy(zones, ({ day, from }) => `${day} ${from}`).values()].map(([first]) => first).sort((a, b) => a.day - b.day || a.from - b.from);
  return shown.map((zone, n) => (shown[n + 1]?.day === zone.day ? { ...zone, to: Math.min(zone.to, shown[n + 1].from) } : zone));
}

/** Boxes for things with a day, `from` and `to`. Those with one span share a box; boxes that overlap get lanes. */
export function boxesOf(meetings) {
  const spans = Map.groupBy(meetings, ({ place }) => `${place.day} ${place.from} ${place.to}`);
  const boxes = [...spans.values()].map((same) => ({ ...same[0].place, meetings: same }));
  boxes.sort((a, b) => a.day - b.day || a.from - b.from || b.to - a.to);
  let crowd = { day: -1 };
  for (const box of boxes) {
    if (box.day !== crowd.day || box.from >= Math.max(...crowd.ends)) crowd = { day: box.day, ends: [] };
    const free = crowd.ends.findIndex((end) => end <= box.from);
    box.lane = free < 0 ? crowd.ends.length : free;
    crowd.ends[box.lane] = box.to;
    box.lanes = crowd.ends;
  }
  return boxes;
}
