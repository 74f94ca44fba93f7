//! The stored lines of a `%macro` or a `%rep`, and the putting in of parameters.
//!
//! A line is cut into pieces once, when it is stored: text that stays, and the `%` forms that each call fills in.

use std::io::Write;

use logos::Logos;

use super::macros::Call;
use super::word::name_length;
use super::{Frame, Lines, Reader};
use crate::diagnostic::{Result, codes, expansion_overflow};
use crate::dialect::nasm::SPELLING;
use crate::lex::Kind;
use crate::limits;
use crate::source::{Overflow, Sources, Span};
use crate::x86::Mnemonic;

#[derive(Default)]
pub struct Body {
    pub lines: Vec<BodyLine>,
}

pub struct BodyLine {
    pub written: Span,
    /// Each with its own text, from left to right.
    holes: Vec<(Span, Hole)>,
}

#[derive(Clone, Copy)]
enum Hole {
    /// `%1`, and `%{2:4}`. A negative number counts from the end.
    Parameters(i32, i32),
    /// `%0`
    Count,
    /// `%00`
    Label,
    /// `%-1`, the opposite of the condition that the parameter names.
    Opposite(i32),
    /// `%%name`
    Local(Span),
    /// `%?`
    OwnName,
}

impl BodyLine {
    pub fn new(sources: &Sources, written: Span) -> BodyLine {
        let (text, mut holes) = (sources.text(written), Vec::new());
        let mut lexer = Kind::lexer_with_extras(text, SPELLING);
        while let Some(kind) = lexer.next().filter(|&kind| kind != Ok(Kind::Comment)) {
            let start = written.start + lexer.span().start as u32;
            if kind == Ok(Kind::Percent)
                && let Some((hole, length)) = hole_after_percent(lexer.remainder(), start + 1)
            {
                lexer.bump(length);
                holes.push((Span::new(start, start + 1 + length as u32), hole));
            }
        }
        BodyLine { written, holes }
    }
}

/// `text` starts at the offset `at`. Gives the hole and its length.
fn hole_after_percent(text: &[u8], at: u32) -> Option<(Hole, usize)> {
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let number = |text: &[u8]| str::from_utf8(text).ok()?.parse::<i32>().ok();
    match text {
        [b'{', rest @ ..] => {
            let length = name_length(rest.strip_prefix(b"%").unwrap_or(rest)) + 32;
            let inside = &rest[..rest.iter().take(length).position(|&byte| byte == b'}')?];
            let hole = match inside.iter().position(|&byte| byte == b':') {
                Some(colon) => Hole::Parameters(number(&inside[..colon])?, number(&inside[colon + 1..])?),
                None if inside.starts_with(b"{") => return None,
                None => hole_after_percent(inside, at + 1)?.0,
            };
            Some((hole, inside.len() + 2))
        }
        [b'%', name @ ..] => {
            let length = Some(name_length(name)).filter(|&length| length != 0)?;
            Some((Hole::Local(Span::new(at + 1, at + 1 + length as u32)), 1 + length))
        }
        [sign @ (b'-' | b'+'), rest @ ..] => {
            let index = number(&rest[..digits(rest)])?;
            Some((if *sign == b'-' { Hole::Opposite(index) } else { Hole::Parameters(index, index) }, 1 + digits(rest)))
        }
        _ => match &text[..digits(text)] {
            b"0" => Some((Hole::Count, 1)),
            b"00" => Some((Hole::Label, 2)),
            b"" if text.starts_with(b"?") => Some((Hole::OwnName, if text.starts_with(b"??") { 2 } else { 1 })),
            index => number(index).map(|number| (Hole::Parameters(number, number), index.len())),
        },
    }
}

impl Reader<'_> {
    /// The line that has just been taken from the innermost frame, as it is to be read this time.
    pub(super) fn fill_in(&mut self, written: Span) -> Result<Span> {
        let preprocessor = &mut self.preprocessor;
        let Some(Frame { lines: Lines::Body { body, next, called_at, .. }, .. }) = preprocessor.frames.last() else {
            return Ok(written);
        };
        let (text, mut copied) = (&mut preprocessor.text, written.start);
        text.clear();
        if let Some(call) = preprocessor.calls.last() {
            for &(span, hole) in &body.lines[next - 1].holes {
                text.extend_from_slice(self.sources.text(Span::new(copied, span.start)));
                fill_hole(hole, span, call, self.sources, text)?;
                copied = span.end;
                if text.len() > limits::EXPANDED_LINE_LENGTH.max(2 * written.len()) {
                    return Err(expansion_overflow(*called_at, Overflow::LineLength));
                }
            }
        }
        text.extend_from_slice(self.sources.text(Span::new(copied, written.end)));
        self.sources
            .add_line(text, written, Some(*called_at))
            .map_err(|overflow| expansion_overflow(*called_at, overflow))
    }
}

fn fill_hole(hole: Hole, span: Span, call: &Call, sources: &Sources, text: &mut Vec<u8>) -> Result<()> {
    match hole {
        Hole::Parameters(first @ 0.., last) if first == last => {
            text.extend_from_slice(sources.text(call.argument(first)))
        }
        Hole::Parameters(first, last) => {
            let count = call.arguments.len() as i32;
            let [first, last] = [first, last].map(|index| if index < 0 { index + count + 1 } else { index });
            if !(1..=count).contains(&first) || !(1..=count).contains(&last) {
                let problem = codes::MACRO_ARGUMENT.at(call.at, format!("this call has only {count} parameters"));
                return Err(problem.label(span, "the macro asks for these"));
            }
            for step in 0..=(last - first).abs() {
                text.extend((step != 0).then_some(b','));
                text.extend_from_slice(sources.text(call.argument(first + step * (last - first).signum())));
            }
        }
        Hole::Count => _ = write!(text, "{}", call.arguments.len()),
        Hole::Label => text.extend_from_slice(sources.text(call.label.unwrap_or_default())),
        Hole::Opposite(index) => {
            let condition = sources.quote(call.argument(index)).to_ascii_lowercase();
            let jump = Mnemonic::from_name(format!("j{condition}").as_bytes()).and_then(Mnemonic::inverse);
            let opposite = jump.ok_or_else(|| {
                let message = format!("`{condition}` is not a condition that has an opposite, such as `z` or `be`");
                codes::MACRO_ARGUMENT.at(call.at, message).label(span, "the macro asks for its opposite here")
            })?;
            text.extend_from_slice(&opposite.name().as_bytes()[1..]);
        }
        Hole::Local(name) => {
            text.extend_from_slice(&call.local_prefix);
            text.extend_from_slice(sources.text(name));
        }
        Hole::OwnName => text.extend_from_slice(sources.text(call.name)),
    }
    Ok(())
}

impl Body {
    /// Whether the macro defines the label before its call itself.
    pub fn takes_label(&self) -> bool {
        self.lines.iter().flat_map(|line| &line.holes).any(|(_, hole)| matches!(hole, Hole::Label))
    }
}
