//! How A86 spells numbers.
//!
//! A leading zero means hexadecimal, and so does any letter before the last place. B and D are digits wherever they can
//! be, which is why `0101xB` exists, and why `00000100B` is not 4.

use super::reader::Reader;
use crate::diagnostic::{Problem, Result, codes};
use crate::lex::{BadNumber, digits_value};
use crate::source::Span;

/// Ten bytes, the most that DT stores.
const WIDEST: u32 = 80;

impl Reader<'_> {
    pub fn number(&mut self, span: Span, is_in_data: bool) -> Result<i128> {
        let text = self.sources.text(span);
        let value = read(text, self.radix, is_in_data).map_err(|fault| self.bad_number(fault, span))?;
        if value >> WIDEST != 0 {
            return Err(BadNumber::TooLarge.at(self.sources, span));
        }
        // `01B` and `011B` are how the Escape key is written.
        if let Some(binary) = binary_digits(text).filter(|digits| digits.len() >= 4)
            && let Ok(meant) = digits_value(binary, 2)
            && meant != value
        {
            let written = self.sources.quote(span);
            let (digits, suffix) = written.split_at(binary.len());
            let message =
                format!("`{written}` is read as the hexadecimal {value:X}, and not as the binary for {meant}");
            let problem = codes::BINARY_READ_AS_HEX.at(span, message);
            let warning = match self.radix {
                None => problem
                    .help("after a leading zero, B is a hexadecimal digit; `xB` always means binary")
                    .fix(span, format!("{digits}x{suffix}")),
                Some(_) => problem.help("under this RADIX, B is a digit").fix(span, format!("0{meant:X}h")),
            };
            self.warn(warning);
        }
        // `0B000` and `0B0000` are addresses of a screen.
        if let [b'0', b'b' | b'B', digits @ ..] = self.sources.text(span)
            && digits.len() > 4
            && digits.iter().all(|digit| b"01".contains(digit))
        {
            let written = self.sources.quote(span);
            let problem =
                codes::BINARY_READ_AS_HEX.at(span, format!("`{written}` is read as the hexadecimal {value:X}"));
            let warning = problem.help("`0b` is how NASM and C write binary").fix(span, format!("{}xB", &written[2..]));
            self.warn(warning);
        }
        Ok(value as i128)
    }

    fn bad_number(&self, fault: BadNumber, span: Span) -> Problem {
        let text = self.sources.quote(span);
        match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) if !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => {
                let problem = codes::BAD_NUMBER.at(span, format!("`{text}` is how NASM and C write hexadecimal"));
                problem.help("in A86 the leading zero alone says so").fix(span, format!("0{digits}"))
            }
            _ => self.typed(span).slip_in_operands().unwrap_or_else(|| fault.at(self.sources, span)),
        }
    }
}

fn binary_digits(text: &[u8]) -> Option<&[u8]> {
    let (suffix, digits) = text.split_last()?;
    (suffix.eq_ignore_ascii_case(&b'b') && digits.iter().all(|digit| b"01_".contains(digit))).then_some(digits)
}

fn read(text: &[u8], radix: Option<u32>, is_in_data: bool) -> std::result::Result<u128, BadNumber> {
    let Some((&last, before)) = text.split_last() else { return Ok(0) };
    let (last, digits, is_forced) = match before {
        [digits @ .., b'x' | b'X'] if b"bdhoq".contains(&last.to_ascii_lowercase()) => (last, digits, true),
        _ => (last, before, false),
    };
    let base = match radix {
        _ if digits.iter().any(|&digit| digit.is_ascii_hexdigit() && !digit.is_ascii_digit()) => 16,
        Some(radix) => radix,
        None if text[0] == b'0' => 16,
        None => 10,
    };
    let is_suffix = is_forced || !char::from(last).is_digit(base);
    match last.to_ascii_lowercase() {
        // R gives the bits of a real.
        b'h' | b'r' => digits_value(digits, 16),
        b'o' | b'q' => digits_value(digits, 8),
        b'k' => digits_value(digits, 10)?.checked_mul(1024).ok_or(BadNumber::TooLarge),
        b'd' if is_suffix => digits_value(digits, 10),
        b'b' if is_suffix => digits_value(digits, 2),
        // Outside data, what is too large for a word as hexadecimal gets a second chance as binary.
        _ => match (digits_value(text, base), binary_digits(text)) {
            (Ok(0x1_0000..) | Err(_), Some(digits)) if !is_in_data => digits_value(digits, 2),
            (value, _) => value,
        },
    }
}
