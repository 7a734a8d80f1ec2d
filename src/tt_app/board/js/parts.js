// Small parts. `h`, `meetingChip` and `periodsOf` are those of timetable.html, so that a name is only ever text.
export const { h, meetingChip, periodsOf } = globalThis;
export const classNames = (...names) => names.filter(Boolean).join(" ");

export const icon = (name) => h("i", { class: "material-icons", "aria-hidden": "true" }, name);

/** `key` lets the focus find it again after a redraw. With `bare`, the label is only its title. */
export function button(key, label, onclick, { sign, kind, bare, disabled, pressed, title } = {}) {
  const attributes = { type: "button", class: classNames("key", kind, bare && "bare"), "data-key": key, onclick, disabled };
  return h("button", { ...attributes, title: title ?? (bare && label), "aria-label": bare && label, "aria-pressed": pressed?.toString() },
    sign && icon(sign), !bare && label);
}

export const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: Math.abs(value) < 0.01 ? 6 : 2 });
export const signed = (value) => (value > 0 ? "+" : value < 0 ? "−" : "±") + figure(Math.abs(value));
export const trend = (value) => (value > 0 ? "worse" : value < 0 ? "better" : "same");
export const price = (value) => h("span", { class: `price ${trend(value)}` }, signed(value));

/** Replace what is in a node, and keep the focus and the scroll where they were. */
export function redraw(node, ...children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  const { scrollTop, scrollLeft } = node;
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  Object.assign(node, { scrollTop, scrollLeft });
  if (key) byKey(node, key)?.focus({ preventScroll: true });
}

export const byKey = (node, key) => node.querySelector(`[data-key="${CSS.escape(key)}"]`);
