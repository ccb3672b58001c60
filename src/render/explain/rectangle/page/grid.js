// The matrix with its names, with the current term's pairs framed, and the same pairs as a list.

class Grid {
  constructor(data) {
    this.data = data;
    this.placeOf = new Map(data.columns.map((column, place) => [column, place]));
    byId("grid").classList.toggle("large", Math.max(data.rows.length, data.columns.length) > 8);
    byId("grid-note").textContent = `${data.nouns.entries}; this ${data.nouns.term}’s pairs are framed`;
    byId("pairs-note").textContent =
      `of this ${data.nouns.term}${data.has_all_pairs ? "" : ", among the columns shown"}`;
    tipOn(byId("grid"), ({ target }) => (target.matches("td") ? this.describe(target) : undefined));
  }

  load(terms) {
    const { rows, columns, column_names: names } = this.data;
    const entries = [];
    for (const place in terms.symbol.matrix) entries[place] = Fraction.parse(terms.symbol.matrix[place]);
    const peak = largest(entries);
    const cell = (units) => {
      if (!units) return html("td");
      const style = `background: color-mix(in srgb, var(--hot) ${100 * units.shareOf(peak)}%, var(--cold))`;
      return html("td", { style }, terms.value(units));
    };
    this.terms = terms;
    this.selected = [];
    this.cells = rows.map((_, row) => columns.map((_, place) => cell(entries[row * columns.length + place])));
    const heads = columns.map((column) => Grid.head("col", names[column]));
    const lines = rows.map((name, row) => html("tr", {}, Grid.head("row", name), ...this.cells[row]));
    byId("grid").replaceChildren(
      html("thead", {}, html("tr", {}, html("th"), ...heads)),
      html("tbody", {}, ...lines),
    );
  }

  static head(scope, name) {
    return html("th", { scope, title: name }, name);
  }

  draw({ position }) {
    const { rows, column_names: names } = this.data;
    const chosen = this.terms.columnsAt(position);
    for (const cell of this.selected) cell.classList.remove("selected");
    this.selected = chosen.flatMap((columns, row) =>
      columns.flatMap((column) => this.cells[row][this.placeOf.get(column)] ?? []),
    );
    for (const cell of this.selected) cell.classList.add("selected");
    const listed = (columns) =>
      columns.length > 0
        ? html("td", {}, columns.map((column) => names[column]).join(", "))
        : html("td", { class: "nothing" }, "–");
    const lines = chosen.map((columns, row) => html("tr", {}, Grid.head("row", rows[row]), listed(columns)));
    byId("pairs").replaceChildren(html("tbody", {}, ...(this.terms.coefficients.length > 0 ? lines : [])));
  }

  describe(cell) {
    const { rows, columns, column_names: names } = this.data;
    const [row, place] = [cell.parentNode.sectionRowIndex, cell.cellIndex - 1];
    const text = `${rows[row]} → ${names[columns[place]]}: ${cell.textContent || 0}`;
    const { original } = this.terms.symbol;
    if (!original) return text;
    return `${text} (the input had ${original[row * columns.length + place] ?? 0} before the repair)`;
  }
}
