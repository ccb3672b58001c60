//! Sentences that name settings. Each caller spells the settings in its own way: as flags, or as keywords.

use std::fmt;

/// A setting that would help, such as the tolerance, perhaps with a value for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// A stable name, such as `tolerance`, `normalize`, `rule` or `max_work`.
    pub name: &'static str,
    /// The value to give it, if the advice names one.
    pub value: Option<String>,
}

/// A setting that is switched on, or whose value the user must choose.
pub(crate) fn setting(name: &'static str) -> Setting {
    Setting { name, value: None }
}

impl Setting {
    pub(crate) fn to(self, value: impl ToString) -> Self {
        Self { value: Some(value.to_string()), ..self }
    }
}

/// The flag of the command line.
impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "--{}", self.name.replace('_', "-"))?;
        self.value.iter().try_for_each(|value| write!(formatter, " {value}"))
    }
}

/// A remark for people, in which the settings are values and not text. It displays them as flags.
///
/// ```
/// use semidet::{Input, Options};
///
/// let error = Input::from_bytes("a.csv", b"1,234;1\n1;1\n", &Options::default()).unwrap_err();
/// let advice = error.advice();
/// assert_eq!(advice.settings().next().unwrap().name, "decimal");
/// let keyword = |setting: &semidet::Setting| format!("{}={:?}", setting.name, setting.value.as_ref().unwrap());
/// assert!(advice.worded(keyword).ends_with(r#"pass decimal="point" or decimal="comma""#));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Advice {
    pieces: Vec<Piece>,
    warning: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(String),
    Setting(Setting),
}

impl Advice {
    /// The settings that it names, in order.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Setting(setting) => Some(setting),
            Piece::Text(_) => None,
        })
    }

    /// The sentence, with each setting spelled by the caller.
    pub fn worded(&self, spell: impl Fn(&Setting) -> String) -> String {
        let word = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Setting(setting) => spell(setting),
        };
        self.pieces.iter().map(word).collect()
    }

    /// Whether the result is probably not what the user meant, so that the remark must not be overlooked.
    pub fn is_warning(&self) -> bool {
        self.warning
    }

    #[cfg(feature = "producer")]
    pub(crate) fn warning(self) -> Self {
        Self { warning: true, ..self }
    }

    /// Puts one part in the place of each `{}`.
    pub(crate) fn fill(template: &'static str, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = parts.into_iter();
        let add = |whole: Self, text| whole.and(text).and(parts.next().unwrap_or_default());
        template.split("{}").fold(Self::default(), add)
    }

    pub(crate) fn and(mut self, more: impl Into<Self>) -> Self {
        self.pieces.extend(more.into().pieces);
        self
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Setting::to_string))
    }
}

impl From<String> for Advice {
    fn from(text: String) -> Self {
        Self { pieces: if text.is_empty() { Vec::new() } else { vec![Piece::Text(text)] }, warning: false }
    }
}

impl From<&str> for Advice {
    fn from(text: &str) -> Self {
        text.to_string().into()
    }
}

impl From<Setting> for Advice {
    fn from(setting: Setting) -> Self {
        Self { pieces: vec![Piece::Setting(setting)], warning: false }
    }
}

/// As `format!` with bare `{}`, where an argument is text, a [`Setting`] or other [`Advice`].
macro_rules! advice {
    ($template:literal $(, $part:expr)* $(,)?) => {
        $crate::advice::Advice::fill($template, [$($crate::advice::Advice::from($part)),*])
    };
}
pub(crate) use advice;
