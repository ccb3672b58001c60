//! ASCII digits to machine integers.

/// Every whole number of this many digits fits an `i64`.
pub(super) const SMALL_DIGITS: usize = 18;

/// The byte 1 in each of a word's eight places.
const EACH: u64 = 0x0101_0101_0101_0101;

/// How many digits a text begins with, and their value if there are at most [`SMALL_DIGITS`].
///
/// Up to seven digits are read as one word. A loop would mispredict a branch at the end of most numbers.
#[inline(always)]
pub(super) fn leading_digits(text: &[u8]) -> (usize, Option<i64>) {
    if let Some(&bytes) = text.first_chunk() {
        // Digits become 0 to 9. Any other byte has its top bit set, at the latest when 0x76 is added. A carry
        // only comes from such a byte, and only reaches those after it.
        let word = u64::from_le_bytes(bytes) ^ (EACH * 0x30);
        let length = ((word | word.wrapping_add(EACH * 0x76)) & (EACH * 0x80)).trailing_zeros() / 8;
        if (1..8).contains(&length) {
            return (length as usize, Some(eight_digits(word << (64 - 8 * length))));
        }
    }
    let length = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (length, (length <= SMALL_DIGITS).then(|| append_digits(0, &text[..length])))
}

/// The value of eight bytes from 0 to 9, the lowest of which is the first digit. Neighbours are joined three times.
#[inline(always)]
fn eight_digits(word: u64) -> i64 {
    let twos = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32).cast_signed()
}

/// Callers keep to [`SMALL_DIGITS`] in all, so nothing wraps around.
#[inline]
pub(super) fn append_digits(value: i64, digits: &[u8]) -> i64 {
    digits.iter().fold(value, |value, digit| value.wrapping_mul(10).wrapping_add((digit & 0xf).into()))
}

/// The value of some digits, or `u64::MAX`, which nothing that is counted reaches.
#[inline]
pub(super) fn saturating_count(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |count, digit| count.saturating_mul(10).saturating_add((digit - b'0').into()))
}
