// The drawings of the overview.

function ring(done, total) {
  const percent = total > 0 ? Math.floor((100 * done) / total) : 0;
  const circle = (attributes) => svg("circle", { cx: 24, cy: 24, r: 21, pathLength: 100, ...attributes });

  return el("div.ring", { role: "img", "aria-label": `${done} of ${count(total, "item")} done` },
    svg("svg", { viewBox: "0 0 48 48" }, circle({}), percent > 0 && circle({ class: "done", "stroke-dasharray": `${percent} 101` })),
    el("span", total > 0 ? `${percent}%` : "–"));
}

function sparkline(daily) {
  const most = Math.max(...daily, 1);
  const label = `${count(sum(daily, (n) => n), "entry", "entries")} in the last ${daily.length} days`;

  return el("div.sparkline", { role: "img", "aria-label": label, title: label }, daily.map((n) => {
    const bar = el(n > 0 ? "span.active" : "span");
    bar.style.height = `${(100 * n) / most}%`;
    return bar;
  }));
}

const CHART_DAYS = 42;

// The parts of a bar, from the bottom.
const CHART_PARTS = [
  { tone: "success", label: "Success", statuses: ["success"] },
  { tone: "decision", label: "Plan or decision", statuses: ["plan", "decision"] },
  { tone: "none", label: "Info", statuses: ["info", "none"] },
  { tone: "warn", label: "Warning", statuses: ["warn"] },
  { tone: "error", label: "Error or bug", statuses: ["error", "bug"] },
];

// countByDay returns the days that end with that of the newest entry, the oldest first.
function countByDay(entries) {
  const partOf = new Map(CHART_PARTS.flatMap((part, i) => part.statuses.map((status) => [status, i])));

  // An entry that is dated far ahead must not push the rest out of the chart.
  const newest = entries.find((entry) => entry.time <= record.taken) ?? entries[0];
  const lastDay = isoDay(dateOf(newest.time));
  const days = Array.from({ length: CHART_DAYS }, (_, i) => ({ start: startOfDay(lastDay, -i), parts: CHART_PARTS.map(() => 0) }));
  const end = startOfDay(lastDay, 1);

  let at = 0;
  for (const entry of entries) {
    while (at < days.length && entry.time < days[at].start) at++;
    if (at === days.length) break;
    if (entry.time < end) days[at].parts[partOf.get(statusOf(entry))]++;
  }
  return days.reverse().map((day) => ({ ...day, total: sum(day.parts, (n) => n) }));
}

// roundedUp returns the top of an axis: a round number whose half is whole.
function roundedUp(most) {
  const unit = 2 * 10 ** Math.max(Math.floor(Math.log10(most / 2)), 0);
  return Math.ceil(most / unit) * unit;
}

function activityPanel(entries) {
  if (entries.length === 0) return panel("Activity", "", noEntries(entries));

  const days = countByDay(entries);
  const top = roundedUp(Math.max(...days.map((day) => day.total), 1));
  const total = count(sum(days, (day) => day.total), "entry", "entries");
  const period = `${CHART_DAYS / 7} weeks to ${fullDay(dateOf(days.at(-1).start))}`;
  const summary = `${total} in the ${period}${record.omitted > 0 ? ", of those that the page keeps" : ""}`;
  const weekEnds = days.filter((_, i) => i % 7 === 6);

  return panel("Activity", summary,
    el("div.chart", { role: "img", "aria-label": `Entries by day: ${summary}` },
      el("div.scale", [top, top / 2, 0].map((n) => el("span", number(n)))),
      el("div.bars", days.map((day) => dayBar(day, top))),
      el("div.dates", weekEnds.map((day) => el("span", shortDay(dateOf(day.start)))))),
    el("ul.legend", CHART_PARTS.map((part) => el(`li.tone-${part.tone}`, part.label))));
}

// A bar is no stop for the keyboard, which has the timeline's own date fields.
function dayBar(day, top) {
  const date = dateOf(day.start);
  const parts = day.parts.map((n, i) => {
    const part = el(`span.tone-${CHART_PARTS[i].tone}`);
    part.style.height = `${(100 * n) / top}%`;
    return n > 0 && part;
  });

  const href = address("timeline", { from: isoDay(date), to: isoDay(date) });
  return el("a", { href, tabindex: "-1", title: `${fullDay(date)}: ${count(day.total, "entry", "entries")}` }, parts);
}
