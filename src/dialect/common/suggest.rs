//! Guesses at what an unknown word was meant to be.

use crate::diagnostic::{Problem, codes};
use crate::lex::with_h;
use crate::source::Span;

/// A word this long is no slip of the fingers, and comparing it would be slow.
const LONGEST_COMPARED: usize = 64;
/// Only so many names are compared, so that a hundred errors in a huge program stay quick.
const MOST_COMPARED: usize = 20_000;

/// The candidate that is a slip or two away from `word`, letter case aside. Of equals, the first is taken.
pub fn nearest<T: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let slips = match word.len() {
        3..=6 => 1,
        7..=LONGEST_COMPARED => 2,
        _ => 0,
    };
    let word = word.to_ascii_lowercase();
    let similar = candidates.into_iter().take(MOST_COMPARED).filter_map(|candidate| {
        let text = candidate.as_ref();
        let distance = match text.eq_ignore_ascii_case(&word) {
            true => 0,
            false if slips == 0 || text.len().abs_diff(word.len()) > slips => return None,
            false => strsim::osa_distance(&word, &text.to_ascii_lowercase()),
        };
        (distance <= slips).then_some((distance, candidate))
    });
    similar.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// The error for a name that is never defined. It tries, in this order: a hexadecimal number that lacks its leading
/// zero; the same name in another scope, which the caller finds, and gives with advice; another letter case; and a near
/// spelling among the names that are `visible`, as they would be written at this place.
#[cold]
pub fn undefined_symbol<T: AsRef<str>>(
    name: &str,
    at: Span,
    in_other_scope: Option<(Span, String)>,
    visible: impl IntoIterator<Item = T>,
) -> Problem {
    let problem = codes::UNDEFINED_SYMBOL.at(at, format!("`{name}` is not defined"));
    let digits = name.strip_suffix(['h', 'H']).unwrap_or_default();
    if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return problem.help("a number must start with a digit, or it is read as a name").fix(at, format!("0{name}"));
    }
    if let Some((definition, advice)) = in_other_scope {
        return problem.label(definition, "this one is in another scope").help(advice);
    }
    match nearest(name, visible).as_ref().map(AsRef::as_ref) {
        Some(other) if other == name => problem,
        Some(other) if other.eq_ignore_ascii_case(name) => {
            problem.help(format!("letter case counts here, and the name is `{other}`")).fix(at, other)
        }
        Some(other) => problem.help(format!("did you mean `{other}`?")).fix(at, other),
        None => match as_number(name) {
            Some((help, number)) => problem.help(help).fix(at, number),
            None => problem,
        },
    }
}

/// A number that was mistyped, or written in another assembler's way, and so was read as a name.
fn as_number(name: &str) -> Option<(&'static str, String)> {
    let is_hexadecimal = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    if let Some(digits) = name.strip_prefix('$').filter(|digits| is_hexadecimal(digits)) {
        return Some(("a hexadecimal number is written with an `h` after it", with_h(digits)));
    }
    let digits = name.strip_prefix(['O', 'o'])?.strip_suffix(['h', 'H']).filter(|digits| is_hexadecimal(digits))?;
    Some(("this starts with the letter O, and a number starts with the digit 0", format!("0{digits}h")))
}
