//! Calls that push their own arguments: TASM's `CALL p, a, b` and MASM's INVOKE.

use super::frame::hex;
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind, Type, TypeKind};
use crate::dialect::masm::listing::Role;
use crate::dialect::masm::syntax::{Cursor, Language};
use crate::lex::{Kind, Token, span_of};
use crate::value::Frame;
use crate::x86::{Cpu, Register, Size};

/// One argument of INVOKE.
struct Argument<'t> {
    tokens: &'t [Token],
    text: String,
    /// The bytes that its parameter has, if it has one.
    size: Option<u32>,
}

impl Reader<'_> {
    #[inline]
    pub(super) fn has_call_arguments(&self, tokens: &[Token]) -> bool {
        tokens.len() > 1
            && self.profile.has_extended_push
            && (tokens.iter().any(|token| token.kind == Kind::Comma) || self.language_after_target(tokens).is_some())
    }

    fn language_after_target(&self, tokens: &[Token]) -> Option<(usize, Language)> {
        tokens.windows(2).enumerate().find_map(|(index, pair)| {
            let ends_target = match pair[0].kind {
                Kind::Word => self.role(pair[0]) == crate::dialect::masm::syntax::Role::None || pair[0].span.len() <= 2,
                kind => matches!(kind, Kind::CloseBracket | Kind::Close | Kind::DotWord),
            };
            Some((index + 1, Language::named(self.lower(pair[1])).filter(|_| ends_target)?))
        })
    }

    pub(super) fn call_with_arguments(&mut self, mut cursor: Cursor) -> Result<()> {
        let heading = Cursor { ..cursor }.take_until(&[Kind::Comma]);
        let (length, named) =
            self.language_after_target(heading).map_or((heading.len(), None), |(at, it)| (at, Some(it)));
        let target = span_of(cursor.take(length)).ok_or_else(|| self.expected(&cursor, "a procedure"))?;
        cursor.take(usize::from(named.is_some()));
        cursor.eat(Kind::Comma);
        let (language, mut arguments) = (named.unwrap_or(self.segments.language), split_at_commas(cursor));
        if language == Language::None && !arguments.is_empty() {
            let problem = codes::OPERAND_COUNT.at(target, "CALL can push arguments only for a language");
            return Err(problem.help("name one, as in `call sum c, ax, bx`, or PUSH them yourself"));
        }
        self.list_as(if arguments.is_empty() { Role::Whole } else { Role::Call });
        if language.pushes_backward() {
            arguments.reverse();
        }
        let mut bytes = 0;
        for argument in arguments {
            let text = span_of(argument).ok_or_else(|| codes::SYNTAX.at(target, "one of the arguments is empty"))?;
            self.parse_operands(argument, crate::dialect::masm::syntax::Separator::Space)?;
            for node in self.tree.pending.clone() {
                let term = self.evaluate_now(node)?.unwrap_or(Term::ZERO);
                bytes += self.pushed_size(&term);
            }
            self.generate("PUSH", self.sources.text(text).to_vec());
        }
        let target = self.sources.text(target);
        self.generate("CALL", if self.naming.keeps_case { target.to_vec() } else { target.to_ascii_uppercase() });
        self.clean_up_after(language.callee_cleans_up(), bytes);
        Ok(())
    }

    fn pushed_size(&self, term: &Term) -> u32 {
        match term.kind {
            TermKind::Register(register) if register.is_general() => register.size().bytes().max(2),
            TermKind::Address if term.ty.size != 0 => term.ty.size.next_multiple_of(2),
            _ if term.is_cast && term.ty.size > 2 => term.ty.size,
            _ => term.width.unwrap_or(self.context.mode.width).size().bytes(),
        }
    }

    fn clean_up_after(&mut self, callee_does: bool, bytes: u32) {
        if !callee_does && bytes != 0 {
            self.generate("ADD", format!("{},{}", self.stack_names().1, hex(bytes)));
        }
    }

    pub fn invoke(&mut self, mut cursor: Cursor) -> Result<()> {
        self.enter_code(cursor.last)?;
        let name = self.expect_name(&mut cursor)?;
        let signature = self.procedures.signatures.get(&self.key(name.name)).cloned().ok_or_else(|| {
            let message = format!("INVOKE does not know `{}` yet", self.sources.quote(name.span));
            codes::UNDEFINED_SYMBOL.at(name.span, message).help("its PROC or a PROTO for it must stand above this line")
        })?;
        cursor.eat(Kind::Comma);
        let (given, fixed) =
            (split_at_commas(cursor), signature.arguments.len() - usize::from(signature.is_open_ended));
        if given.len() < fixed || (given.len() > fixed && !signature.is_open_ended) {
            return Err(codes::OPERAND_COUNT
                .at(name.span, format!("this procedure takes {fixed} arguments, not {}", given.len())));
        }
        let mut arguments: Vec<Argument> = (given.iter().enumerate())
            .map(|(index, &tokens)| Argument {
                tokens,
                text: span_of(tokens).map_or_else(String::new, |span| self.operand_text(span)),
                size: signature.arguments[..fixed].get(index).map(|parameter| parameter.ty.size),
            })
            .collect();
        if signature.language.pushes_backward() {
            arguments.reverse();
        }
        let (mut bytes, mut has_used_ax) = (0, false);
        for argument in &arguments {
            bytes += self.push_argument(argument, name, &mut has_used_ax)?;
        }
        self.generate("CALL", self.sources.text(name.span).to_vec());
        self.clean_up_after(signature.language.callee_cleans_up() && !signature.is_open_ended, bytes);
        Ok(())
    }

    /// Gives the bytes pushed.
    fn push_argument(&mut self, argument: &Argument, call: Token, has_used_ax: &mut bool) -> Result<u32> {
        let Argument { tokens, text, size } = argument;
        if let Some((high, low)) = text.split_once("::") {
            [high, low].into_iter().for_each(|half| self.generate("PUSH", half));
            return Ok(4);
        }
        let is_address = tokens.first().is_some_and(|&first| self.lower(first) == "addr");
        let node = self.parse_expression(&tokens[usize::from(is_address)..], call.span)?;
        let (term, at) = (self.evaluate_now(node)?.unwrap_or(Term::ZERO), self.tree.span(node));
        let uses_ax = |register: Register| {
            register.is_general() && matches!(register, Register::Al | Register::Ah | Register::Ax | Register::Eax)
        };
        if *has_used_ax && matches!(term.kind, TermKind::Register(register) if uses_ax(register)) {
            return Err(codes::INVALID_OPERANDS.at(at, "INVOKE has already used AX to push another argument"));
        }
        let (word, text) = (self.context.mode.width.size().bytes(), self.operand_text(at));
        let own = match term.kind {
            _ if is_address => self.in_model(Type { kind: TypeKind::DataPointer, size: 0 }).size,
            TermKind::Register(register) => register.size().bytes(),
            TermKind::Address if !term.ty.is_code() => term.ty.size,
            _ => 0,
        };
        let room = size.unwrap_or(own).max(1).next_multiple_of(word);
        let steps = match term.kind {
            _ if is_address => self.steps_for_address(&term, &text, room > word),
            TermKind::Register(_) | TermKind::Address if !term.ty.is_code() => {
                if own > size.unwrap_or(own).max(word) {
                    return Err(codes::SIZE_MISMATCH.at(at, "this argument is bigger than its parameter"));
                }
                self.steps_for_value(&term, &text, if own == 0 { room } else { own }, size.unwrap_or(room))
            }
            _ => self.steps_for_number(&term, &text, room),
        };
        for step in steps {
            *has_used_ax |= !step.starts_with("PUSH");
            self.generate_line(format!("\t{step}").as_bytes());
        }
        Ok(room)
    }

    fn steps_for_address(&self, term: &Term, text: &str, is_far: bool) -> Vec<String> {
        let ax = if self.context.mode.width.size() == Size::Word { "AX" } else { "EAX" };
        let holds = |&register: &Register| self.covers(self.assumed_frame(register), term.home);
        let segment = match term.base {
            Some(Register::Bp) => term.segment.or(Some(Register::Ss)),
            _ if term.home == Frame::Own => term.segment.or(Some(Register::Ds)),
            _ => term.segment.or([Register::Ds, Register::Ss, Register::Es, Register::Cs].into_iter().find(holds)),
        };
        let mut steps = match segment {
            _ if !is_far => Vec::new(),
            Some(register) => vec![format!("PUSH {}", register.name())],
            None => self.steps_for_word(&format!("SEG {text}"), false),
        };
        match term.has_registers() || self.context.mode.cpu == Cpu::I8086 {
            true => steps.extend([format!("LEA {ax},{text}"), format!("PUSH {ax}")]),
            false => steps.push(format!("PUSH OFFSET {text}")),
        }
        steps
    }

    fn steps_for_word(&self, text: &str, is_zero: bool) -> Vec<String> {
        match self.context.mode.cpu {
            Cpu::I8086 => vec![if is_zero { "XOR AX,AX".into() } else { format!("MOV AX,{text}") }, "PUSH AX".into()],
            _ => vec![format!("PUSH {text}")],
        }
    }

    fn steps_for_number(&self, term: &Term, text: &str, room: u32) -> Vec<String> {
        match term.as_constant() {
            _ if room == self.context.mode.width.size().bytes() => {
                self.steps_for_word(text, term.as_constant() == Some(0))
            }
            _ if self.context.mode.cpu >= Cpu::I386 && room == 4 => vec![format!("PUSHD {text}")],
            Some(number) => {
                let words = (0..room.min(8) / 2).rev().map(|index| (number >> (16 * index) & 0xFFFF) as u32);
                words.flat_map(|word| self.steps_for_word(&hex(word), word == 0)).collect()
            }
            None => [format!("SEG {text}"), text.to_owned()]
                .iter()
                .flat_map(|half| self.steps_for_word(half, false))
                .collect(),
        }
    }

    /// A register or a variable of `own` bytes, widened to `wanted`.
    fn steps_for_value(&self, term: &Term, text: &str, own: u32, wanted: u32) -> Vec<String> {
        let (is_signed, is_386) = (term.ty.kind == TypeKind::Signed, self.context.mode.cpu >= Cpu::I386);
        let is_register = matches!(term.kind, TermKind::Register(_));
        let load_al = (!text.eq_ignore_ascii_case("al")).then(|| format!("MOV AL,{text}"));
        let steps: Vec<String> = match (own, wanted) {
            (1 | 2, 4) if is_386 => {
                vec![format!("MOV{}X EAX,{text}", if is_signed { 'S' } else { 'Z' }), "PUSH EAX".into()]
            }
            (1, 1) if is_register && text.ends_with(['l', 'L']) => vec![format!("PUSH {}X", &text[..1])],
            (1, 1) => load_al.into_iter().chain(["PUSH AX".into()]).collect(),
            (1, 2) if is_386 && is_signed => vec![format!("MOVSX AX,{text}"), "PUSH AX".into()],
            (1, 2) => load_al
                .into_iter()
                .chain([if is_signed { "CBW" } else { "XOR AH,AH" }.into(), "PUSH AX".into()])
                .collect(),
            (1 | 2, 4) if is_signed => {
                let load = if own == 1 {
                    vec![format!("MOV AL,{text}"), "CBW".into()]
                } else {
                    vec![format!("MOV AX,{text}")]
                };
                load.into_iter().chain(["CWD", "PUSH DX", "PUSH AX"].map(String::from)).collect()
            }
            (1 | 2, 4) => [self.steps_for_word("0", true), self.steps_for_value(term, text, own, 2)].concat(),
            _ if is_register => vec![format!("PUSH {text}")],
            _ => {
                let (step, name) = if is_386 && own.is_multiple_of(4) { (4, "DWORD") } else { (2, "WORD") };
                (0..own.min(0x1_0000).div_ceil(step))
                    .rev()
                    .map(|index| format!("PUSH {name} PTR ({text})+{}", hex(index * step)))
                    .collect()
            }
        };
        steps
    }
}

fn split_at_commas(mut cursor: Cursor<'_>) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    while !cursor.rest.is_empty() {
        parts.push(cursor.take_until(&[Kind::Comma]));
        cursor.take(1);
    }
    parts
}
