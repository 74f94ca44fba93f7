//! MASM 6's INVOKE, which checks a call's arguments against the procedure's parameters, pushes them and calls.
//!
//! An argument that PUSH cannot take as it stands goes through AX: a byte, an address that needs LEA, and on the 8086
//! any number. So the one thing carried from argument to argument is what AX holds.

use super::calls::split_at_commas;
use super::frame::hex;
use super::procedure::Signature;
use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind, Type, TypeKind};
use crate::dialect::masm::syntax::Cursor;
use crate::lex::{Kind, Token, span_of};
use crate::source::Span;
use crate::value::Frame;
use crate::x86::{Cpu, Register, Size, Width};

struct Argument {
    term: Term,
    text: String,
    at: Span,
}

/// The instructions that push the arguments.
struct Pushes {
    cpu: Cpu,
    /// The bytes in a place on the stack.
    slot: u32,
    lines: Vec<String>,
    ax: Accumulator,
    /// Why the last argument will not arrive as it was written, though the instructions are ML's.
    flaw: Option<&'static str>,
}

#[derive(Clone, Copy, Default)]
struct Accumulator {
    is_used: bool,
    /// The number that ML believes each half to hold.
    low: Option<u8>,
    high: Option<u8>,
    /// ML does not notice that a doubleword constant has gone through AX.
    is_belief_false: bool,
}

impl Reader<'_> {
    pub fn invoke(&mut self, mut cursor: Cursor) -> Result<()> {
        self.enter_code(cursor.last)?;
        self.switches.has_met_masm_6 = true;
        let target = cursor.take_until(&[Kind::Comma]);
        let at = span_of(target).ok_or_else(|| self.expected(&cursor, "a procedure"))?;
        let signature = self.signature_of(target, at)?;
        cursor.eat(Kind::Comma);
        let parameters = &signature.arguments[..signature.arguments.len() - usize::from(signature.is_open_ended)];
        let mut given: Vec<_> = split_at_commas(cursor).into_iter().enumerate().collect();
        if given.len() < parameters.len() || (given.len() > parameters.len() && !signature.is_open_ended) {
            let message = format!("this procedure takes {} arguments, not {}", parameters.len(), given.len());
            return Err(codes::OPERAND_COUNT.at(at, message));
        }
        if signature.language.pushes_backward() {
            given.reverse();
        }
        let (cpu, slot) = (self.context.mode.cpu, self.context.mode.width.size().bytes());
        let (mut pushes, mut bytes) =
            (Pushes { cpu, slot, lines: Vec::new(), ax: Accumulator::default(), flaw: None }, 0u32);
        for (index, tokens) in given {
            let size = parameters.get(index).map(|parameter| parameter.ty.size);
            bytes = bytes.saturating_add(self.push_argument(tokens, size, at, &mut pushes)?);
            pushes.lines.drain(..).for_each(|line| self.generate_line(format!("\t{line}").as_bytes()));
            if let Some(flaw) = pushes.flaw.take() {
                let problem = codes::SIZE_MISMATCH.at(span_of(tokens).unwrap_or(at), flaw);
                self.tolerate(true, problem.help("load the argument into a register of the parameter's size first"))?;
            }
        }
        let target = self.sources.text(at).to_vec();
        self.generate("CALL", target);
        self.clean_up_after(signature.callee_cleans_up(), bytes);
        Ok(())
    }

    /// A procedure has its own signature, and a pointer has that of the prototype that it points at.
    fn signature_of(&mut self, target: &[Token], at: Span) -> Result<Signature> {
        if let [name] = target
            && let Some(signature) = self.procedures.signatures.get(&self.key(name.name))
        {
            return Ok(signature.clone());
        }
        let node = self.parse_expression(target, at)?;
        let ty = self.evaluate(node).map_or(Type::NONE, |term| self.type_with_assumption(&term));
        self.prototype_of(self.types.pointee(ty).unwrap_or(ty)).cloned().ok_or_else(|| {
            let message = format!("INVOKE does not know what `{}` takes", self.sources.quote(at));
            codes::UNDEFINED_SYMBOL.at(at, message).help("its PROC or a PROTO for it must stand above this line")
        })
    }

    /// `size` is the parameter's, which a VARARG does not have. Gives the bytes that the argument takes on the stack.
    fn push_argument(&mut self, tokens: &[Token], size: Option<u32>, call: Span, pushes: &mut Pushes) -> Result<u32> {
        if let Some(split) = tokens.windows(2).position(|pair| pair.iter().all(|token| token.kind == Kind::Colon)) {
            let halves =
                [self.argument(&tokens[..split], call, pushes)?, self.argument(&tokens[split + 2..], call, pushes)?];
            halves.iter().for_each(|half| pushes.push(&half.text));
            let pushed = halves.iter().map(|half| half.own_size().max(2)).sum();
            return if size.is_none_or(|size| size == pushed) { Ok(pushed) } else { Err(halves[0].misfit()) };
        }
        let is_address = tokens.len() > 1 && self.lower(tokens[0]) == "addr";
        let argument = self.argument(&tokens[usize::from(is_address)..], call, pushes)?;
        let term = argument.term;
        if is_address || term.kind == TermKind::Address && term.ty.is_code() {
            return Ok(self.push_address(&argument, size, pushes));
        }
        let is_stored = matches!(term.kind, TermKind::Register(_) | TermKind::Address);
        let own = match term.as_constant() {
            _ if is_stored => argument.own_size(),
            Some(number) => [Size::Byte, Size::Word].into_iter().find(|it| it.holds(number)).map_or(4, Size::bytes),
            None => 0,
        };
        let wanted = size.unwrap_or(own.max(pushes.slot)).max(1);
        match term.as_constant() {
            _ if own > wanted || own != 0 && own < wanted && wanted > 4 => return Err(argument.misfit()),
            // A near pointer is taken to point into the segment that it lies in.
            _ if matches!(term.ty.kind, TypeKind::Pointer(_)) && term.kind == TermKind::Address && own < wanted => {
                self.push_segment(&argument, pushes);
                pushes.stored(&argument, own, own);
            }
            _ if is_stored => pushes.stored(&argument, if own == 0 { wanted } else { own }, wanted),
            Some(number) => pushes.number(number, wanted),
            None if wanted > pushes.slot => {
                pushes.unknown_number(&format!("SEG {}", argument.text));
                pushes.unknown_number(&argument.text);
            }
            None => pushes.unknown_number(&argument.text),
        }
        Ok(wanted.checked_next_multiple_of(pushes.slot).unwrap_or(wanted))
    }

    fn argument(&mut self, tokens: &[Token], call: Span, pushes: &Pushes) -> Result<Argument> {
        let node = self.parse_expression(tokens, call)?;
        let (term, at) = (self.evaluate_now(node)?.unwrap_or(Term::ZERO), self.tree.span(node));
        let register = if let TermKind::Register(register) = term.kind { Some(register) } else { None };
        let is_ax = |register| matches!(register, Register::Al | Register::Ah | Register::Ax | Register::Eax);
        if pushes.ax.is_used && [register, term.base, term.index].into_iter().flatten().any(is_ax) {
            return Err(codes::INVALID_OPERANDS.at(at, "INVOKE has already used AX to push another argument"));
        }
        Ok(Argument { term: Term { ty: self.type_with_assumption(&term), ..term }, text: self.operand_text(at), at })
    }

    fn push_segment(&self, Argument { term, text, .. }: &Argument, pushes: &mut Pushes) {
        let holds = |&register: &Register| self.covers(self.assumed_frame(register), term.home);
        let segment = term.segment.or(match term.base {
            Some(Register::Bp | Register::Ebp | Register::Esp) => Some(Register::Ss),
            _ if term.home == Frame::Own && term.value.anchor.is_none() => Some(Register::Ds),
            _ => [Register::Ds, Register::Ss, Register::Cs].into_iter().find(holds),
        });
        match segment {
            Some(register) => pushes.push(register.name()),
            None => pushes.unknown_number(&format!("SEG {text}")),
        }
    }

    fn push_address(&self, argument: &Argument, size: Option<u32>, pushes: &mut Pushes) -> u32 {
        let Argument { term, text, .. } = argument;
        let width = match term.base.or(term.index).map(Register::size) {
            Some(Size::Word) => Width::Bits16,
            _ => self.context.mode.width,
        };
        let usual = if term.ty.is_code() { TypeKind::CodePointer } else { TypeKind::DataPointer };
        let is_far = match size {
            Some(size) => size > width.size().bytes(),
            None => term.ty == Type::FAR || self.in_model(Type { kind: usual, size: 0 }).size > pushes.slot,
        };
        if is_far {
            self.push_segment(argument, pushes);
        }
        if term.has_registers() || pushes.cpu == Cpu::I8086 && !term.ty.is_code() {
            let ax = if width == Width::Bits16 { "AX" } else { "EAX" };
            pushes.through(ax, [format!("LEA {ax},{text}")]);
        } else {
            pushes.unknown_number(&format!("OFFSET {text}"));
        }
        width.size().bytes() + if is_far { pushes.slot } else { 0 }
    }
}

impl Argument {
    /// Zero if nothing says.
    fn own_size(&self) -> u32 {
        if let TermKind::Register(register) = self.term.kind { register.size().bytes() } else { self.term.ty.size }
    }

    fn misfit(&self) -> Problem {
        codes::SIZE_MISMATCH.at(self.at, "this argument does not fit its parameter")
    }
}

impl Pushes {
    fn push(&mut self, operand: &str) {
        self.lines.push(format!("PUSH {operand}"));
    }

    /// Loads the accumulator, and pushes it.
    fn through(&mut self, accumulator: &str, loads: impl IntoIterator<Item = String>) {
        for load in loads {
            self.lines.push(load);
            self.ax = Accumulator { is_used: true, ..Accumulator::default() };
        }
        self.push(accumulator);
    }

    /// A number that only the linker knows.
    fn unknown_number(&mut self, text: &str) {
        if self.cpu == Cpu::I8086 { self.through("AX", [format!("MOV AX,{text}")]) } else { self.push(text) }
    }

    fn number(&mut self, number: i64, size: u32) {
        match (size > self.slot, self.cpu) {
            (false, Cpu::I8086) => self.short_number(number, size),
            (false, _) => self.push(&hex(if self.slot == 4 { number as u32 } else { number as u32 & 0xFFFF })),
            (true, cpu) if cpu >= Cpu::I386 => self.lines.push(format!("PUSHD {}", hex(number as u32))),
            (true, _) => {
                let (high, low) = (number as u32 >> 16, number as u32 & 0xFFFF);
                let before = self.ax;
                self.word(high);
                match number {
                    0 if self.cpu == Cpu::I8086 => self.push("AX"),
                    _ => self.unknown_number(&hex(low)),
                }
                let [held_low, held_high] = (low as u16).to_le_bytes().map(Some);
                self.ax = Accumulator {
                    is_used: self.ax.is_used,
                    is_belief_false: (before.low, before.high) != (held_low, held_high),
                    ..before
                };
            }
        }
    }

    fn word(&mut self, word: u32) {
        match word {
            0 if self.cpu == Cpu::I8086 => self.through("AX", ["XOR AX,AX".into()]),
            _ => self.unknown_number(&hex(word)),
        }
    }

    /// On the 8086, a number that is in AX already is not loaded again.
    fn short_number(&mut self, number: i64, size: u32) {
        let (before, [low, high]) = (self.ax, (number as u16).to_le_bytes());
        if before.low == Some(low) && (size == 1 || before.high == Some(high)) {
            if before.is_belief_false {
                self.flaw = Some("like ML, INVOKE takes this number to be in AX still, and pushes another");
            }
            self.push("AX");
        } else if size == 1 {
            self.through("AX", [if low == 0 { "XOR AL,AL".into() } else { format!("MOV AL,{}", hex(low.into())) }]);
            (self.ax.low, self.ax.high) = (Some(low), before.high.filter(|_| !before.is_belief_false));
        } else {
            self.word(number as u32 & 0xFFFF);
            (self.ax.low, self.ax.high) = (Some(low), Some(high));
        }
    }

    /// A register or a variable of `own` bytes, widened to `wanted`.
    fn stored(&mut self, argument: &Argument, own: u32, wanted: u32) {
        let Argument { term, text, .. } = argument;
        let (is_signed, is_386, is_wide) = (term.ty.kind == TypeKind::Signed, self.cpu >= Cpu::I386, self.slot == 4);
        let load_al = (term.kind != TermKind::Register(Register::Al)).then(|| format!("MOV AL,{text}"));
        let from_al =
            |steps: &[&str]| load_al.iter().cloned().chain(steps.iter().map(|&step| step.into())).collect::<Vec<_>>();
        match (own, wanted) {
            (1, 1) => self.through(if is_wide { "EAX" } else { "AX" }, from_al(&[])),
            (1, 2) if is_wide => {
                self.through("EAX", from_al(&[if is_signed { "MOVSX EAX,AL" } else { "MOVZX EAX,AL" }]))
            }
            (1, 2) => self.through("AX", from_al(&[if is_signed { "CBW" } else { "XOR AH,AH" }])),
            (1 | 2, 3..) if is_signed && is_386 => self.through("EAX", [format!("MOVSX EAX,{text}")]),
            (1 | 2, 3..) if is_signed => {
                let load = if own == 1 { from_al(&["CBW"]) } else { vec![format!("MOV AX,{text}")] };
                self.through("DX", load.into_iter().chain(["CWD".into()]));
                self.push("AX");
            }
            (1 | 2, 3..) => {
                self.word(0);
                match own {
                    1 => self.through("AX", from_al(&[if is_386 { "MOVZX AX,AL" } else { "XOR AH,AH" }])),
                    _ => self.push(text),
                }
                if is_wide {
                    self.flaw = Some("like ML, INVOKE pushes six bytes for this argument, and not four");
                }
            }
            _ => self.in_parts(argument, own),
        }
    }

    /// The highest part first, so that the whole lies on the stack as it does in memory.
    fn in_parts(&mut self, Argument { term, text, .. }: &Argument, size: u32) {
        if self.slot == 4 && matches!(size % 4, 1 | 2) {
            self.lines.push("SUB ESP,2".into());
        }
        if matches!(term.kind, TermKind::Register(_)) {
            return self.push(text);
        }
        let mut left = size.min(0x1_0000);
        if left % 2 == 1 {
            left -= 1;
            self.through("AX", [format!("MOV AL,BYTE PTR ({text})+{}", hex(left))]);
        }
        while left > 0 {
            let (step, name) = if self.cpu >= Cpu::I386 && left.is_multiple_of(4) { (4, "DWORD") } else { (2, "WORD") };
            left -= step;
            self.push(&format!("{name} PTR ({text})+{}", hex(left)));
        }
    }
}
