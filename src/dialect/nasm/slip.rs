//! Finding the cause when a line does not parse.
//!
//! The parser says only where it stopped. Most such lines are one of a few slips: a misspelled instruction (which NASM
//! takes for a label), TASM's way of writing something, a reserved word as a name, or a character pasted from a page.

use super::keyword::{COMMON_DIRECTIVES, Keyword, is_newer_instruction};
use super::syntax::{Expression, Label, Node};
use super::{Reader, SPELLING};
use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::common::{Standing, Stop, Typed, nearest};
use crate::lex::{Kind, Name, Token, is_name_byte, span_of};
use crate::program::SymbolKind;
use crate::source::{Span, stray_character};
use crate::x86::Mnemonic;

/// Words of TASM and MASM, and what NASM has in their place.
const OTHER_DIALECT: [(&str, &str); 9] = [
    (".model .stack assume ends end dosseg title", "a flat binary needs no such line"),
    (".code .data .text", "NASM writes `section .text` and `section .data`"),
    ("proc endp", "a procedure is only a label, as in `print:`, and its `ret`"),
    (
        "macro endm local",
        "NASM writes `%macro name 2` and `%endmacro`, with `%1` for a parameter and `%%name` for a label",
    ),
    ("include", "NASM writes `%include \"file\"`"),
    ("if ifdef ifndef else endif rept", "NASM writes it with a `%` in front"),
    ("movs lods stos scas cmps ins outs", "NASM puts the size in the name, as in `movsb`, and takes no operands"),
    ("mod shl shr and or xor not", "in an expression NASM writes `%`, `<<`, `>>`, `&`, `|`, `^` and `~`"),
    ("=", "NASM writes `equ` for a constant, and `%assign` for a number that changes"),
];

/// The directives that may have lost the space after them, as in `bits16`.
const SPACED: [&str; 4] = ["bits", "org", "section", "segment"];

impl Reader<'_> {
    pub(super) fn typed(&self, at: Span) -> Typed<'_> {
        Typed::around(self.sources, at, SPELLING, |word| match self.names.find(word) {
            Some(name) if self.names.keyword(name) != Keyword::None => Standing::Reserved,
            Some(name) if self.symbols.has_seen_definition(name) => Standing::Defined,
            _ => Standing::Unknown,
        })
    }

    #[cold]
    pub(super) fn explain(&mut self, stop: Stop, tokens: &[Token]) -> Problem {
        let has_colon = tokens.get(1).is_some_and(|second| second.kind == Kind::Colon);
        let starts_with_name = tokens[0].name != Name::NONE && self.is_name(&tokens[0]);
        let rest = &tokens[if has_colon { 2 } else { usize::from(starts_with_name) }..];
        let starts_statement = |token: &Token| match self.names.keyword(token.name) {
            Keyword::Mnemonic(_) | Keyword::Prefix(_) | Keyword::Define(_) | Keyword::Directive(_) => true,
            Keyword::Padding(_) | Keyword::Times => true,
            Keyword::Register(register) => {
                register.is_segment() && rest.get(1).is_some_and(|next| next.kind == Kind::Word)
            }
            _ => false,
        };
        let mut has_label = has_colon || starts_with_name;
        let problem = match rest.first() {
            _ if matches!(&stop, Stop::Fault(problem) if problem.code == &codes::LIMIT_EXCEEDED) => {
                self.explain_in_operands(stop, tokens, tokens[0].span)
            }
            _ if self.is_reserved_as_label(tokens, has_colon) => return self.reserved_word(&tokens[0]),
            Some(first) if !starts_statement(first) => {
                // In `total dww 0` the second word is at fault, and in `mvo ax, 1` the first.
                let blames_first = starts_with_name && !has_colon && !self.seems_directive(first);
                has_label &= !blames_first;
                self.unknown_statement(if blames_first { tokens } else { rest })
            }
            _ => self.explain_in_operands(stop, rest, tokens[0].span),
        };
        // The label is defined all the same, so that its uses draw no more errors.
        if has_label && tokens[0].name != Name::NONE {
            let name = self.full_name(tokens[0].name);
            let _ = match rest.first().is_some_and(|first| self.lower_case(first) == "equ") {
                true => self.define(name, tokens[0].span, None, SymbolKind::Constant),
                false => self.define_label(tokens[0].name, tokens[0].span, SymbolKind::Label),
            };
        }
        self.refuse_if_foreign(tokens);
        problem
    }

    fn refuse_if_foreign(&mut self, tokens: &[Token]) {
        for token in tokens.iter().skip(1) {
            match self.names.keyword(token.name) {
                Keyword::Register64 => self.refuse_64_bits(token.span),
                Keyword::ObjectOperator => {
                    self.refuse_object_format(token.span, "only a linker knows a label's segment")
                }
                _ => {}
            }
        }
    }

    fn lower_case(&self, token: &Token) -> String {
        self.sources.quote(token.span).to_ascii_lowercase()
    }

    fn is_name(&self, token: &Token) -> bool {
        use super::keyword::Setting::IdleInBrackets;
        let keyword = self.names.keyword(token.name);
        token.name != Name::NONE
            && matches!(keyword, Keyword::None | Keyword::Escaped | Keyword::Setting(IdleInBrackets))
    }

    fn is_reserved_as_label(&self, tokens: &[Token], has_colon: bool) -> bool {
        use super::keyword::Directive::{Equ, Reserve};
        let keyword = self.names.keyword(tokens[0].name);
        let next = tokens.get(1).map(|next| self.names.keyword(next.name));
        match has_colon {
            true => !keyword.can_be_label(),
            false => {
                keyword != Keyword::None
                    && !self.is_name(&tokens[0])
                    && matches!(next, Some(Keyword::Define(_) | Keyword::Directive(Equ | Reserve(_))))
            }
        }
    }

    fn reserved_word(&mut self, token: &Token) -> Problem {
        let word = self.sources.quote(token.span).into_owned();
        let problem = codes::RESERVED_WORD.at(token.span, format!("`{word}` is one of NASM's own words"));
        match self.names.keyword(token.name) {
            Keyword::Register(register) if register.is_segment() => problem.help(format!(
                "an override goes in the brackets, as in `[{word}:bx]`, or before the instruction with no colon"
            )),
            keyword if keyword.can_be_label() => {
                let _ = self.define(token.name, token.span, None, SymbolKind::Label);
                problem.help("a colon makes it a label").fix(token.span, format!("{word}:"))
            }
            _ => problem.help(format!("choose another name, or write `${word}` wherever it is the name")),
        }
    }

    /// Whether a word that follows a name is likelier to be a mistaken directive than an operand.
    fn seems_directive(&self, token: &Token) -> bool {
        let word = self.lower_case(token);
        let is_near = self.is_name(token)
            && !self.symbols.has_seen_definition(token.name)
            && nearest(&word, COMMON_DIRECTIVES.split(' ')).is_some();
        is_near || matches!(&*word, "proc" | "endp" | "macro" | "ends" | "=")
    }

    /// `tokens` start where an instruction should.
    fn unknown_statement(&self, tokens: &[Token]) -> Problem {
        let (first, word) = (&tokens[0], self.lower_case(&tokens[0]));
        let written = self.sources.quote(first.span);
        if let Some(problem) = self.foreign_letter(first.span).or_else(|| self.wrong_call(tokens)) {
            return problem;
        }
        let is_vector = |token: &Token| {
            matches!(self.lower_case(token).trim_start_matches(['x', 'y']).as_bytes(), [b'm', b'm', b'0'..=b'7'])
        };
        if is_newer_instruction(word.as_bytes()) || tokens.iter().any(is_vector) {
            return newer_instruction(first.span, &written);
        }
        if word == "float" || self.names.keyword(first.name) == Keyword::OtherPrefix {
            return lacking(first.span, &written);
        }
        if let Some(problem) = other_dialect(&word, first.span) {
            return problem;
        }
        if let Some(problem) = self.typed(first.span).slip_in_opening(&SPACED).or_else(|| self.lost_percent(tokens)) {
            return problem;
        }
        if first.name == Name::NONE || !self.is_name(first) {
            return codes::SYNTAX.at(first.span, format!("a statement cannot start with `{written}`"));
        }
        let problem =
            codes::UNKNOWN_INSTRUCTION.at(first.span, format!("`{written}` is no instruction, directive or macro"));
        match self.near_instruction(&word) {
            Some(meant) => problem.help(format!("did you mean `{meant}`?")).fix(first.span, meant),
            None => problem,
        }
    }

    /// `#define` and `define`.
    fn lost_percent(&self, tokens: &[Token]) -> Option<Problem> {
        let word = tokens.get(usize::from(tokens[0].kind == Kind::Hash))?;
        let (at, name) = (tokens[0].span.to(word.span), self.lower_case(word));
        let is_directive =
            matches!(&*name, "define" | "include" | "ifdef" | "ifndef" | "if" | "else" | "endif" | "assign");
        let problem = || codes::SYNTAX.at(at, "a directive of NASM's preprocessor starts with `%`");
        is_directive.then(|| problem().fix(at, format!("%{name}")))
    }

    fn near_instruction(&self, word: &str) -> Option<String> {
        let is_nasm = |name: &&str| <Keyword as crate::lex::Keyword>::classify(name.as_bytes()) != Keyword::None;
        let known = Mnemonic::all_names().filter(is_nasm).chain(COMMON_DIRECTIVES.split(' ')).map(str::to_owned);
        nearest(word, self.macro_names().into_iter().chain(known))
    }

    /// `whole` is blamed if there are no tokens.
    #[cold]
    pub(super) fn explain_in_operands(&self, stop: Stop, tokens: &[Token], whole: Span) -> Problem {
        let typed = self.typed(tokens.first().map_or(whole, |first| first.span));
        let at = match stop {
            Stop::Fault(problem) if problem.code == &codes::BAD_NUMBER => {
                return typed.slip_in_operands().unwrap_or(problem);
            }
            Stop::Fault(problem) => return problem,
            Stop::At(span) => tokens.iter().position(|token| token.span.start == span.start).unwrap_or(0),
            Stop::End => tokens.len(),
        };
        let nearby = &tokens[at.saturating_sub(1)..tokens.len().min(at + 1)];
        let known =
            nearby.iter().find_map(|token| self.foreign_letter(token.span).or_else(|| self.tasm_operator(token.span)));
        let is_tasm = |token: &Token| token.kind == Kind::Word && self.is_name(token);
        let habit = || {
            nearby
                .iter()
                .filter(|token| is_tasm(token))
                .find_map(|word| other_dialect(&self.lower_case(word), word.span))
        };
        if let Some(problem) = known.or_else(habit).or_else(|| typed.slip_in_operands()).or_else(|| unbalanced(tokens))
        {
            return problem;
        }
        let text = |token: &Token| self.sources.quote(token.span);
        if let Some(word) = nearby.iter().find(|token| text(token).replace('?', "").starts_with("__float8")) {
            return lacking(word.span, &text(word));
        }
        if let [percent, name] = nearby
            && (percent.kind, &*text(name)) == (Kind::Percent, "num")
        {
            return lacking(percent.span.to(name.span), "%num");
        }
        let (Some(token), before) = (tokens.get(at), at.checked_sub(1).map(|before| &tokens[before])) else {
            return match tokens.last() {
                Some(last) if self.lower_case(&tokens[0]) == "times" && last.kind != Kind::Comma => codes::SYNTAX
                    .at(span_of(tokens).unwrap_or(whole), "`times` needs a count, and then something to repeat"),
                Some(last) if last.name != Name::NONE && !self.is_name(last) => {
                    reserved_in_expression(last.span, &text(last))
                }
                Some(last) => codes::SYNTAX.at(last.span, format!("something is missing after this `{}`", text(last))),
                None => codes::SYNTAX.at(whole, "an expression is missing here"),
            };
        };
        let is_operand =
            |kind| matches!(kind, Kind::Word | Kind::DotWord | Kind::Number | Kind::String | Kind::Backquote);
        let problem = codes::SYNTAX.at(token.span, format!("`{}` cannot stand here", text(token)));
        let has = |keyword| tokens.iter().any(|token| self.names.keyword(token.name) == keyword);
        match (before.map(|before| before.kind), token.kind) {
            (_, Kind::Colon) if let Some(slip) = typed.slip_in_opening(&SPACED) => slip,
            _ if has(Keyword::Times) => {
                problem.help("the count and then a whole statement follow `times`, as in `times 10 db 0`")
            }
            _ if self.lower_case(&tokens[0]) == "equ" && at == 2 => {
                problem.help("the name comes first, as in `SIZE equ 80`")
            }
            (Some(Kind::Word), Kind::Open) if self.lower_case(&tokens[at - 1]) == "dup" => {
                problem.help("`dup` needs a count before it, as in `10 dup (0)`")
            }
            (Some(Kind::CloseBracket), Kind::Word)
                if matches!(self.names.keyword(token.name), Keyword::Modifier(_)) =>
            {
                problem.help(format!("it goes before the brackets, as in `{} [bx]`", text(token)))
            }
            (Some(Kind::CloseBracket), Kind::OpenBracket | Kind::Plus | Kind::Minus) => {
                problem.help("the whole address goes in one pair of brackets, as in `[bx+si+2]`")
            }
            (_, Kind::Hash) => problem.help("a number needs no `#`, and a comment starts with `;`"),
            (Some(Kind::Comma), Kind::Comma) => codes::SYNTAX.at(token.span, "nothing stands between these commas"),
            (Some(last), next) if at > 1 && (is_operand(last) || last == Kind::CloseBracket) && is_operand(next) => {
                let end = tokens[at - 1].span.end;
                other_dialect(&self.lower_case(token), token.span).unwrap_or_else(|| {
                    match self.names.keyword(token.name) {
                        Keyword::Mnemonic(_) | Keyword::Define(_) => problem.help("a line holds one statement"),
                        _ => {
                            let message = format!("a comma or an operator is missing before `{}`", text(token));
                            let problem = codes::SYNTAX.at(token.span, message);
                            if typed.has_room_for_operand() { problem.fix(Span::new(end, end), ",") } else { problem }
                        }
                    }
                })
            }
            (_, Kind::Word) if !self.is_name(token) => reserved_in_expression(token.span, &text(token)),
            _ => problem,
        }
    }

    /// PTR and OFFSET are mended by leaving them out, with the blanks after them.
    pub(super) fn tasm_operator(&self, at: Span) -> Option<Problem> {
        let word = self.sources.quote(at).to_ascii_lowercase();
        let help = match &*word {
            "ptr" => "the size alone will do, as in `word [bx]`; a variable needs brackets too",
            "offset" => "a name without brackets is already its address",
            _ => return None,
        };
        let rest = self.sources.text(Span::new(at.end, self.sources.region(at).0.end));
        let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        rest.get(blanks).filter(|&&next| is_name_byte(next) || matches!(next, b'[' | b'.' | b'('))?;
        let problem = codes::SYNTAX.at(at, format!("`{word}` is TASM's and MASM's word; NASM has no use for it"));
        let operand = rest[blanks..].split(|byte| b",;\r\n".contains(byte)).next().unwrap_or_default().trim_ascii_end();
        let (end, problem) = (at.end + blanks as u32, problem.help(help));
        if word == "offset" || operand.contains(&b'[') {
            return Some(problem.fix(Span::new(at.start, end), ""));
        }
        let variable = Span::new(end, end + operand.len() as u32);
        Some(problem.fix(at.to(variable), format!("[{}]", self.sources.quote(variable))))
    }

    /// A label may hold foreign letters, but a foreign mark in one, such as a full-width colon, is a slip.
    #[cold]
    pub(super) fn check_letters(&self, label: Span) -> Result<()> {
        let text = str::from_utf8(self.sources.text(label)).unwrap_or_default();
        let is_mark = |character: char| matches!(character, '\u{2000}'..='\u{206F}' | '\u{3000}'..='\u{3003}' | '\u{FF00}'..='\u{FF20}');
        let Some(at) = text.find(is_mark).map(|offset| label.start + offset as u32) else { return Ok(()) };
        Err(stray_character(self.sources, Span::new(at, at + 1)))
    }

    /// `ax，5`, with a full-width comma, is one name. It is marked as told of, so that it draws no second error.
    pub(super) fn pasted_mark(&mut self, operand: Expression) -> Option<Problem> {
        let (Node::Symbol(name), span) = self.line.lone_node(operand)? else { return None };
        let problem = self.check_letters(span).err()?;
        let _ = self.define(name, span, None, SymbolKind::Label);
        Some(problem)
    }

    /// The error for the first character of a word that is not ASCII. NASM takes any such for a letter.
    pub(super) fn foreign_letter(&self, word: Span) -> Option<Problem> {
        let text = self.sources.text(word);
        let is_string = matches!(text.first(), Some(b'\'' | b'"' | b'`'));
        let at = word.start + text.iter().position(|byte| !byte.is_ascii_graphic()).filter(|_| !is_string)? as u32;
        Some(stray_character(self.sources, Span::new(at, at + 1)))
    }

    /// The error for a character that looks like punctuation. In `mov ax，bx` it makes one name of two operands.
    #[cold]
    pub(super) fn false_mark(&self, tokens: &[Token]) -> Option<Problem> {
        let is_mark = |meant: &str| meant.starts_with(|c: char| c.is_ascii_punctuation());
        let mut strays = tokens.iter().filter_map(|token| self.foreign_letter(token.span));
        strays.find(|stray| stray.fixes.first().is_some_and(|fix| is_mark(&fix.replacement)))
    }

    /// A word alone on a line is a label, even if an instruction was meant.
    #[cold]
    pub(super) fn check_lone_word(&mut self, label: Label) -> Result<()> {
        let word = self.names.text(self.names.folded(label.name));
        if !self.symbols.has_seen_definition(label.name) && is_newer_instruction(word) {
            return Err(newer_instruction(label.span, &self.names.quote(label.name)));
        }
        self.check_letters(label.span)?;
        let name = self.full_name(label.name);
        self.waiting.lone_words.push(Label { name, ..label });
        Ok(())
    }

    /// One that something jumps to was meant as a label.
    pub(super) fn warn_of_lone_words(&mut self) {
        const MOST_WARNINGS: usize = 100;
        let unused = self.waiting.lone_words.iter().filter(|label| !self.symbols.is_used(label.name));
        for label in unused.take(MOST_WARNINGS) {
            let word = self.sources.quote(label.span);
            let problem = self.foreign_letter(label.span).unwrap_or_else(|| {
                let problem =
                    codes::LONE_WORD.at(label.span, format!("`{word}` is taken for a label, and makes no code"));
                let lower = word.to_ascii_lowercase();
                if let Some(fix) =
                    self.typed(label.span).slip_in_opening(&SPACED).and_then(|slip| slip.fixes.first().cloned())
                {
                    return problem.help("a space may be missing").fix(label.span, fix.replacement);
                }
                if let Some(help) = in_place_of(&lower).filter(|_| lower.starts_with(['.', 'e'])) {
                    return problem.help(help);
                }
                match self.near_instruction(&word) {
                    Some(meant) if meant == word => {
                        problem.help("the macro of this name takes parameters, or is being expanded")
                    }
                    Some(meant) if word.len() > 3 || word.starts_with('r') => {
                        problem.help(format!("did you mean `{meant}`?")).fix(label.span, meant)
                    }
                    _ => problem.help("if it is one, give it a colon").fix(label.span, format!("{word}:")),
                }
            });
            self.diagnostics.push(problem);
        }
    }
}

fn in_place_of(word: &str) -> Option<&'static str> {
    OTHER_DIALECT.iter().find(|(words, _)| words.split(' ').any(|known| known == word)).map(|&(_, help)| help)
}

fn other_dialect(word: &str, at: Span) -> Option<Problem> {
    let help = in_place_of(word)?;
    Some(codes::SYNTAX.at(at, format!("`{word}` is written this way for TASM or MASM, and not for NASM")).help(help))
}

pub fn lacking(at: Span, feature: &str) -> Problem {
    codes::UNSUPPORTED.at(at, format!("ea86 does not have NASM's `{feature}`"))
}

fn newer_instruction(at: Span, word: &str) -> Problem {
    codes::UNSUPPORTED.at(at, format!("ea86 does not have `{word}`, which belongs to a later processor"))
}

fn reserved_in_expression(at: Span, word: &str) -> Problem {
    let problem = codes::RESERVED_WORD.at(at, format!("`{word}` is one of NASM's own words, and cannot stand here"));
    problem.help(format!("if it is meant as a name, write `${word}`"))
}

fn unbalanced(tokens: &[Token]) -> Option<Problem> {
    let mut open: Vec<&Token> = Vec::new();
    for token in tokens {
        match (token.kind, open.last().map(|open| open.kind)) {
            (Kind::Open | Kind::OpenBracket, _) => open.push(token),
            (Kind::Close, Some(Kind::Open)) | (Kind::CloseBracket, Some(Kind::OpenBracket)) => _ = open.pop(),
            (Kind::Close | Kind::CloseBracket, None) => {
                return Some(codes::SYNTAX.at(token.span, "this closes nothing"));
            }
            (Kind::Close | Kind::CloseBracket, _) => break,
            _ => {}
        }
    }
    let mark = |token: &Token| if token.kind == Kind::Open { '(' } else { '[' };
    open.last().map(|token| codes::SYNTAX.at(token.span, format!("this `{}` is never closed", mark(token))))
}
