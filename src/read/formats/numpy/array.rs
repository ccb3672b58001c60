//! One array in the npy format, and its elements as decimal text.

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::tokens::float;

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";
/// The header of a plain array has about 120 bytes.
const LONGEST_HEADER: usize = 4096;

pub(super) struct Array<'a> {
    pub shape: Vec<u64>,
    /// Whether the first index runs fastest.
    pub fortran: bool,
    /// Exactly the bytes that the shape calls for.
    pub data: &'a [u8],
    kind: TypeChar,
    size: usize,
    big_endian: bool,
}

impl<'a> Array<'a> {
    pub fn parse(bytes: &'a [u8], limits: &Limits) -> Result<Self, Error> {
        let (start, data) = screen(bytes)?;
        let header =
            NpyHeader::from_reader(start.as_slice()).map_err(|_| malformed("its header is damaged"))?;
        let DType::Plain(element) = header.dtype() else { return Err(records()) };
        let size = element
            .num_bytes()
            .filter(|&size| size > 0)
            .ok_or_else(|| unreadable_type(element.type_char()))?;
        let promised = header.len().saturating_mul(size as u64);
        limits.admit(Limit::Unpacked, promised)?;
        if promised != data.len() as u64 {
            return Err(malformed(&format!(
                "its header promises {promised} bytes, but there are {}",
                data.len()
            )));
        }
        Ok(Self {
            shape: header.shape().into(),
            fortran: header.order() == Order::Fortran,
            data,
            kind: element.type_char(),
            size,
            big_endian: element.endianness() == Endianness::Big,
        })
    }

    pub fn len(&self) -> usize {
        self.data.len() / self.size
    }

    /// Replaces `spelled` by an element and returns true, or returns false for a zero. A binary float becomes
    /// the shortest decimal that identifies it in its own precision.
    pub fn spell(&self, index: usize, spelled: &mut String) -> Result<bool, Error> {
        let bits = self.bits(index)?;
        if bits == 0 {
            return Ok(false);
        }
        spelled.clear();
        match (self.kind, self.size) {
            (TypeChar::Float, 8) => float::append(f64::from_bits(bits), spelled),
            (TypeChar::Float, 4) => float::append(f32::from_bits(bits as u32), spelled),
            (TypeChar::Float, _) => spelled.push_str(&float::half(bits as u16)),
            (TypeChar::Int, _) => spelled.push_str(itoa::Buffer::new().format(self.signed(bits))),
            (TypeChar::Bool, _) => spelled.push('1'),
            _ => spelled.push_str(itoa::Buffer::new().format(bits)),
        }
        Ok(true)
    }

    /// An element of an array of indices.
    pub fn integer(&self, index: usize) -> Result<i64, Error> {
        match self.kind {
            TypeChar::Int => self.bits(index).map(|bits| self.signed(bits)),
            TypeChar::Uint => self.bits(index).map(|bits| bits.try_into().unwrap_or(i64::MAX)),
            _ => Err(malformed("its indices are not integers")),
        }
    }

    fn bits(&self, index: usize) -> Result<u64, Error> {
        let readable = matches!(
            (self.kind, self.size),
            (TypeChar::Bool | TypeChar::Int | TypeChar::Uint, 1..=8) | (TypeChar::Float, 2 | 4 | 8)
        );
        if !readable {
            return Err(unreadable_type(self.kind));
        }
        let bytes =
            self.data.chunks_exact(self.size).nth(index).ok_or_else(|| malformed("an array is too short"))?;
        let append = |bits, &byte| bits << 8 | u64::from(byte);
        Ok(if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) })
    }

    fn signed(&self, bits: u64) -> i64 {
        let unused = 64 - 8 * self.size;
        (bits << unused).cast_signed() >> unused
    }
}

/// Refuses the headers that npyz would trust too far: it allocates their stated length, backtracks over
/// nested brackets, and multiplies the shape unchecked. Returns the start of the file, and the data after it.
fn screen(bytes: &[u8]) -> Result<(Vec<u8>, &[u8]), Error> {
    let (length, rest) = match bytes.strip_prefix(MAGIC) {
        Some([1, _, a, b, rest @ ..]) => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        Some([2 | 3, _, a, b, c, d, rest @ ..]) => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return Err(malformed("it does not begin as one")),
    };
    let header = rest.get(..length as usize).ok_or_else(|| malformed("its header is cut short"))?;
    let (start, data) = bytes.split_at(bytes.len() - rest.len() + header.len());
    let mut start = start.to_vec();
    // Python 2 wrote a shape as (2L, 2L).
    for at in (start.len() - header.len() + 1..start.len()).take(LONGEST_HEADER) {
        if start[at] == b'L' && start[at - 1].is_ascii_digit() {
            start[at] = b' ';
        }
    }
    let header = &start[start.len() - header.len()..];
    if header.contains(&b'[') {
        return Err(records());
    }
    let brackets = header.iter().filter(|byte| b"({".contains(byte)).count();
    let plain = header.iter().all(|byte| byte.is_ascii_alphanumeric() || b"{}()<>|=:,'\"_ \n".contains(byte));
    let radix = header
        .windows(2)
        .any(|pair| pair[0].is_ascii_digit() && (pair[1].is_ascii_alphabetic() || pair[1] == b'_'));
    if header.len() > LONGEST_HEADER || brackets > 2 || !plain || radix {
        return Err(malformed("its header is damaged"));
    }
    let text = String::from_utf8_lossy(header);
    let mut numbers =
        text.split(|c: char| !c.is_ascii_digit()).filter_map(crate::read::tokens::literal::count);
    match numbers.try_fold(1_u64, |product, number| product.checked_mul(number.max(1))) {
        Some(entries) if entries < u64::MAX => Ok((start.clone(), data)),
        _ => Err(Error::new("limit", "its header promises more entries than any file can hold")),
    }
}

pub(super) fn malformed(cause: &str) -> Error {
    Error::new("malformed", format!("not a valid NumPy array: {cause}"))
}

fn records() -> Error {
    Error::new("unsupported", "the array holds records or dates; save a plain array of numbers")
}

fn unreadable_type(kind: TypeChar) -> Error {
    let cause = match kind {
        TypeChar::Complex => "the array is complex; entries must be real",
        TypeChar::Float => {
            "the array holds long doubles, whose layout depends on the machine; save it as float64"
        }
        TypeChar::Object => {
            "the array holds pickled Python objects; save numbers, or write fractions as text with numpy.savetxt and fmt=\"%s\""
        }
        _ => "the array does not hold numbers",
    };
    Error::new("unsupported", cause)
}
