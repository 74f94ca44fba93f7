//! Where the next line comes from.
//!
//! Open files and macros form a stack. An INCLUDE or a macro call pushes one, and lines are taken from the top until it
//! runs out. Nothing recurses, so a macro that calls itself meets a limit and not the end of the processor's stack.

use super::arguments::Arguments;
use super::macros::Expansion;
use crate::diagnostic::{Result, codes, expansion_overflow, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::syntax::{Cursor, Directive, Head};
use crate::lex::{Kind, Name, Spelling, Token, blank, lex_line, unquote};
use crate::limits;
use crate::program::listed::LineKind;
use crate::source::{Span, prepare};

pub(super) enum Frame {
    /// What is left of a file.
    File(Span),
    Expansion(Expansion),
}

pub struct Lines {
    pub(super) frames: Vec<Frame>,
    /// How many names LOCAL has made.
    pub(super) local_names: u32,
    /// What the last EXITM gave back.
    pub(super) returned: Option<Vec<u8>>,
    /// Statements that are being read on behalf of another: generated code, replaced text, macro functions.
    pub(super) inner_statements: usize,
    /// Empty, and with the room that the last call left.
    pub(super) spare_arguments: Arguments,
    pub has_ended: bool,
    /// Whether a line has failed over a character that TASM lets pass.
    pub has_odd_characters: bool,
}

impl Lines {
    /// They do recurse, so there is room for fewer of them.
    const MOST_INNER_STATEMENTS: usize = 64;

    pub fn of_file(text: Span, has_odd_characters: bool) -> Lines {
        let frames = vec![Frame::File(text)];
        Lines {
            frames,
            local_names: 0,
            returned: None,
            inner_statements: 0,
            spare_arguments: Arguments::default(),
            has_ended: false,
            has_odd_characters,
        }
    }

    pub fn is_in_macro(&self) -> bool {
        self.frames.iter().any(|frame| matches!(frame, Frame::Expansion(_)))
    }

    pub(super) fn push(&mut self, frame: Frame, at: Span) -> Result<()> {
        if self.frames.len() >= limits::NESTING {
            let problem = past_limit(at, limits::NESTING, "macros and includes open at once");
            return Err(problem.help("look for a macro that calls itself, or a file that includes itself"));
        }
        self.frames.push(frame);
        Ok(())
    }

    /// What follows END is never read.
    pub fn end(&mut self) {
        self.frames.clear();
        self.has_ended = true;
    }
}

impl Reader<'_> {
    /// Makes the next line current, joined with any that continue it. Says whether there is one.
    #[inline]
    pub fn next_line(&mut self, floor: usize, tokens: &mut Vec<Token>) -> bool {
        if !self.take_line(floor, true, tokens) {
            return false;
        }
        if tokens.len() >= 2 * limits::TOKENS_IN_A_LINE && self.lines.is_in_macro() {
            let charged = self.sources.charge_tokens(tokens.len());
            self.diagnostics.keep(charged.map_err(|overflow| expansion_overflow(self.line, overflow)));
        }
        if tokens.last().is_some_and(|last| matches!(last.kind, Kind::Backslash | Kind::Comma | Kind::OpenBrace))
            || tokens.len() > 2 && tokens[1..].iter().take(3).any(|token| token.kind == Kind::OpenBrace)
        {
            let joined = self.join_continuations(floor, tokens);
            self.diagnostics.keep(joined);
        }
        if self.lines.has_odd_characters {
            self.regroup(tokens);
        }
        true
    }

    /// The next line as it stands, for a caller that will not assemble it.
    pub(super) fn next_written_line(&mut self, floor: usize, tokens: &mut Vec<Token>) -> bool {
        self.take_line(floor, false, tokens)
    }

    /// With `replays`, lines that have been assembled before are emitted on the way.
    #[inline]
    fn take_line(&mut self, floor: usize, replays: bool, tokens: &mut Vec<Token>) -> bool {
        tokens.clear();
        // TASM's listing has to see what each line does.
        let replays = replays && self.lister.is_none() && self.may_replay();
        while self.lines.frames.len() > floor {
            if replays && let Some(Frame::File(rest)) = self.lines.frames.last_mut() {
                self.repeats.replay(rest, self.sources, self.program, |_, _| {});
            }
            let mut line = match self.lines.frames.last_mut() {
                Some(Frame::File(rest)) if !rest.is_empty() => {
                    self.line = lex_line(self.sources, rest, Spelling::default(), self.names, tokens);
                    self.list_line(self.line, self.lines.frames.len(), LineKind::Written);
                    return true;
                }
                Some(Frame::Expansion(_)) => match self.next_expanded_line() {
                    Ok(Some(line)) => line,
                    Ok(None) => continue,
                    Err(problem) => {
                        self.diagnostics.push(problem);
                        self.lines.frames.pop();
                        continue;
                    }
                },
                Some(&mut Frame::File(end)) => {
                    self.list_end_of_file(end, self.lines.frames.len());
                    self.lines.frames.pop();
                    continue;
                }
                None => break,
            };
            if replays && self.repeats.replay_made(line, self.sources, self.program) {
                // Such a line can have no error, so only the record could point to it.
                if !self.program.is_recorded() {
                    self.sources.drop_last_line();
                }
                continue;
            }
            self.line = lex_line(self.sources, &mut line, Spelling::default(), self.names, tokens);
            self.list_line(self.line, self.lines.frames.len(), LineKind::Expanded);
            return true;
        }
        false
    }

    fn is_macro_call(&self, tokens: &[Token]) -> bool {
        let statement = match tokens {
            [_, Token { kind: Kind::Colon, .. }, rest @ ..] => rest,
            _ => tokens,
        };
        let is_macro = |word: &Token| self.symbols.global(self.key(word.name)).is_some_and(|it| it.body().is_some());
        matches!(statement, [first, second, ..] if is_macro(first) && self.lower(*second) != "macro")
    }

    /// A line goes on after `\`, while a `{` is open, and in MASM after a comma, unless it calls a macro.
    pub(super) fn join_continuations(&mut self, floor: usize, tokens: &mut Vec<Token>) -> Result<()> {
        let is_prose = |token: &Token| matches!(self.head(*token), Head::Directive(it) if it.takes_prose());
        if is_prose(&tokens[0]) || tokens[0].kind == Kind::Percent || self.conditions.is_skipping() {
            return Ok(());
        }
        let continues_after_comma = self.profile.continues_after_comma && !self.is_macro_call(tokens);
        let (first_line, mut text, mut open_braces) = (self.line, Vec::new(), 0);
        loop {
            let count = |kind| tokens.iter().filter(|token| token.kind == kind).count() as i64;
            open_braces += count(Kind::OpenBrace) - count(Kind::CloseBrace);
            let last = tokens
                .last()
                .map_or(Token { kind: Kind::LineEnd, ..Token::made_up(Name::NONE, self.line) }, |last| *last);
            let is_comma = last.kind == Kind::Comma && continues_after_comma;
            let goes_on = last.kind == Kind::Backslash || is_comma || open_braces > 0;
            if !goes_on && text.is_empty() {
                return Ok(());
            }
            let end = match last.kind {
                Kind::Backslash => last.span.start,
                Kind::LineEnd => self.line.start,
                _ => last.span.end,
            };
            text.extend_from_slice(self.sources.text(Span::new(self.line.start, end)));
            let separates = open_braces > 0
                && !matches!(last.kind, Kind::Comma | Kind::OpenBrace | Kind::LineEnd | Kind::Backslash);
            if !goes_on || text.len() > limits::EXPANDED_LINE_LENGTH || !self.next_written_line(floor, tokens) {
                break;
            }
            self.list_continuation();
            let closes = tokens.first().is_some_and(|first| first.kind == Kind::CloseBrace);
            text.push(if separates && !closes { b',' } else { b' ' });
        }
        self.line = self.lex_made_line(&text, first_line, tokens)?;
        Ok(())
    }

    /// Adds a line that stands for the one at `written`, and lexes it.
    pub fn lex_made_line(&mut self, text: &[u8], written: Span, tokens: &mut Vec<Token>) -> Result<Span> {
        tokens.clear();
        let line =
            self.sources.add_line(text, written, None).map_err(|overflow| expansion_overflow(written, overflow))?;
        let line = self.lex(line, tokens);
        self.sources.charge_tokens(tokens.len()).map_err(|overflow| expansion_overflow(written, overflow))?;
        Ok(line)
    }

    pub fn lex(&mut self, mut line: Span, tokens: &mut Vec<Token>) -> Span {
        lex_line(self.sources, &mut line, Spelling::default(), self.names, tokens)
    }

    /// Does some reading on behalf of the current line, which is current again afterwards.
    pub(super) fn within_line<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.lines.inner_statements >= Lines::MOST_INNER_STATEMENTS {
            let what = "text equates and macro functions open at once";
            return Err(
                past_limit(self.line, Lines::MOST_INNER_STATEMENTS, what).help("look for one that names itself")
            );
        }
        let line = self.line;
        self.lines.inner_statements += 1;
        let result = work(self);
        self.lines.inner_statements -= 1;
        self.line = line;
        result
    }

    /// Assembles a line that the assembler writes itself, such as part of a procedure's entry code.
    pub fn generate(&mut self, mnemonic: &str, operands: impl AsRef<[u8]>) {
        let mut text = format!("\t{mnemonic}\t").into_bytes();
        text.extend_from_slice(operands.as_ref());
        self.generate_line(text.trim_ascii_end());
    }

    pub fn generate_line(&mut self, text: &[u8]) {
        let result = self.within_line(|reader| {
            let mut tokens = Vec::new();
            reader.line = reader.lex_made_line(text, reader.line, &mut tokens)?;
            reader.list_generated(&tokens);
            reader.read_line(&tokens);
            Ok(())
        });
        self.diagnostics.keep(result);
    }

    /// The text of the line after a token, comment and all.
    pub fn text_after(&self, token: Span) -> Span {
        Span::new(token.end, self.line.end.max(token.end))
    }

    pub fn include(&mut self, cursor: Cursor) -> Result<()> {
        let rest = self.text_after(cursor.last);
        let (name, at) = match cursor.peek() {
            Some(quoted) if quoted.kind == Kind::String => {
                (unquote(self.sources.text(quoted.span)).0.into_owned(), quoted.span)
            }
            Some(first) => {
                let text = self.sources.text(Span::new(first.span.start, rest.end));
                let length = text.iter().position(|&byte| byte == b';').unwrap_or(text.len());
                let name = blank::trim_end(&text[..length]);
                let at = Span::new(first.span.start, first.span.start + name.len() as u32);
                if self.is_ideal() {
                    let problem = codes::SYNTAX.at(at, "in Ideal mode the file's name stands in quotes");
                    return Err(problem.fix(at, format!("\"{}\"", self.sources.quote(at))));
                }
                (name.strip_prefix(b"<").and_then(|name| name.strip_suffix(b">")).unwrap_or(name).to_vec(), at)
            }
            None => return Err(self.expected(&cursor, "the name of a file")),
        };
        let (path, bytes) = match self
            .input
            .finder
            .find(&name, self.sources, at)
            .or_else(|problem| self.built_in_file(&name).ok_or(problem))
        {
            Ok(found) => found,
            Err(problem) => {
                // Every name that the file would have defined would be an error too.
                self.diagnostics.push(problem);
                self.diagnostics.stop();
                return Ok(());
            }
        };
        let last_bytes = bytes.last_chunk().copied();
        let text = self.sources.add_include(&path, &prepare(bytes), at);
        let text = text.map_err(|overflow| expansion_overflow(at, overflow))?;
        self.list_start_of_file(text, last_bytes);
        self.lines.push(Frame::File(text), at)
    }

    /// `COMMENT ~` skips to the end of the line that holds the next `~`.
    pub fn block_comment(&mut self, directive: Span) -> Result<()> {
        let text = blank::trim_start(self.sources.text(self.text_after(directive)));
        let Some((&mark, rest)) = text.split_first() else {
            return Err(codes::SYNTAX.at(directive, "COMMENT needs a character that will end the comment"));
        };
        let (mut is_closed, mut tokens) = (rest.contains(&mark), Vec::new());
        while !is_closed {
            if !self.next_written_line(0, &mut tokens) {
                self.lines.has_ended = true;
                let message = format!("no second `{}` ends this comment", mark.escape_ascii());
                return Err(codes::UNBALANCED_BLOCK.at(directive, message));
            }
            is_closed = self.sources.text(self.line).contains(&mark);
        }
        Ok(())
    }

    /// `%OUT`, ECHO and DISPLAY.
    pub fn echo(&mut self, directive: Span) -> Result<()> {
        let text = self.sources.quote(self.text_after(directive));
        self.diagnostics.push(codes::USER_MESSAGE.at(directive, text.trim_matches(['"', '\''])));
        Ok(())
    }

    /// `%OUT` and `%LIST` are directives. Before anything else, `%` has text equates replaced all along the line.
    pub fn percent_line(&mut self, percent: Token, rest: &[Token]) -> Result<()> {
        if let Some(word) = rest.first().filter(|word| word.kind == Kind::Word && word.span.start == percent.span.end) {
            let span = percent.span.to(word.span);
            let joined = Token { name: self.names.intern(self.sources.text(span)), span, ..*word };
            if let Head::Directive(Directive::Echo | Directive::List(_)) = self.head(joined) {
                return self.statement(&[&[joined], &rest[1..]].concat());
            }
        }
        self.with_all_text_replaced(self.text_after(percent.span))
    }
}
