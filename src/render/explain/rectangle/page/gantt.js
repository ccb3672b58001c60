// A schedule as a Gantt chart: a lane for each row, and a bar for as long as the row keeps a column.
// A long schedule is drawn one stretch of matchings at a time.

class Gantt {
  static LONGEST_STRETCH = 200;
  static MOST_BARS = 10000;
  /** In pixels: what a matching gets at least on average, and about what a character takes. */
  static MATCHING_WIDTH = 14;
  static CHARACTER_WIDTH = 8;
  /** The golden angle keeps the hues of nearby columns apart. */
  static HUE_STEP = 137.5;

  constructor(data, goTo) {
    this.data = data;
    this.box = byId("gantt");
    this.stretch = Math.min(Gantt.LONGEST_STRETCH, Math.floor(Gantt.MOST_BARS / data.rows.length));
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
  }

  draw(frame) {
    this.frame = frame;
    const { position, coefficient } = frame;
    if (!coefficient) return;
    const from = position - (position % this.stretch);
    if (from !== this.from) this.drawStretch(from);
    this.now.style.cssText = this.extent(position, position + 1);
    const { box, now } = this;
    const room = box.clientWidth - this.stub;
    if (now.offsetLeft + now.offsetWidth < box.scrollLeft + 1 || now.offsetLeft >= box.scrollLeft + room - 1)
      box.scrollLeft = now.offsetLeft - room / 3;
  }

  drawStretch(from) {
    const { data, terms } = this;
    const to = Math.min(from + this.stretch, terms.coefficients.length);
    const times = terms.times.slice(from, to + 1).map((time) => time.minus(terms.times[from]));
    Object.assign(this, { from, to, edges: times.map((time) => time.shareOf(times.at(-1))) });

    const longest = Math.max("time".length, ...data.rows.map((name) => name.length));
    this.stub = Math.min(Gantt.CHARACTER_WIDTH * (longest + 2), this.box.clientWidth / 4);
    const width = Math.max(this.box.clientWidth - this.stub, Gantt.MATCHING_WIDTH * (to - from));
    const lane = (name, kind, children) =>
      html(
        "div",
        { class: `lane ${kind}` },
        html("div", { class: "name", title: name }, name),
        html("div", { class: "track" }, ...children),
      );
    const bars = (runs, row) => runs.map((run) => this.bar(row, run));
    const lanes = terms.runsWithin(from, to).map((runs, row) => lane(data.rows[row], "", bars(runs, row)));
    this.now = html("div", { class: "now" });
    const style = `--stub:${this.stub}px; min-width:${this.stub + Gantt.MATCHING_WIDTH * (to - from)}px`;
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
    byId("gantt-note").textContent = `${part}${terms.span(from, to)}; each bar names the row’s column`;
  }

  bar(row, run) {
    const style = `${this.extent(run.from, run.to)}; --hue:${(250 + Gantt.HUE_STEP * run.column) % 360}`;
    const bar = html("div", { class: "bar", style }, this.data.column_names[run.column]);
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
      const edge = this.edges[step - this.from];
      if (edge < free || edge + room(step) > end) continue;
      ticks.push(html("div", { class: "tick", style: `left:${100 * edge}%` }, text(step)));
      free = edge + room(step);
    }
    return end < 0 ? ticks : [...ticks, html("div", { class: "tick last" }, text(this.to))];
  }

  /** Where some steps lie, as far as they are in the stretch. */
  extent(from, to) {
    const edge = (step) => 100 * this.edges[Math.max(this.from, Math.min(step, this.to)) - this.from];
    return `left:${edge(from)}%; width:${edge(to) - edge(from)}%`;
  }

  describe({ row, column, from, to }) {
    const { terms, data } = this;
    const { first, terms: all } = terms.symbol;
    const isCut = (from === 0 && first > 0) || (to === terms.coefficients.length && first + to < all);
    const remark = isCut ? ", within the matchings shown" : "";
    return `${data.rows[row]} → ${data.column_names[column]}: ${terms.span(from, to)}${remark}`;
  }
}
