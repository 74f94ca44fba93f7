//! From digits to a number. Which base a prefix or a suffix stands for is each dialect's own affair.

use crate::diagnostic::{Problem, codes};
use crate::source::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadNumber {
    Digit { digit: u8, radix: u32 },
    TooLarge,
}

/// The value of digits in a base from 2 to 16. Underscores among them are passed over.
#[inline]
pub fn digits_value(digits: &[u8], radix: u32) -> Result<u128, BadNumber> {
    digits.iter().filter(|&&digit| digit != b'_').try_fold(0, |value: u128, &digit| {
        let low = char::from(digit).to_digit(radix).ok_or(BadNumber::Digit { digit, radix })?;
        if value >> 120 != 0 {
            return Err(BadNumber::TooLarge);
        }
        Ok(value * u128::from(radix) + u128::from(low))
    })
}

impl BadNumber {
    pub fn at(self, sources: &Sources, span: Span) -> Problem {
        let text = sources.quote(span);
        let BadNumber::Digit { digit, radix } = self else {
            return codes::BAD_NUMBER.at(span, format!("`{text}` is too large"));
        };
        let base = match radix {
            2 => "a binary".to_owned(),
            8 => "an octal".to_owned(),
            10 => "a decimal".to_owned(),
            16 => "a hexadecimal".to_owned(),
            _ => format!("a base-{radix}"),
        };
        let problem = codes::BAD_NUMBER.at(span, format!("`{}` is not {base} digit, in `{text}`", char::from(digit)));
        if text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return problem.help("a hexadecimal number ends in `h`").fix(span, format!("{text}h"));
        }
        match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) if radix != 16 && !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_hexdigit()) => {
                let help = "`0x` is how NASM and C write hexadecimal; here it ends in `h`";
                problem.help(help).fix(span, with_h(digits))
            }
            _ => problem,
        }
    }
}

/// Hexadecimal digits as a number that ends in `h`.
pub fn with_h(digits: &str) -> String {
    format!("{}{digits}h", if digits.starts_with(|first: char| first.is_ascii_digit()) { "" } else { "0" })
}
