//! The stored lines of a `%macro` or a `%rep`, and the putting in of parameters.
//!
//! A line is cut into pieces once, when it is stored: text that stays, and the `%` forms that each call fills in.

use logos::Logos;

use super::macros::Call;
use super::word::name_length;
use super::{Frame, Lines, Reader};
use crate::diagnostic::{Result, codes, expansion_overflow};
use crate::dialect::nasm::SPELLING;
use crate::lex::Kind;
use crate::source::{NewLine, Sources, Span};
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
    /// `%1`
    Parameter(i32),
    /// `%{2:4}`. A negative number counts from the end.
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
                Some(colon) => match (number(&inside[..colon])?, number(&inside[colon + 1..])?) {
                    (first @ 0.., last) if first == last => Hole::Parameter(first),
                    (first, last) => Hole::Parameters(first, last),
                },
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
            Some((if *sign == b'-' { Hole::Opposite(index) } else { Hole::Parameter(index) }, 1 + digits(rest)))
        }
        _ => match &text[..digits(text)] {
            b"0" => Some((Hole::Count, 1)),
            b"00" => Some((Hole::Label, 2)),
            b"" if text.starts_with(b"?") => Some((Hole::OwnName, if text.starts_with(b"??") { 2 } else { 1 })),
            index => number(index).map(|number| (Hole::Parameter(number), index.len())),
        },
    }
}

impl Reader<'_> {
    /// The line that has just been taken from the innermost frame, as it is to be read this time.
    #[inline]
    pub(super) fn fill_in(&mut self, written: Span) -> Result<Span> {
        let Some(Frame { lines: Lines::Body { body, next, called_at, .. }, .. }) = self.preprocessor.frames.last()
        else {
            return Ok(written);
        };
        let (mut line, mut copied) = (self.sources.start_line(written, Some(*called_at)), written.start);
        if let Some(call) = self.preprocessor.calls.last() {
            for &(span, hole) in &body.lines[next - 1].holes {
                line.copy(Span::new(copied, span.start));
                match hole {
                    Hole::Parameter(number) => line.copy(call.argument(number)),
                    Hole::Local(name) => {
                        line.push(&call.local_prefix);
                        line.copy(name);
                    }
                    Hole::Label => line.copy(call.label.unwrap_or_default()),
                    Hole::OwnName => line.copy(call.name),
                    Hole::Count => line.push(call.arguments.len().to_string().as_bytes()),
                    Hole::Parameters(first, last) => add_parameters([first, last], span, call, &mut line)?,
                    Hole::Opposite(number) => line.push(opposite(number, span, call, line.sources)?.as_bytes()),
                }
                copied = span.end;
            }
        }
        line.copy(Span::new(copied, written.end));
        line.finish().map_err(|overflow| expansion_overflow(*called_at, overflow))
    }
}

#[cold]
fn add_parameters(ends: [i32; 2], hole: Span, call: &Call, line: &mut NewLine) -> Result<()> {
    let count = call.arguments.len() as i32;
    let [first, last] = ends.map(|index| if index < 0 { index + count + 1 } else { index });
    if !(1..=count).contains(&first) || !(1..=count).contains(&last) {
        let problem = codes::MACRO_ARGUMENT.at(call.at, format!("this call has only {count} parameters"));
        return Err(problem.label(hole, "the macro asks for these"));
    }
    line.copy(call.argument(first));
    for step in 1..=(last - first).abs() {
        if line.is_too_long() {
            break;
        }
        line.push(b",");
        line.copy(call.argument(first + step * (last - first).signum()));
    }
    Ok(())
}

#[cold]
fn opposite(number: i32, hole: Span, call: &Call, sources: &Sources) -> Result<&'static str> {
    let condition = sources.quote(call.argument(number)).to_ascii_lowercase();
    let jump = Mnemonic::from_name(format!("j{condition}").as_bytes()).and_then(Mnemonic::inverse);
    jump.map(|jump| &jump.name()[1..]).ok_or_else(|| {
        let message = format!("`{condition}` is not a condition that has an opposite, such as `z` or `be`");
        codes::MACRO_ARGUMENT.at(call.at, message).label(hole, "the macro asks for its opposite here")
    })
}

impl Body {
    /// Whether the macro defines the label before its call itself.
    pub fn takes_label(&self) -> bool {
        self.lines.iter().flat_map(|line| &line.holes).any(|(_, hole)| matches!(hole, Hole::Label))
    }
}
