//! Names and counts, as messages spell them.

/// A file's content for a message: in quotes, with control characters escaped, and cut if it is long.
pub(crate) fn quote(content: &str) -> String {
    const LONGEST: usize = 40;
    let mut quoted = String::from("\"");
    for character in content.chars().take(LONGEST) {
        match character {
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + if content.chars().nth(LONGEST).is_some() { "…\"" } else { "\"" }
}

/// The first few of some names, for a message.
pub(crate) fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown = names.by_ref().take(12).map(quote).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
