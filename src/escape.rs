//! Keeps names as text: nothing that a file spells may steer a terminal.

/// Control characters, and those that reorder or break a line without being seen.
fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn replace(text: &str, escape: impl Fn(char) -> Option<String>) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match is_hidden(character).then(|| escape(character)).flatten() {
            Some(escaped) => shown.push_str(&escaped),
            None => shown.push(character),
        }
    }
    shown
}

/// One line, with hidden characters spelled like `\u{1b}`.
pub(crate) fn text(text: &str) -> String {
    replace(text, |hidden| Some(hidden.escape_unicode().to_string()))
}

/// The same JSON, with the hidden characters that JSON allows in strings escaped too.
pub(crate) fn json(json: &str) -> String {
    replace(json, |hidden| (hidden > '~').then(|| format!("\\u{:04x}", u32::from(hidden))))
}

/// A name as one JSON string.
#[cfg(feature = "producer")]
pub(crate) fn json_string(text: &str) -> String {
    json(&serde_json::Value::from(text).to_string())
}
