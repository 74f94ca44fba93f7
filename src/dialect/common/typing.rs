//! Slips of the hand that show in a line's text alone: a space too many or too few, a stray quote, a lost `;`.
//!
//! They are looked for only once a line has failed, since the error that follows from one points at the wrong cause.

use logos::Logos;

use super::nearest;
use crate::diagnostic::{Problem, codes};
use crate::lex::{Kind, Spelling, take_line, with_h};
use crate::source::{Sources, Span};
use crate::x86::{Mnemonic, Register};

/// A longer line was not typed by hand.
const LONGEST_LINE: usize = 400;

/// What a word is to the front end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Unknown,
    Defined,
    Reserved,
}

struct Piece {
    kind: Kind,
    span: Span,
    lower: String,
    standing: Standing,
}

/// A statement, without the labels before it.
pub struct Typed<'a> {
    sources: &'a Sources,
    pieces: Vec<Piece>,
}

impl Piece {
    fn is_unknown(&self) -> bool {
        self.standing == Standing::Unknown
    }

    fn is_data(&self) -> bool {
        matches!(&*self.lower, "db" | "dw" | "dd" | "dq" | "dt")
    }

    fn takes_operands(&self) -> bool {
        self.is_data() || Mnemonic::from_any_name(self.lower.as_bytes()).is_some()
    }

    fn is_register(&self) -> bool {
        Register::from_name(self.lower.as_bytes()).is_some()
    }

    fn ends_value(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::String | Kind::Close | Kind::CloseBracket)
            || self.standing != Standing::Reserved
            || self.is_register()
    }

    fn gap_to(&self, next: &Piece) -> Span {
        Span::new(self.span.end, next.span.start)
    }
}

impl<'a> Typed<'a> {
    /// The line that `at` is in.
    #[cold]
    pub fn around(sources: &'a Sources, at: Span, spelling: Spelling, standing: impl Fn(&[u8]) -> Standing) -> Self {
        let region = sources.region(at).0;
        let before = sources.text(Span::new(region.start, at.start));
        let start = region.start + memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end as u32 + 1);
        let text = sources.text(take_line(sources, &mut Span::new(start, region.end)));
        let lexer = Kind::lexer_with_extras(if text.len() > LONGEST_LINE { &[] } else { text }, spelling);
        let pieces = lexer.spanned().take_while(|(kind, _)| *kind != Ok(Kind::Comment)).map(|(kind, range)| {
            let (kind, span) =
                (kind.unwrap_or(Kind::Stray), Span::new(start + range.start as u32, start + range.end as u32));
            let standing = if kind == Kind::Word { standing(&text[range]) } else { Standing::Reserved };
            Piece { kind, span, lower: sources.quote(span).to_ascii_lowercase(), standing }
        });
        let mut pieces: Vec<Piece> = pieces.collect();
        while let [Piece { kind: Kind::Word | Kind::DotWord, .. }, Piece { kind: Kind::Colon, .. }, ..] = pieces[..] {
            pieces.drain(..2);
        }
        Typed { sources, pieces }
    }

    /// For a statement that starts with no instruction or directive. `directives` are those that a space may follow.
    pub fn slip_in_opening(&self, directives: &[&str]) -> Option<Problem> {
        let ends_name = |piece: &Piece| piece.kind == Kind::Colon || piece.is_data() || piece.lower == "equ";
        let (first, rest) = self.pieces.split_first()?;
        let word = self.sources.quote(first.span);
        if first.kind != Kind::Word {
            return self.foreign_comment(0);
        }
        let needs_data = |at: Span, fix: String| {
            let problem =
                codes::SYNTAX.at(first.span, format!("`{word}` needs `db` or `dw` after it, to be a variable"));
            Some(problem.fix(at, fix))
        };
        match rest {
            _ if first.standing == Standing::Reserved || rest.first().is_some_and(ends_name) => None,
            // `global count:word` is another assembler's directive.
            [_, colon, next, ..] if colon.kind == Kind::Colon && !next.takes_operands() => None,
            [joint, other, end, ..] if joint.kind == Kind::Minus && other.kind == Kind::Word && ends_name(end) => {
                Some(codes::SYNTAX.at(joint.span, "a name cannot have a `-` in it").fix(joint.span, "_"))
            }
            [other, end, ..] if other.kind == Kind::Word && ends_name(end) && !other.is_register() => {
                let problem = codes::SYNTAX.at(first.span.to(other.span), "a name cannot have a space in it");
                Some(problem.fix(first.gap_to(other), "_"))
            }
            [_, ..] if nearest(&word, Mnemonic::all_names()).is_some() && rest[0].kind != Kind::Comma => None,
            [size, value, ..] if matches!(value.kind, Kind::Number | Kind::String) && size.kind == Kind::Word => {
                let unit = matches!(&*size.lower, "byte" | "word" | "dword").then(|| &size.lower[..1])?;
                needs_data(size.span, format!("d{unit}"))
            }
            [_, dup, ..] if dup.lower == "dup" => needs_data(first.span, format!("{word} db")),
            _ if rest.first().is_none_or(|next| next.kind == Kind::Comma) => {
                let (start, operand) = word.split_at_checked(lost_space(&first.lower, directives)?)?;
                let problem =
                    codes::SYNTAX.at(first.span, format!("a space must stand between `{start}` and `{operand}`"));
                Some(problem.fix(first.span, format!("{start} {operand}")))
            }
            _ => None,
        }
    }

    /// The first slip after the instruction or the directive.
    pub fn slip_in_operands(&self) -> Option<Problem> {
        let head = self.pieces.iter().position(|piece| piece.standing == Standing::Reserved)?;
        let slip_at = |at| self.foreign_comment(at).or_else(|| self.slip_between(head, at));
        self.unquoted_text(head).or_else(|| (head + 1..self.pieces.len()).find_map(slip_at))
    }

    /// Whether the word is all that DB stores, or a lone letter that ends the line.
    pub fn may_be_text(&self, word: Span) -> bool {
        let [.., before, last] = &self.pieces[..] else { return false };
        last.span == word && (before.lower == "db" || (before.kind == Kind::Comma && word.len() == 1))
    }

    /// Whether a comma more could be right.
    pub fn has_room_for_operand(&self) -> bool {
        let commas = self.pieces.iter().filter(|piece| piece.kind == Kind::Comma).count();
        let has_room = |mnemonic: Mnemonic| mnemonic.forms().iter().any(|form| form.slots.len() > commas + 1);
        let mnemonic = self.pieces.iter().find_map(|piece| Mnemonic::from_any_name(piece.lower.as_bytes()));
        mnemonic.map_or_else(|| self.pieces.iter().any(Piece::is_data), has_room)
    }

    /// `//`, `/*` or `#` before a word that means nothing.
    fn foreign_comment(&self, at: usize) -> Option<Problem> {
        let (mark, next) = match &self.pieces[at..] {
            [one, two, rest @ ..] if one.kind == Kind::Slash && matches!(two.kind, Kind::Slash | Kind::Star) => {
                (one.gap_to(two).is_empty().then(|| one.span.to(two.span))?, rest.first())
            }
            [hash, next, ..] if hash.kind == Kind::Hash && !hash.gap_to(next).is_empty() => (hash.span, Some(next)),
            _ => return None,
        };
        let is_prose = at == 0 || next.is_none_or(|next| next.kind == Kind::Word && next.standing != Standing::Defined);
        let message = format!("a comment starts with `;`, and not with `{}`", self.sources.quote(mark));
        is_prose.then(|| codes::SYNTAX.at(mark, message).fix(mark, ";"))
    }

    /// `db Hello World`
    fn unquoted_text(&self, head: usize) -> Option<Problem> {
        let [directive, text @ ..] = &self.pieces[head..] else { return None };
        let words = text.iter().filter(|piece| piece.kind != Kind::Comma).take(3).collect::<Vec<_>>();
        let is_word = |piece: &Piece| piece.is_unknown() || (head == 1 && piece.lower == self.pieces[0].lower);
        let is_prose = match words[..] {
            [one, two, ..] if one.gap_to(two).is_empty() => false,
            [one, two, ..] if text[1].kind == Kind::Word => is_word(one) && is_word(two),
            [one, two, three] => is_word(one) && is_word(two) && three.kind == Kind::Bang,
            _ => false,
        };
        let span = text.first()?.span.to(text.last()?.span);
        let written = self.sources.quote(span);
        let problem =
            (is_prose && directive.lower == "db").then(|| codes::SYNTAX.at(span, "text must stand between quotes"))?;
        Some(if written.contains(['\'', ',']) { problem } else { problem.fix(span, format!("'{written}'")) })
    }

    fn slip_between(&self, head: usize, at: usize) -> Option<Problem> {
        let (before, piece, after) = (&self.pieces[at - 1], &self.pieces[at], self.pieces.get(at + 1));
        let (gap, text) = (before.gap_to(piece), self.sources.quote(piece.span));
        let problem = |message: String| codes::SYNTAX.at(piece.span, message);
        Some(match (before.kind, piece.kind) {
            (Kind::String, Kind::Word) if gap.is_empty() && at + 1 < self.pieces.len() => {
                self.inner_quote(before.span)?
            }
            (Kind::Number, Kind::Word) if piece.is_unknown() && matches!(&*piece.lower, "h" | "b") => {
                problem(format!("no space can stand between a number and its `{text}`")).fix(gap, "")
            }
            (_, Kind::Number) if piece.lower.ends_with('h') => {
                let digits = text.strip_prefix("0x")?.strip_suffix(['h', 'H'])?;
                let problem = codes::BAD_NUMBER.at(piece.span, format!("`{text}` is marked as hexadecimal twice"));
                problem.fix(piece.span, with_h(digits))
            }
            (Kind::Percent, Kind::Word) if piece.is_register() && gap.is_empty() => codes::SYNTAX
                .at(before.span.to(piece.span), "this is how the GNU assembler writes a register")
                .help("here the destination comes first, with no marks: `mov ax, 5`"),
            (Kind::Word, Kind::Colon) if after.is_none() && at == head + 2 && !before.is_register() => {
                problem("a label has its colon only where it is defined".into()).fix(piece.span, "")
            }
            (Kind::Word, Kind::Word) if before.is_unknown() && matches!(&*before.lower, "sizeof" | "lengthof") => {
                let message = format!("`{}` is MASM's operator", self.sources.quote(before.span));
                codes::SYNTAX
                    .at(before.span, message)
                    .help(format!("just below the data, write `{text}_size equ $ - {text}`"))
            }
            (_, Kind::Word) if at > head + 1 && !gap.is_empty() && before.ends_value() && self.is_prose(piece) => {
                problem(format!("`{text}` follows what is already an operand"))
                    .help("if the rest of the line is a comment, it needs a `;` before it")
            }
            _ => return None,
        })
    }

    /// An unknown word after an operand, where no further operand is due.
    fn is_prose(&self, piece: &Piece) -> bool {
        let is_operator = |piece: &Piece| matches!(&*piece.lower, "ptr" | "offset" | "size" | "length");
        (piece.is_unknown() || piece.lower == "comment")
            && self.pieces.iter().any(Piece::takes_operands)
            && !self.pieces.iter().any(|other| other.is_unknown() && is_operator(other))
            && (!self.has_room_for_operand() || self.pieces.iter().any(Piece::is_data))
    }

    /// `'it's'`: the string is meant to end at the next quote that has no letter after it.
    fn inner_quote(&self, string: Span) -> Option<Problem> {
        let rest = self.sources.text(string.to(self.pieces.last()?.span));
        let quote = rest[0];
        let other = if quote == b'"' { '\'' } else { '"' };
        let is_end =
            |&at: &usize| rest[at] == quote && matches!(rest[at + 1..].trim_ascii_start(), [] | [b',' | b';', ..]);
        let end = (string.len()..rest.len()).find(is_end)?;
        let problem = codes::SYNTAX.at(Span::new(string.end - 1, string.end), "this quote ends the string");
        let problem = problem.help("a string can hold a quote of the other kind");
        Some(match str::from_utf8(&rest[1..end]).ok().filter(|inside| !inside.contains(other)) {
            Some(inside) => {
                problem.fix(Span::new(string.start, string.start + end as u32 + 1), format!("{other}{inside}{other}"))
            }
            None => problem,
        })
    }
}

/// Where the operand starts in `movax`, `int21h` or `section.data`.
fn lost_space(word: &str, directives: &[&str]) -> Option<usize> {
    (2..word.len().min(8)).rev().find(|&at| {
        let Some((start, operand)) = word.split_at_checked(at) else { return false };
        let is_number = operand.starts_with(|first: char| first.is_ascii_digit());
        match Mnemonic::from_name(start.as_bytes()) {
            // `loop1` and `add2` are labels.
            Some(Mnemonic::Int) => is_number,
            Some(_) => Register::from_name(operand.as_bytes()).is_some(),
            None => directives.contains(&start) && (is_number || operand.starts_with('.')),
        }
    })
}
