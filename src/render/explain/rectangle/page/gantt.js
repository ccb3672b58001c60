// A schedule as a Gantt chart: a lane for each row, and a bar for as long as the row keeps a column.
// A long schedule is drawn one stretch of matchings at a time.

class Gantt {
  /** In a stretch: what one lane may have, and all lanes together. */
  static LANE_BARS = 150;
  static MOST_BARS = 5000;
  /** In pixels: what a bar of the busiest lane gets at least on average, and about what a character takes. */
  static BAR_WIDTH = 32;
  static CHARACTER_WIDTH = 8;
  /** In characters. Only a long bar's name follows the scrolling, which costs the browser time. */
  static LONG_BAR = 16;
  /** The golden angle keeps the hues of nearby columns apart. */
  static HUE_STEP = 137.5;

  constructor(data, goTo) {
    this.data = data;
    this.box = byId("gantt");
    this.barOf = new WeakMap();
    tipOn(this.box, ({ target }) => this.barOf.has(target) && this.describe(this.barOf.get(target)));
    this.box.addEventListener("click", (event) => {
      const track = event.target.closest(".track");
      if (!track) return;
      const { left, width } = track.getBoundingClientRect();
      const later = this.edges.findIndex((edge) => edge > (event.clientX - left) / width);
      goTo(later < 0 ? this.to - 1 : this.from + later - 1);
    });
    addEventListener("resize", () => {
      this.from = undefined;
      this.draw(this.frame);
    });
  }

  load(terms) {
    this.terms = terms;
    this.from = undefined;
    this.cuts = Gantt.cuts(terms);
  }

  /** The steps at which stretches start, and the end of the last one. */
  static cuts({ runs, coefficients }) {
    const starting = coefficients.map(() => []);
    runs.forEach((lane, row) => lane.forEach((run) => starting[run.from].push(row)));
    const cuts = [0];
    let [counts, total] = [runs.map(() => 0), 0];
    starting.forEach((rows, step) => {
      if (total >= Gantt.MOST_BARS || rows.some((row) => counts[row] >= Gantt.LANE_BARS)) {
        cuts.push(step);
        [counts, total] = [runs.map(() => 0), 0];
      }
      for (const row of rows) counts[row]++;
      total += rows.length;
    });
    return [...cuts, coefficients.length];
  }

  draw(frame) {
    this.frame = frame;
    const { position, coefficient } = frame;
    if (!coefficient) return;
    const next = this.cuts.findIndex((cut) => cut > position);
    if (this.cuts[next - 1] !== this.from) this.drawStretch(this.cuts[next - 1], this.cuts[next]);
    this.now.style.cssText = this.extent(position, position + 1);
    const { box, now } = this;
    const room = box.clientWidth - this.stub;
    if (now.offsetLeft + now.offsetWidth < box.scrollLeft + 1 || now.offsetLeft >= box.scrollLeft + room - 1)
      box.scrollLeft = now.offsetLeft - room / 3;
  }

  drawStretch(from, to) {
    const { data, terms } = this;
    const times = terms.times.slice(from, to + 1).map((time) => time.minus(terms.times[from]));
    Object.assign(this, { from, to, edges: times.map((time) => time.shareOf(times.at(-1))) });

    const longest = Math.max("time".length, ...data.rows.map((name) => name.length));
    this.stub = Math.min(Gantt.CHARACTER_WIDTH * (longest + 2), this.box.clientWidth / 4);
    const shown = terms.runsWithin(from, to);
    const needed = Gantt.BAR_WIDTH * Math.max(...shown.map((runs) => runs.length));
    const width = Math.max(this.box.clientWidth - this.stub, needed);
    const lane = (name, kind, children) =>
      html(
        "div",
        { class: `lane ${kind}` },
        html("div", { class: "name", title: name }, name),
        html("div", { class: "track" }, ...children),
      );
    const bars = (runs, row) => runs.map((run) => this.bar(row, run, width));
    const lanes = shown.map((runs, row) => lane(data.rows[row], "", bars(runs, row)));
    this.now = html("div", { class: "now" });
    const style = `--stub:${this.stub}px; min-width:${this.stub + needed}px`;
    this.box.replaceChildren(
      html(
        "div",
        { class: data.rows.length > 12 ? "lanes many" : "lanes", style },
        lane("time", "axis", this.ticks(width)),
        ...lanes,
        html("div", { class: "overlay" }, this.now),
      ),
    );
    const { first, terms: all } = terms.symbol;
    const part = to - from < all ? `matchings ${first + from + 1}–${first + to} of ${all}, ` : "";
    byId("gantt-note").textContent = `${part}${terms.span(from, to)}; a lane is a row, and a bar is its column`;
  }

  bar(row, run, width) {
    const style = `${this.extent(run.from, run.to)}; --hue:${(250 + Gantt.HUE_STEP * run.column) % 360}`;
    const name = this.data.column_names[run.column];
    // A clipped 40 would read as 4, so a name needs room for all of itself, or for its start and an ellipsis.
    const room = ((this.edge(run.to) - this.edge(run.from)) * width) / Gantt.CHARACTER_WIDTH - 1;
    const kind = room >= Gantt.LONG_BAR ? "long" : "";
    const label = room >= Math.min(name.length, 4) ? [html("span", { class: kind }, name)] : [];
    const bar = html("div", { class: "bar", style, role: "img", "aria-label": name }, ...label);
    this.barOf.set(bar, { row, ...run });
    return bar;
  }

  /** The exact times at which matchings start, as many as have room, and the end. */
  ticks(width) {
    const text = (step) => this.terms.value(this.terms.times[step]);
    const room = (step) => (Gantt.CHARACTER_WIDTH * (text(step).length + 2)) / width;
    const end = 1 - room(this.to);
    const ticks = [];
    for (let step = this.from, free = 0; step < this.to; step++) {
      const edge = this.edge(step);
      if (edge < free || edge + room(step) > end) continue;
      ticks.push(html("div", { class: "tick", style: `left:${100 * edge}%` }, text(step)));
      free = edge + room(step);
    }
    return end < 0 ? ticks : [...ticks, html("div", { class: "tick last" }, text(this.to))];
  }

  /** Where a step starts, from 0 to 1. A step outside the stretch lies at its nearer end. */
  edge(step) {
    return this.edges[Math.max(this.from, Math.min(step, this.to)) - this.from];
  }

  extent(from, to) {
    return `left:${100 * this.edge(from)}%; width:${100 * (this.edge(to) - this.edge(from))}%`;
  }

  describe({ row, column, from, to }) {
    const { terms, data } = this;
    const { first, terms: all } = terms.symbol;
    const isCut = (from === 0 && first > 0) || (to === terms.coefficients.length && first + to < all);
    const remark = isCut ? ", within the matchings shown" : "";
    return `${data.rows[row]} → ${data.column_names[column]}: ${terms.span(from, to)}${remark}`;
  }
}
