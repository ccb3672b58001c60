//! A binary float as the shortest decimal that identifies it in its own precision, which is what NumPy prints.

/// Of two equally short and near decimals, Ryū takes the even one, as NumPy does and Rust's own formatting does not.
pub(crate) fn append(float: impl ryu::Float, spelled: &mut String) {
    let mut buffer = ryu::Buffer::new();
    let decimal = buffer.format(float);
    spelled.push_str(decimal.strip_suffix(".0").unwrap_or(decimal));
}

/// The shortest decimal that lies nearer to a 16-bit float than to its neighbours.
pub(crate) fn half(bits: u16) -> String {
    let value = |bits: u16| {
        let (exponent, fraction) = (i32::from(bits >> 10), f64::from(bits & 0x3ff));
        (if exponent == 0 { fraction } else { 1024.0 + fraction }) * 2_f64.powi(exponent.max(1) - 25)
    };
    let (sign, size) = (if bits >> 15 == 1 { "-" } else { "" }, bits & 0x7fff);
    match size {
        0 => return "0".into(),
        0x7c00 => return "inf".into(),
        0x7c01.. => return "NaN".into(),
        _ => {}
    }
    let exact = value(size);
    let (low, high) = (exact.midpoint(value(size - 1)), exact.midpoint(value(size + 1)));
    let identifies = |decimal: f64| {
        (low < decimal && decimal < high) || (size % 2 == 0 && (decimal == low || decimal == high))
    };
    // At a power of two the neighbour above is farther, so a decimal off the centre may be shorter.
    let mut decimals =
        (0..5).flat_map(|places| [exact, low.midpoint(high)].map(|centre| format!("{centre:.places$e}")));
    format!(
        "{sign}{}",
        decimals.find(|decimal| decimal.parse().is_ok_and(identifies)).unwrap_or_else(|| exact.to_string())
    )
}
