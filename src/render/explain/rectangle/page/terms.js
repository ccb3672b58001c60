// One symbol's assignments or matchings. Weights and times are in units of the symbol's scale.

class Terms {
  constructor(data, symbol) {
    this.symbol = symbol;
    this.decimal = data.decimal;
    this.scale = Fraction.parse(symbol.scale);
    this.coefficients = symbol.steps.map(([weight]) => Fraction.parse(weight));
    this.times = [Fraction.parse(symbol.start)];
    for (const weight of this.coefficients) this.times.push(this.times.at(-1).plus(weight));

    // For each row, the runs of steps in which it has a column: from the first to the one after the last.
    this.runs = data.rows.map(() => []);
    const open = data.rows.map(() => new Map());
    symbol.steps.forEach(([, changes], step) => {
      for (const [row, column] of changes) {
        if (open[row].has(column)) {
          open[row].get(column).to = step;
          open[row].delete(column);
        } else {
          open[row].set(column, { column, from: step, to: symbol.steps.length });
          this.runs[row].push(open[row].get(column));
        }
      }
    });
  }

  /** The true value of so many units, as text. */
  value(units) {
    const value = units.over(this.scale);
    return this.decimal ? value.toDecimal() : value.toString();
  }

  /** The time that some steps cover, as text. */
  span(from, to) {
    return `from ${this.value(this.times[from])} to ${this.value(this.times[to])}`;
  }

  /** For each row, its runs that meet these steps. */
  runsWithin(from, to) {
    return this.runs.map((runs) => runs.filter((run) => run.from < to && from < run.to));
  }

  /** For each row, its columns in one step, ascending. */
  columnsAt(step) {
    return this.runsWithin(step, step + 1).map((runs) => runs.map((run) => run.column).sort((a, b) => a - b));
  }
}
