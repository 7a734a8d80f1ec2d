// Helpers that know nothing of timetables. Names reach the page only as text nodes.

/** Build an element. Attributes that are false or missing are left out, and so are such children. */
function h(tag, attributes, ...children) {
  const node = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  for (const key in attributes) {
    const value = attributes[key];
    if (typeof value === "function") node[key] = value;
    else if (value || value === 0) node.setAttribute(key, value);
  }
  for (const child of children.flat(Infinity)) if (child || child === 0) node.append(child);
  return node;
}

const classNames = (...names) => names.filter(Boolean).join(" ");
const range = (start, length) => Array.from({ length }, (_, index) => start + index);
const joined = (items, separator) => items.flatMap((item, index) => (index ? [separator, item] : [item]));

/** Cut a list into the fewest parts of at most `most` items, as evenly as it goes. */
function bands(items, most) {
  const size = Math.ceil(items.length / Math.ceil(items.length / Math.max(1, most)));
  return range(0, Math.ceil(items.length / size) || 0).map((n) => items.slice(n * size, (n + 1) * size));
}
