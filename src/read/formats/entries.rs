//! A matrix that a program holds, given entry by entry.

use super::table::{refuse_headings_of_pairs, refuse_totals};
use crate::error::Error;
use crate::read::matrices::builder::Builder;
use crate::read::matrices::input::Input;
use crate::read::matrices::merge::merge;
use crate::read::options::{Labels, Options};
use crate::read::tokens::float;
use crate::read::tokens::place::{Place, Placing};

/// One entry. A binary float means the shortest decimal that identifies it in its own precision.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// A whole number.
    Integer(i128),
    /// A float of 64 bits.
    Float(f64),
    /// A float of 32 bits.
    Float32(f32),
    /// The bits of a float of 16 bits.
    Float16(u16),
    /// Any spelling of a number, such as `2/7` or `12.5%`.
    Text(&'a str),
}

macro_rules! values {
    ($($from:ty => $variant:ident,)*) => {$(
        impl<'a> From<$from> for Value<'a> {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

values! { i32 => Integer, i64 => Integer, u64 => Integer, f64 => Float, f32 => Float32, &'a str => Text, }

/// Collects the nonzero entries of one matrix, in any order. Entries at one position add up.
///
/// ```
/// use semidet::{Entries, Options};
///
/// let options = Options::default();
/// let mut entries = Entries::new(Some("rain"), [2, 2], &options)?;
/// entries.push(0, 0, 0.1)?;
/// entries.push(0, 1, "9/10")?;
/// entries.push(1, 1, 1)?;
/// let input = entries.finish(Some(vec!["dry".into(), "wet".into()]), None)?;
///
/// let claim = r#"{"terms": [{"weight": "1/10", "map": [1, 2]}, {"weight": "9/10", "map": [2, 2]}]}"#;
/// assert!(semidet::verify("claim", claim.as_bytes(), Some(&input), &Default::default())?[0].is_valid());
/// # Ok::<(), semidet::Error>(())
/// ```
pub struct Entries<'a> {
    builder: Builder<'a>,
    options: &'a Options,
    size: [u64; 2],
    placing: Placing,
    spelled: String,
}

impl<'a> Entries<'a> {
    /// Starts a matrix with so many rows and columns. One without a symbol is called `matrix`, and pairs with any
    /// symbol of a decomposition. Fails if it is not square and the options do not ask for a rectangle.
    pub fn new(symbol: Option<&'a str>, size: [usize; 2], options: &'a Options) -> Result<Self, Error> {
        let (name, size) = (symbol.unwrap_or("matrix"), size.map(|count| count as u64));
        let (mut builder, placing) = (Builder::with(name, options), Placing::Index("index [".into()));
        builder.admit_shape(size)?;
        builder.symbol(symbol, placing.clone())?;
        Ok(Self { builder, options, size, placing, spelled: String::new() })
    }

    /// Adds an entry, whose row and column count from 0. Fails outside the matrix, and on NaN or other text.
    pub fn push<'v>(&mut self, row: usize, column: usize, value: impl Into<Value<'v>>) -> Result<(), Error> {
        let (position, place) =
            ((row as u64, column as u64), Place::new(row.saturating_add(1), column.saturating_add(1)));
        if position.0 >= self.size[0] || position.1 >= self.size[1] {
            return Err(
                Error::new("size_mismatch", "it is outside the matrix").at(self.placing.describe(place))
            );
        }
        self.spelled.clear();
        match value.into() {
            Value::Integer(whole) => self.spelled.push_str(itoa::Buffer::new().format(whole)),
            Value::Float(number) => float::append(number, &mut self.spelled),
            Value::Float32(number) => float::append(number, &mut self.spelled),
            Value::Float16(bits) => self.spelled.push_str(&float::half(bits)),
            Value::Text(text) => self.spelled.push_str(text),
        }
        self.builder.push(0, position, &self.spelled, place)
    }

    /// Names the rows and columns. In a square matrix they are matched by name, as a table's labels are.
    ///
    /// Unless the options say where the labels are, it fails on names that suggest totals or a list of pairs.
    pub fn finish(self, rows: Option<Vec<String>>, columns: Option<Vec<String>>) -> Result<Input, Error> {
        let labels = [rows, columns];
        if labels
            .iter()
            .zip(self.size)
            .any(|(names, count)| names.as_ref().is_some_and(|names| names.len() as u64 != count))
        {
            return Err(Error::new(
                "label_mismatch",
                "there must be one name for each row, and one for each column",
            ));
        }
        let is_doubted = self.options.labels.is_none();
        if is_doubted && let [rows, Some(columns)] = &labels {
            refuse_headings_of_pairs(rows.as_deref().unwrap_or_default(), columns)?;
        }
        let mut input =
            self.builder.finish_labelled(self.size, labels, self.options.labels == Some(Labels::Ordered))?;
        if is_doubted {
            refuse_totals(&input)?;
        }
        input.readings[0].format = "entries";
        input.apply(self.options);
        Ok(input)
    }
}

impl Input {
    /// Gives the only symbol a name, by which a decomposition must then call it. Fails if there are several.
    ///
    /// ```
    /// use semidet::{Demands, Input, Options, verify};
    ///
    /// let input = Input::from_bytes("a.csv", b"0,1\n1,0\n", &Options::default())?.named("swap")?;
    /// let claim = r#"{"letters": {"z": [2, 1]}, "source": {"a": {"z": 1}}}"#;
    /// let verdicts = verify("claim", claim.as_bytes(), Some(&input), &Demands::default())?;
    /// assert_eq!(verdicts[0].errors[0].code, "symbols_differ");
    /// # Ok::<(), semidet::Error>(())
    /// ```
    pub fn named(mut self, symbol: &str) -> Result<Self, Error> {
        let [table] = &mut self.tables[..] else {
            let cause = format!("it holds {} matrices, but a symbol has one", self.tables.len());
            return Err(Error::new("ambiguous", cause).in_file(&self.readings[0].file));
        };
        (table.name, table.named) = (symbol.into(), true);
        Ok(self)
    }

    /// Several inputs as one semiautomaton. Fails if their sizes differ, or two symbols have one name.
    pub fn join(parts: impl IntoIterator<Item = Self>, options: &Options) -> Result<Self, Error> {
        let alike = |part: Self| match (part.rectangular, part.normalize)
            == (options.rectangular, options.normalize)
        {
            true => Ok(part),
            false => Err(Error::new("bad_option", "all parts must have been read with these options")),
        };
        merge(parts.into_iter().map(alike), &options.limits)
    }
}
