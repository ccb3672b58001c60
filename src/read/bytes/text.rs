//! Bytes to text, and text to lines.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Error;

/// Decodes UTF-8, UTF-16 or Windows-1252, without any byte-order mark. UTF-8 is not copied.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    decode_as(bytes, None).map(|(text, _)| text)
}

/// As [`decode`], and names the encoding. A byte-order mark overrides the `declared` one.
pub(crate) fn decode_as<'a>(
    bytes: &'a [u8],
    declared: Option<&'static Encoding>,
) -> Result<(Cow<'a, str>, &'static Encoding), Error> {
    let (marked, mut body) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (None, bytes),
    };
    let known = marked.or(declared).or_else(|| unmarked_utf16(body));
    let mut encoding = known.unwrap_or(UTF_8);
    if encoding == UTF_8 {
        // Some editors add a second mark, and DOS programs end a file with Ctrl-Z.
        body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
        body = body.strip_suffix(b"\x1a").unwrap_or(body);
    }
    let mut text = encoding.decode_without_bom_handling_and_without_replacement(body);
    if text.is_none() && known.is_none() {
        encoding = WINDOWS_1252;
        text = encoding.decode_without_bom_handling_and_without_replacement(body);
    }
    match text {
        Some(text) if !text.contains('\0') => Ok((text, encoding)),
        Some(_) => Err(Error::new(
            "unsupported",
            "neither text in UTF-8, UTF-16 or a code page, nor a known binary format",
        )),
        None => {
            Err(Error::new("malformed", format!("not valid {}; save it again as UTF-8", encoding.name())))
        }
    }
}

/// Whether decoding would leave the bytes where they are.
pub(crate) fn is_utf8(bytes: &[u8], declared: Option<&'static Encoding>) -> bool {
    declared.is_none_or(|encoding| encoding == UTF_8)
        && unmarked_utf16(bytes).is_none()
        && str::from_utf8(bytes).is_ok()
}

/// Each line with its number, from 1, and without its end, which may be LF, CRLF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    (1..).map_while(move |number| {
        let end = rest.bytes().position(is_line_end).unwrap_or(rest.len());
        let (line, after) = (!rest.is_empty()).then(|| rest.split_at(end))?;
        rest = after.strip_prefix("\r\n").or(after.get(1..)).unwrap_or(after);
        Some((number, line))
    })
}

/// A cell without the white space around it, zero-width spaces included.
#[inline]
pub(crate) fn trim_cell(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
}

/// Mostly ASCII text in UTF-16 has a zero in every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |side| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let many = |count, other| count > head.len() / 8 && count > 8 * other;
    many(odd, even).then_some(UTF_16LE).or(many(even, odd).then_some(UTF_16BE))
}

#[inline]
pub(crate) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
