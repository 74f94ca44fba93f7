//! Telling what kind of statement a line is, and handing it on.
//!
//! The second word is looked at before the first, because in `str DB 0` it is DB that makes `str` a name.

use super::Reader;
use super::expression::{Type, TypeKind};
use super::symbols::Symbol;
use super::syntax::{Binary, Cursor, Directive, Head, Modes, Role, Shape};
use crate::diagnostic::{Result, codes};
use crate::lex::{Kind, Token};
use crate::x86::Mnemonic;

impl Reader<'_> {
    #[inline]
    pub fn statement(&mut self, mut tokens: &[Token]) -> Result<()> {
        loop {
            let [first, rest @ ..] = tokens else { return Ok(()) };
            if !matches!(first.kind, Kind::Word | Kind::DotWord) {
                return self.marked_line(*first, rest);
            }
            let head = self.head(*first);
            if rest.first().is_none_or(|second| second.kind != Kind::Colon) || !self.can_be_label(*first, head) {
                return self.unlabelled(tokens, head);
            } else if self.has_text_to_replace(&tokens[..1]) {
                return self.with_text_replaced(tokens, 1);
            }
            let is_global = rest.get(1).is_some_and(|third| third.kind == Kind::Colon);
            let defined = self.define_label(*first, is_global);
            self.diagnostics.keep(defined);
            tokens = &rest[1 + usize::from(is_global)..];
        }
    }

    #[inline]
    pub fn head(&self, token: Token) -> Head {
        match self.names.keyword(token.name).head(self.context.syntax) {
            Head::None => Head::None,
            _ if self.naming.retired_words.contains(&self.names.folded(token.name)) => Head::None,
            head => head,
        }
    }

    fn can_be_label(&self, first: Token, head: Head) -> bool {
        let is_prose = matches!(head, Head::Directive(Directive::Comment | Directive::Echo));
        let is_override = matches!(self.role(first), Role::Register(register) if register.is_segment());
        !(is_prose || is_override || (self.is_ideal() && first.kind == Kind::DotWord))
    }

    #[inline]
    fn unlabelled(&mut self, tokens: &[Token], head: Head) -> Result<()> {
        let (first, rest) = (tokens[0], &tokens[1..]);
        let symbol = self.symbols.global(self.key(first.name));
        let named = rest.first().and_then(|&second| self.naming_directive(head, symbol, second));
        if let Some(directive) = named {
            return self.directive(directive, Some(first), tokens, 2);
        }
        if self.is_function_call(tokens) {
            return self.with_text_replaced(tokens, 1);
        }
        if let Some(body) = symbol.and_then(Symbol::body) {
            return self.call_macro(body.clone(), first);
        }
        if symbol.is_some_and(|symbol| symbol.text().is_some()) {
            return self.with_text_replaced(tokens, 1);
        }
        let is_raw = matches!(head, Head::Directive(directive) if directive.takes_raw_text());
        if !is_raw && self.has_text_to_replace(rest) {
            return self.with_text_replaced(tokens, tokens.len());
        }
        match (head, rest) {
            (_, [equals, value @ ..]) if equals.kind == Kind::Equals && !is_raw => {
                self.assign(first, Cursor::after(equals.span, value))
            }
            (Head::Directive(directive), _) => self.directive(directive, None, tokens, 1),
            (_, [second, items @ ..]) if self.is_typed_data(head, *second, items) => {
                let ty = self.data_type(*second).unwrap_or(Type::NONE);
                self.data(Some(first), ty, Cursor::after(second.span, items))
            }
            (Head::Mnemonic(_) | Head::Prefix(_), _) => self.remembered_instruction_line(tokens),
            (Head::None, _) => match self.data_type(first) {
                Some(ty) => self.data(None, ty, Cursor::after(first.span, rest)),
                None if matches!(self.role(first), Role::Register(register) if register.is_segment()) => {
                    self.instruction_line(tokens)
                }
                None => Err(self.unknown_statement(first, rest)),
            },
        }
    }

    /// The directive in second place, if it makes the first word a name.
    #[inline]
    fn naming_directive(&self, head: Head, symbol: Option<&Symbol>, second: Token) -> Option<Directive> {
        let Head::Directive(directive) = self.head(second) else { return None };
        let is_named = match directive.shape() {
            // To TASM, `call table` defines a table named `call`.
            Shape::Unnamed if directive == Directive::Unsupported => head == Head::Mnemonic(Mnemonic::Call),
            Shape::Unnamed => false,
            Shape::NameFirst => true,
            // `OPTION PROC:PRIVATE`
            Shape::NameByMode if head == Head::Directive(Directive::Option) => false,
            Shape::NameByMode => !self.is_ideal(),
        };
        let is_prose = matches!(head, Head::Directive(first) if first.takes_prose()) && !self.profile.has_loose_lines;
        let is_argument = symbol.is_some_and(|symbol| symbol.body().is_some()) && directive != Directive::Macro;
        let always_wins = directive == Directive::Label && self.profile.label_is_always_directive;
        let is_operand = head != Head::None && !always_wins && self.symbols.is_taken(self.key(second.name));
        (is_named && !is_prose && !is_argument && !is_operand).then_some(directive)
    }

    /// Whether this is `origin point <1, 2>`, and not `inc point ptr [bx]`.
    #[inline]
    fn is_typed_data(&self, head: Head, second: Token, items: &[Token]) -> bool {
        let is_operand = |third: &Token| {
            use Kind::*;
            matches!(third.kind, Comma | Dot | DotWord | OpenBracket | Star | Slash | Plus | Minus)
                || self.role(*third) == Role::Binary(Binary::Ptr)
        };
        (head == Head::None || (items.first().is_some_and(|third| !is_operand(third)) && !self.is_ideal()))
            && self.data_type(second).is_some()
    }

    /// The type that a word defines data of: a structure's name, or in MASM 6 `WORD` and its kin.
    #[inline]
    fn data_type(&self, token: Token) -> Option<Type> {
        match self.role(token) {
            Role::Type(ty) if self.context.syntax == Modes::MASM && ty.size != 0 => {
                // TBYTE holds a binary integer, where DT holds decimal digits.
                Some(if ty == Type::data(10) { Type { kind: TypeKind::Signed, ..ty } } else { ty })
            }
            Role::None => self.symbols.global(self.key(token.name))?.named_type(),
            _ => None,
        }
    }

    /// `skipped` is how many of the tokens are the name and the directive.
    fn directive(&mut self, directive: Directive, name: Option<Token>, tokens: &[Token], skipped: usize) -> Result<()> {
        if name.is_some() && !directive.takes_raw_text() && self.has_text_to_replace(tokens) {
            return self.with_text_replaced(tokens, tokens.len());
        }
        let mut cursor = Cursor::after(tokens[skipped - 1].span, &tokens[skipped..]);
        let name = match name {
            None if directive.shape() == Shape::NameByMode && self.may_name_after(directive) => cursor.eat(Kind::Word),
            name => name,
        };
        self.deferred.context_may_change();
        let wording = self.wording();
        let done = match self.lister {
            Some(_) => self.listed_directive(directive, name, cursor),
            None => self.carry_out(directive, name, cursor),
        };
        if wording != self.wording() {
            self.repeats.forget();
        }
        done
    }

    pub(super) fn carry_out(&mut self, directive: Directive, name: Option<Token>, cursor: Cursor) -> Result<()> {
        match name {
            Some(name) => self.named_directive(directive, name, cursor),
            None => self.unnamed_directive(directive, cursor),
        }
    }

    /// TASM takes Ideal mode's order for a few directives in either mode, and emu8086 for all.
    fn may_name_after(&self, directive: Directive) -> bool {
        use Directive::*;
        match self.context.syntax {
            Modes::TASM => matches!(directive, Endp | Ends | Segment | Label | Group),
            mode => mode != Modes::MASM,
        }
    }

    fn named_directive(&mut self, directive: Directive, name: Token, cursor: Cursor) -> Result<()> {
        use Directive::*;
        match directive {
            Data(size) => self.data(Some(name), Type::data(size.into()), cursor),
            Equ => self.equate(name, cursor),
            Text(operation) => self.text_directive(operation, name, cursor),
            Label => self.typed_label(name, cursor),
            Proc => self.open_procedure(name, cursor),
            Endp => self.close_procedure(Some(name), cursor),
            Proto => self.prototype(name, cursor),
            Segment => self.segment_directive(name, cursor),
            Ends => self.close_block(Some(name), cursor),
            Group => self.group_directive(name, cursor),
            Structure { is_union } => self.open_structure(Some(name), is_union, cursor),
            Record => self.record(name, cursor),
            Enum => self.enumeration(name, cursor),
            Typedef => self.type_definition(name, cursor),
            Macro => self.define_macro(name, cursor),
            _ => self.unnamed_directive(directive, cursor),
        }
    }

    fn unnamed_directive(&mut self, directive: Directive, cursor: Cursor) -> Result<()> {
        use Directive::*;
        let at = cursor.last;
        match directive {
            Data(size) => self.data(None, Type::data(size.into()), cursor),
            Endp => self.close_procedure(None, cursor),
            Ends => self.close_block(None, cursor),
            Structure { is_union } => self.open_structure(None, is_union, cursor),
            Equ | Text(_) | Label | Proc | Proto | Segment | Group | Record | Enum | Typedef | Macro => {
                Err(self.nameless(cursor))
            }
            Arg => self.arguments(cursor),
            Local => self.local_variables(cursor),
            Uses => self.uses(cursor),
            Invoke => self.invoke(cursor),
            Control(control) => self.control(control, cursor),
            Flag(mnemonic) => self.flag_instruction(mnemonic, cursor),
            GetField | SetField => self.field_instruction(directive == GetField, cursor),
            Assume => self.assume(cursor),
            Org => self.origin(cursor),
            Align | Even { .. } => self.alignment(directive, cursor),
            Model => self.model_directive(cursor),
            Section(section) => self.section(section, cursor),
            Startup => self.startup(cursor),
            Exit => self.exit(cursor),
            End => self.end(cursor),
            Public | Extern | Global | Comm => self.linkage_directive(directive, cursor),
            Block(block) => self.repeat_block(block, cursor),
            Endm => Err(codes::UNBALANCED_BLOCK.at(at, "this ENDM closes no macro")),
            Exitm => self.exit_macro(cursor),
            Goto => self.go_to(cursor),
            Purge => self.purge(cursor),
            If(..) | ElseIf(..) | Else | Endif => self.conditional(directive, cursor),
            ErrorIf(condition, wanted) => self.error_if(condition, wanted, cursor),
            Include => self.include(cursor),
            Comment => self.block_comment(at),
            Echo | Display => self.echo(at),
            Processor { cpu, privileged } => self.processor(cpu, privileged, cursor),
            Set(setting) => self.setting(setting, cursor),
            Radix => self.radix_directive(cursor),
            Locals => self.locals_directive(cursor),
            Version => self.version(cursor),
            Option => self.options(cursor),
            Context { pushes } => self.context_directive(pushes, cursor),
            List(_) | Remark | Coprocessor(_) | Ignored => Ok(()),
            Unsupported => Err(codes::UNSUPPORTED.at(at, format!("ea86 does not have `{}`", self.sources.quote(at)))),
        }
    }
}
