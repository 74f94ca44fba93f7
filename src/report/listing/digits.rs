//! Numbers as a listing writes them, straight into its buffer.

pub const DIGITS: &[u8; 16] = b"0123456789ABCDEF";

/// The last `digits` hexadecimal digits of a number.
#[inline]
pub fn hex(number: u128, digits: usize, out: &mut Vec<u8>) {
    let bytes = number.to_le_bytes();
    out.extend((0..digits).rev().map(|place| DIGITS[usize::from(bytes[place / 2 % 16] >> (4 * (place % 2)) & 15)]));
}

/// A value that stands by itself: four digits or eight, and a sign if it is negative.
pub fn value(number: i64, out: &mut Vec<u8>) {
    out.extend((number < 0).then_some(b'-'));
    let size = number.unsigned_abs();
    let digits = [4, 8].into_iter().find(|digits| size >> (4 * digits) == 0).unwrap_or(16);
    hex(size.into(), digits, out);
}

#[inline]
pub fn decimal(mut number: usize, out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + 1 + number.checked_ilog10().unwrap_or(0) as usize, 0);
    for digit in out[start..].iter_mut().rev() {
        (*digit, number) = (b'0' + (number % 10) as u8, number / 10);
    }
}
