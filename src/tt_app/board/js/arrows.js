// Steps drawn over a grid: an arrow from where each meeting is to where it would be, numbered as in the list.
import { classNames, h } from "./parts.js";

const MOST = 24;
const LABEL_HEIGHT = 24;

/** `steps` are { meeting, old, new }. With `onlyShown`, those of meetings that the grid does not have are passed over. */
export function drawArrows(sheet, table, steps, onlyShown) {
  sheet.querySelector(".arrows")?.remove();
  const origin = sheet.getBoundingClientRect(), across = sheet.classList.contains("all"), used = new Map();
  const box = (node) => {
    const { left, top, width, height } = node.getBoundingClientRect();
    return { x: left - origin.left + width / 2, y: top - origin.top + height / 2, width, height };
  };
  const drawn = table.gathered(steps).map((step, n) => ({ ...step, n, chip: sheet.querySelector(step.all.map((part) => `[data-meeting="${part.meeting}"]`).join()) }))
    .filter((step) => step.chip || !(onlyShown || (across && step.old))).slice(0, MOST);
  const lines = [], labels = [];
  for (const { name, old, new: to, n, chip } of drawn) {
    const point = (place) => {
      const cell = box(sheet.querySelector(`[data-cell="${place.day * table.ticks.length + place.from}"]`));
      return across ? { ...cell, y: chip ? box(chip).y : 90, height: 0 } : cell;
    };
    const end = point(to ?? old), key = `${end.x} ${end.y}`, crowd = used.get(key) ?? 0;
    used.set(key, crowd + 1);
    end.y += Math.max(0, end.height / 2 - 16) - crowd * LABEL_HEIGHT;
    const look = classNames(!chip && old && "elsewhere", !n && !onlyShown && "first");
    const moved = old && to && old.slot !== to.slot;
    if (moved) lines.push(arrow(chip?.dataset.at === `${old.slot}` ? box(chip) : point(old), end, look));
    const text = !to ? `${table.words.tray}: ${name}` : old && !moved ? `${to.rooms.join("+")}: ${name}` : name;
    labels.push(h("span", { class: `label ${look}`, style: `left: ${end.x}px; top: ${end.y}px; max-width: ${Math.max(end.width - 8, 110)}px;` }, h("b", {}, n + 1), h("span", {}, text)));
  }
  if (drawn.length) sheet.append(h("div", { class: "arrows", "aria-hidden": "true" }, h("svg:svg", {}, lines), labels));
}

/** It bends to its left, so that the two of a swap stay apart, and ends at the label's nearer edge. */
function arrow(a, label, look) {
  const b = { x: label.x - 20 * Math.sign(label.x - a.x), y: label.y + (a.y > label.y + LABEL_HEIGHT ? 12 : -12) };
  const dx = b.x - a.x, dy = b.y - a.y, bend = Math.min(0.25, 60 / Math.hypot(dx, dy));
  const via = { x: a.x + dx / 2 + dy * bend, y: a.y + dy / 2 - dx * bend };
  const angle = Math.atan2(b.y - via.y, b.x - via.x), [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const path = `M${a.x} ${a.y} Q${via.x} ${via.y} ${b.x - cos * 8} ${b.y - sin * 8}`;
  return h("svg:g", { class: look },
    h("svg:path", { class: "halo", d: path }), h("svg:path", { class: "shaft", d: path }), h("svg:circle", { cx: a.x, cy: a.y, r: 4 }),
    h("svg:polygon", { points: "0,0 -13,-6 -13,6", transform: `translate(${b.x} ${b.y}) rotate(${(angle * 180) / Math.PI})` }));
}
