//! From tokens to the grammar's terminals, and through the grammar.
//!
//! What a word is depends on the program so far: `size` is an operator until a variable takes the name. So words are
//! classified here, line by line, and numbers are read in the radix of the moment.

use super::grammar::OperandsParser;
use super::{Binary, Expr, NodeId, Role, Unary};
use crate::diagnostic::{Result, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::Type;
use crate::lex::{BadNumber, Kind, Name, Token, digits_value};
use crate::limits;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    /// A number, a string, a register or a name, already in the tree.
    Leaf(NodeId),
    Field(Name),
    /// A type that needs no PTR after it.
    Cast(NodeId),
    LoosePrefix(Unary),
    Prefix(Unary),
    Or(Binary),
    Comparison(Binary),
    Times(Binary),
    Sign(Binary),
    And,
    Not,
    Ptr,
    Dup,
    Colon,
    Dot,
    Comma,
    Equals,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    OpenList,
    CloseList,
    /// It has no place in an operand.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Comma,
    /// `PUSH ax bx`
    Space,
}

impl Terminal {
    #[inline]
    pub(super) fn ends_operand(self) -> bool {
        matches!(self, Terminal::Leaf(_) | Terminal::Field(_) | Terminal::Close | Terminal::CloseBracket)
    }
}

impl Reader<'_> {
    /// Parses the operands of a statement. They are left in the tree's pending list.
    #[inline]
    pub fn parse_operands(&mut self, tokens: &[Token], separator: Separator) -> Result<()> {
        self.tree.pending.clear();
        let Some(first) = tokens.first() else { return Ok(()) };
        self.terminals.clear();
        let mut rest = tokens;
        while let [token, after @ ..] = rest {
            rest = &after[self.add_terminal(*token, after)..];
        }
        if separator == Separator::Space && self.terminals.len() > 1 {
            self.separate_by_spaces();
        }
        if self.terminals.len() > limits::EXPRESSION_DEPTH {
            self.check_depth(first.span)?;
        }
        let terminals = self.terminals.iter().map(|&terminal| Ok(terminal));
        OperandsParser::new().parse(&mut self.tree, terminals).map_err(|error| self.syntax_error(error))
    }

    pub fn parse_list(&mut self, tokens: &[Token]) -> Result<Vec<NodeId>> {
        self.parse_operands(tokens, Separator::Comma)?;
        Ok(self.tree.pending.clone())
    }

    /// `after` is the token before the expression, to point at if there is none.
    pub fn parse_expression(&mut self, tokens: &[Token], after: Span) -> Result<NodeId> {
        self.parse_operands(tokens, Separator::Comma)?;
        match self.tree.pending[..] {
            [only] => Ok(only),
            [] => Err(self.expected(&super::Cursor::after(after, &[]), "a value")),
            [_, second, ..] => Err(self.one_value_only(self.tree.span(second))),
        }
    }

    /// Adds the terminal for a token, and says how many of the tokens after it were used up too.
    #[inline]
    fn add_terminal(&mut self, token: Token, after: &[Token]) -> usize {
        let span = token.span;
        let terminal = match token.kind {
            Kind::Word => return self.add_word(token, after),
            Kind::DotWord => return self.add_dotted_word(token, after),
            Kind::Number if after.len() > 1 && self.has_signed_exponent(token, after) => {
                let literal = self.leaf(Expr::Literal, span.to(after[1].span));
                self.push(literal, span.to(after[1].span));
                return 2;
            }
            Kind::Number => {
                let number = self.number(span).ok().and_then(|number| u32::try_from(number).ok());
                self.leaf(number.map_or(Expr::Literal, Expr::Number), span)
            }
            Kind::Real => self.leaf(Expr::Literal, span),
            Kind::String => self.leaf(Expr::String, span),
            Kind::Comma => Terminal::Comma,
            Kind::Colon => Terminal::Colon,
            Kind::Plus => Terminal::Sign(Binary::Add),
            Kind::Minus => Terminal::Sign(Binary::Subtract),
            Kind::Star => Terminal::Times(Binary::Multiply),
            Kind::Slash => Terminal::Times(Binary::Divide),
            Kind::Open => Terminal::Open,
            Kind::Close => Terminal::Close,
            Kind::OpenBracket => Terminal::OpenBracket,
            Kind::CloseBracket => Terminal::CloseBracket,
            Kind::Less | Kind::Greater
                if self.profile.has_c_shifts && after.first().is_some_and(|next| next.kind == token.kind) =>
            {
                let shift = if token.kind == Kind::Less { Binary::ShiftLeft } else { Binary::ShiftRight };
                self.push(Terminal::Comparison(shift), span.to(after[0].span));
                return 1;
            }
            Kind::Less | Kind::OpenBrace => Terminal::OpenList,
            Kind::Greater | Kind::CloseBrace => Terminal::CloseList,
            Kind::Equals => Terminal::Equals,
            Kind::Dot if after.first().is_some_and(|next| next.kind != Kind::Word && next.kind != Kind::Number) => {
                // `record.[bx]` is `record[bx]`.
                return 0;
            }
            Kind::Dot => Terminal::Dot,
            _ => Terminal::Other,
        };
        self.push(terminal, span);
        0
    }

    /// `1e-6`, which the lexer takes for three tokens.
    #[inline]
    fn has_signed_exponent(&self, number: Token, after: &[Token]) -> bool {
        matches!(after[0].kind, Kind::Plus | Kind::Minus)
            && after[1].kind == Kind::Number
            && matches!(self.sources.text(number.span).last(), Some(b'e' | b'E'))
            && self.number(number.span).is_err()
            && !self.profile.forgives_digits
    }

    #[inline]
    fn push(&mut self, terminal: Terminal, span: Span) {
        self.terminals.push((span.start, terminal, span.end));
    }

    #[inline]
    fn leaf(&mut self, expr: Expr, span: Span) -> Terminal {
        Terminal::Leaf(self.tree.add(expr, span.start, span.end))
    }

    fn last_terminal(&self) -> Terminal {
        self.terminals.last().map_or(Terminal::Comma, |&(_, terminal, _)| terminal)
    }

    /// What a word means among operands, unless the program has taken it for a name.
    #[inline(always)]
    pub fn role(&self, token: Token) -> Role {
        match self.names.keyword(token.name).role(self.context.syntax) {
            role if self.symbols.has_taken_keyword && self.symbols.is_taken(self.key(token.name)) => {
                if role == Role::Dup { role } else { Role::None }
            }
            role => role,
        }
    }

    #[inline]
    fn add_word(&mut self, token: Token, after: &[Token]) -> usize {
        let span = token.span;
        let terminal = match self.role(token) {
            Role::Register(register) => self.leaf(Expr::Register(register), span),
            _ if self.last_terminal() == Terminal::Dot
                || after.first().is_some_and(|next| next.kind == Kind::Equals) =>
            {
                Terminal::Field(token.name)
            }
            Role::None => return self.add_name(token, after),
            Role::Type(known) => return self.add_type(Expr::Type(self.in_model(known)), span, after),
            Role::Here => self.leaf(Expr::Here, span),
            Role::Unset => self.leaf(Expr::Unset, span),
            Role::Dup if self.last_terminal().ends_operand() || !self.symbols.is_taken(self.key(token.name)) => {
                Terminal::Dup
            }
            Role::Dup => return self.add_name(token, after),
            Role::Unary(Unary::Type) if self.is_ideal() && after.len() > 1 && self.starts_operand(after[1]) => {
                let symbol = self.symbol_for(after[0].name);
                let lender = self.tree.add(Expr::Symbol(symbol), after[0].span.start, after[0].span.end);
                return 1 + self.add_type(Expr::Unary(Unary::Type, lender), span.to(after[0].span), &after[1..]);
            }
            Role::Unary(operator @ (Unary::Size | Unary::Length | Unary::Width | Unary::Mask))
                if self.profile.has_borland_operators
                    && !self.is_ideal()
                    && after.first().is_some_and(|&next| next.kind == Kind::Word && self.role(next) == Role::None) =>
            {
                let symbol = self.symbol_for(after[0].name);
                let name = self.tree.add(Expr::Symbol(symbol), after[0].span.start, after[0].span.end);
                let whole = self.tree.unary(operator, name, span.start);
                self.push(Terminal::Leaf(whole), span.to(after[0].span));
                return 1;
            }
            Role::Unary(Unary::Attributes)
                if matches!(after, [Token { kind: Kind::Open, .. }, Token { kind: Kind::Close, .. }, ..]) =>
            {
                let nothing = self.leaf(Expr::Number(0), span);
                self.push(nothing, span.to(after[1].span));
                return 2;
            }
            Role::Unary(Unary::Not) => Terminal::Not,
            Role::Unary(operator @ (Unary::Short | Unary::Small | Unary::Large | Unary::Attributes)) => {
                self.loose_prefix(operator)
            }
            Role::Unary(operator) => {
                self.loosen_sign();
                Terminal::Prefix(operator)
            }
            Role::Binary(operator) => match operator {
                Binary::Ptr if self.is_ideal() && self.last_terminal() == Terminal::LoosePrefix(Unary::Short) => {
                    return 0;
                }
                Binary::Ptr => Terminal::Ptr,
                Binary::And => Terminal::And,
                Binary::Or | Binary::Xor => Terminal::Or(operator),
                Binary::Modulo | Binary::ShiftLeft | Binary::ShiftRight => Terminal::Times(operator),
                _ => Terminal::Comparison(operator),
            },
        };
        self.push(terminal, span);
        0
    }

    /// It takes all that follows where an expression starts, and only the next operand inside one.
    fn loose_prefix(&self, operator: Unary) -> Terminal {
        if self.starts_expression() { Terminal::LoosePrefix(operator) } else { Terminal::Prefix(operator) }
    }

    /// A sign binds tighter than SIZEOF, PTR and their kin, but MASM lets it stand before one, as in `-SIZEOF point`.
    fn loosen_sign(&mut self) {
        if let [before @ .., (_, sign @ Terminal::Sign(_), _)] = &mut self.terminals[..]
            && !self.profile.has_borland_operators
            && !before.last().is_some_and(|&(_, terminal, _)| terminal.ends_operand())
        {
            match sign {
                Terminal::Sign(Binary::Subtract) => *sign = Terminal::Prefix(Unary::Negate),
                _ => drop(self.terminals.pop()),
            }
        }
    }

    fn starts_expression(&self) -> bool {
        use Terminal::*;
        matches!(self.last_terminal(), Comma | Open | OpenBracket | OpenList | Equals | Cast(_) | LoosePrefix(_))
    }

    #[inline]
    fn add_name(&mut self, token: Token, after: &[Token]) -> usize {
        // After a type, PTR is the operator even in a program that has taken the word for a name.
        if self.symbols.has_taken_keyword
            && self.names.keyword(token.name).role(self.context.syntax) == Role::Binary(Binary::Ptr)
            && matches!(self.last_terminal(), Terminal::Leaf(leaf) if matches!(self.tree.expr(leaf), Expr::Type(_)))
        {
            self.push(Terminal::Ptr, token.span);
            return 0;
        }
        if self.profile.has_size_letters
            && let Some(used) = self.add_size_letter(token, after)
        {
            return used;
        }
        if self.profile.has_microsoft_types() && self.add_sized_distance(token, after) {
            return 0;
        }
        let symbol = self.symbol_for(token.name);
        if self.is_ideal() && self.symbols[symbol].named_type().is_some() {
            return self.add_type(Expr::Symbol(symbol), token.span, after);
        }
        let leaf = self.leaf(Expr::Symbol(symbol), token.span);
        self.push(leaf, token.span);
        0
    }

    /// MASM's `FAR16 PTR x` is TASM's `SMALL FAR PTR x`.
    fn add_sized_distance(&mut self, word: Token, after: &[Token]) -> bool {
        if after.first().is_none_or(|&next| next.kind != Kind::Word || self.role(next) != Role::Binary(Binary::Ptr)) {
            return false;
        }
        let (width, distance) = match self.lower(word) {
            "near16" => (Unary::Small, Type::NEAR),
            "near32" => (Unary::Large, Type::NEAR),
            "far16" => (Unary::Small, Type::FAR),
            "far32" => (Unary::Large, Type::FAR),
            _ => return false,
        };
        self.push(self.loose_prefix(width), word.span);
        self.add_type(Expr::Type(distance), word.span, after);
        true
    }

    /// emu8086's `b.[bx]` and `w.total`.
    fn add_size_letter(&mut self, letter: Token, after: &[Token]) -> Option<usize> {
        let size = ["b", "w"].iter().position(|&known| known == self.lower(letter))? as u32 + 1;
        let next = *after.first().filter(|next| matches!(next.kind, Kind::Dot | Kind::DotWord))?;
        let cast = self.tree.add(Expr::Type(Type::data(size)), letter.span.start, letter.span.end);
        self.push(Terminal::Cast(cast), letter.span);
        if next.kind == Kind::DotWord {
            let name = self.without_dot(next);
            self.add_word(name, &after[1..]);
        }
        Some(1)
    }

    fn add_type(&mut self, expr: Expr, span: Span, after: &[Token]) -> usize {
        let node = self.tree.add(expr, span.start, span.end);
        let has_ptr = after.first().is_some_and(|&next| self.role(next) == Role::Binary(Binary::Ptr));
        let may_lack_ptr = self.is_ideal() || self.profile.has_size_letters;
        let is_cast = may_lack_ptr && (has_ptr || after.first().is_some_and(|&next| self.starts_operand(next)));
        if is_cast && self.starts_expression() {
            self.push(Terminal::Cast(node), span);
            return usize::from(has_ptr);
        }
        if has_ptr {
            self.loosen_sign();
        }
        self.push(Terminal::Leaf(node), span);
        if is_cast && !has_ptr {
            self.push(Terminal::Ptr, span);
        }
        0
    }

    fn starts_operand(&self, token: Token) -> bool {
        match token.kind {
            Kind::Word => !matches!(self.role(token), Role::Binary(_) | Role::Dup),
            kind => matches!(kind, Kind::Number | Kind::String | Kind::Open | Kind::OpenBracket),
        }
    }

    /// `.y` after an operand is a field. Anywhere else it is `.5`, `.TYPE`, or a name that starts with a dot.
    fn add_dotted_word(&mut self, token: Token, after: &[Token]) -> usize {
        let is_number = self.sources.text(token.span)[1].is_ascii_digit();
        if self.last_terminal().ends_operand() {
            self.push(Terminal::Dot, Span::new(token.span.start, token.span.start + 1));
            let rest = Token { kind: if is_number { Kind::Number } else { Kind::Word }, ..self.without_dot(token) };
            self.add_terminal(rest, after)
        } else if is_number {
            self.add_terminal(Token { kind: Kind::Real, ..token }, after)
        } else {
            self.add_word(token, after)
        }
    }

    fn without_dot(&mut self, token: Token) -> Token {
        let span = Span::new(token.span.start + 1, token.span.end);
        Token { kind: Kind::Word, name: self.names.intern(self.sources.text(span)), span }
    }

    /// Puts a comma wherever one operand ends and another starts.
    fn separate_by_spaces(&mut self) {
        let mut depth = 0;
        let mut separated = Vec::with_capacity(2 * self.terminals.len());
        for (index, &(start, terminal, end)) in self.terminals.iter().enumerate() {
            let before = index.checked_sub(1).map_or(Terminal::Comma, |before| self.terminals[before].1);
            let starts_another = match terminal {
                Terminal::Leaf(leaf) if matches!(before, Terminal::Close | Terminal::CloseBracket) => {
                    self.is_ideal() || matches!(self.tree.expr(leaf), Expr::Register(_))
                }
                Terminal::Open | Terminal::OpenBracket => {
                    self.is_ideal()
                        || matches!(before, Terminal::Leaf(leaf) if matches!(self.tree.expr(leaf), Expr::Register(_)))
                }
                Terminal::Leaf(_) | Terminal::Cast(_) | Terminal::Prefix(_) | Terminal::Not => true,
                _ => false,
            };
            if depth == 0 && before.ends_operand() && starts_another {
                separated.push((start, Terminal::Comma, start));
            }
            depth += i32::from(matches!(terminal, Terminal::Open | Terminal::OpenBracket));
            depth -= i32::from(matches!(terminal, Terminal::Close | Terminal::CloseBracket));
            separated.push((start, terminal, end));
        }
        self.terminals = separated;
    }

    /// The parser and the evaluator recurse, once for each operator and each open bracket of an operand.
    #[cold]
    fn check_depth(&self, at: Span) -> Result<()> {
        let (mut depth, mut outer) = (0, vec![0]);
        for &(_, terminal, _) in &self.terminals {
            match terminal {
                Terminal::Leaf(_) | Terminal::Field(_) => {}
                Terminal::Comma => depth = outer.last().copied().unwrap_or(0),
                Terminal::Close | Terminal::CloseBracket | Terminal::CloseList => drop(outer.pop()),
                Terminal::Open | Terminal::OpenBracket | Terminal::OpenList => {
                    depth += 1;
                    outer.push(depth);
                }
                _ => depth += 1,
            }
            if depth > limits::EXPRESSION_DEPTH {
                return Err(past_limit(at, limits::EXPRESSION_DEPTH, "operators and parentheses in one expression"));
            }
        }
        Ok(())
    }

    /// The value of a token that starts with a digit. Its last letter may name its base.
    #[inline]
    pub fn number(&self, span: Span) -> std::result::Result<u128, BadNumber> {
        let text = self.sources.text(span);
        let (&last, digits) = text.split_last().ok_or(BadNumber::TooLarge)?;
        if self.profile.has_c_numbers
            && let [b'0', b'x' | b'X', digits @ ..] = text
        {
            return digits_value(digits.strip_suffix(b"h").or(digits.strip_suffix(b"H")).unwrap_or(digits), 16);
        }
        if !self.profile.has_c_numbers && text.contains(&b'_') {
            return Err(BadNumber::Digit { digit: b'_', radix: self.radix });
        }
        let is_digit = |letter: u8| self.profile.has_radix_letters && u32::from(letter - b'a' + 10) < self.radix;
        match last.to_ascii_lowercase() {
            b'h' => digits_value(digits, 16),
            b'o' | b'q' => digits_value(digits, 8),
            b'b' if !is_digit(b'b') => digits_value(digits, 2),
            b'd' if !is_digit(b'd') => digits_value(digits, 10),
            b'y' if self.profile.has_radix_letters => digits_value(digits, 2),
            b't' if self.profile.has_radix_letters => digits_value(digits, 10),
            _ => digits_value(text, self.radix),
        }
    }
}
