// The small parts that every view is made of. Text becomes a text node, and never markup.

// el makes an element from a name such as "li.row.wide". A first argument that
// is a plain object holds its attributes, and the rest are its children.
function el(name, ...rest) {
  const [tag, ...classes] = name.split(".");
  const node = document.createElement(tag);
  if (classes.length > 0) node.className = classes.join(" ");
  return fill(node, rest);
}

function svg(tag, ...rest) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), rest);
}

function fill(node, rest) {
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(key, value);
    else if (value !== undefined && value !== false) node.setAttribute(key, value);
  }

  for (const child of rest.flat(Infinity)) {
    if (child) node.append(child);
  }
  return node;
}

const ICONS = {
  logo: "M7 8h10M7 12h10M7 16h5",
  overview: "M4 4h7v9H4zM15 4h5v5h-5zM15 13h5v7h-5zM4 17h7v3H4z",
  board: "M4 4h4v16H4zM10.5 4h4v10h-4zM17 4h4v13h-4z",
  decisions: "M12 3v3M12 14v7M5 6h12l3 4-3 4H5z",
  timeline: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18zM12 7v5l3 2",
  plans: "M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6M9.5 17h4",
  branch: "M6 3v12M6 21a3 3 0 1 0 0-6 3 3 0 0 0 0 6zM18 9a3 3 0 1 0 0-6 3 3 0 0 0 0 6zM18 9a9 9 0 0 1-9 9",
  search: "M11 18a7 7 0 1 0 0-14 7 7 0 0 0 0 14zM16 16l4.5 4.5",
  theme: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18zM12 3v18M12 8l4-4M12 13l7-7M12 18l9-8",
  link: "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1",
  success: "M6 12.5l4 4 8-9",
  error: "M7 7l10 10M17 7L7 17",
  warn: "M12 6v7M12 17.5v.01",
  info: "M12 11v7M12 6.5v.01",
  bug: "M8 11a4 4 0 0 1 8 0v4a4 4 0 0 1-8 0zM4 13h4M16 13h4M5 7l3 2M19 7l-3 2M5 20l3-3M19 20l-3-3",
  plan: "M5 12h13M13 7l5 5-5 5",
  decision: "M12 4l8 8-8 8-8-8z",
  none: "M12 12v.01",
  stale: "M19 12a7 7 0 1 1-2-5M19 4v4h-4",
  claimed: "M5 6h14v10h-8l-4 3v-3H5z",
};

function icon(name) {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

// The colour of a status is the class "tone-" and its name.
const STATUS_NAMES = {
  success: "Success", info: "Info", plan: "Plan", decision: "Decision", warn: "Warning", error: "Error", bug: "Bug", none: "No status",
};

function badge(status, label = STATUS_NAMES[status]) {
  return el(`span.badge.tone-${status}`, { role: "img", "aria-label": label, title: label }, icon(status));
}

function pill(tone, ...content) {
  return el(`span.pill.tone-${tone}`, ...content);
}

function heading(title, lead) {
  return el("header.heading", el("h1", { tabindex: "-1" }, title), lead && el("p.lead", lead));
}

function panel(title, aside, ...content) {
  return el("section.card", el("header.card-head", el("h2", title), aside && el("span.aside", aside)), ...content);
}

function empty(text, command) {
  return el("div.empty", el("p", text), command && el("code", command));
}

function meter(done, total) {
  const bar = el("span");
  bar.style.width = `${total > 0 ? (100 * done) / total : 0}%`;
  return el("span.meter", { "aria-hidden": "true" }, bar);
}

// batched draws a long list a part at a time, so that its length costs nothing.
function batched(list, things, draw, size = 50) {
  let drawn = 0;
  const more = el("button.button.more", { type: "button" });

  const extend = () => {
    const added = things.slice(drawn, drawn + size).map((thing, i) => draw(thing, drawn + i));
    drawn += added.length;
    fill(list, [added]);
    more.textContent = `Show more (${number(things.length - drawn)} left)`;
    more.hidden = drawn === things.length;
    return added.flat();
  };

  more.addEventListener("click", () => extend().map((row) => row?.querySelector("a")).find(Boolean)?.focus());
  extend();
  return [list, more];
}

function number(n) {
  return n.toLocaleString("en-US");
}

function count(n, one, many = `${one}s`) {
  return `${number(n)} ${n === 1 ? one : many}`;
}

// sentence starts a text with a capital, unless it starts with the name of a file.
function sentence(text) {
  return /^\S*[./]\S/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

function sum(list, of) {
  return list.reduce((total, thing) => total + of(thing), 0);
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

function dateOf(seconds) {
  return new Date(seconds * 1000);
}

function padded(n, digits = 2) {
  return String(n).padStart(digits, "0");
}

// isoDay gives a day of the reader's zone as a date field wants it.
function isoDay(date) {
  return `${padded(date.getFullYear(), 4)}-${padded(date.getMonth() + 1)}-${padded(date.getDate())}`;
}

function shortDay(date) {
  return `${date.getDate()} ${MONTHS[date.getMonth()]}`;
}

function fullDay(date) {
  return `${shortDay(date)} ${date.getFullYear()}`;
}

function clock(date) {
  return `${padded(date.getHours())}:${padded(date.getMinutes())}`;
}

function moment(date) {
  return `${fullDay(date)}, ${clock(date)}`;
}

function timeElement(seconds, format = moment) {
  const date = dateOf(seconds);
  return el("time", { datetime: date.toISOString(), title: date.toString() }, format(date));
}
