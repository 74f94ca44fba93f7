//! .MODEL and the simplified segments, .STARTUP and .EXIT.
//!
//! These are shorthand. Each opens an ordinary segment with a conventional name, and makes the ASSUMEs that go with it.

use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind, Type, TypeKind};
use crate::dialect::masm::profile::ModelStyle;
use crate::dialect::masm::syntax::{Cursor, Expr, Language, Section};
use crate::lex::{Kind, Token, span_of};
use crate::program::{Combine, Datum, Segment};
use crate::source::Span;
use crate::value::{Frame, SegmentId};
use crate::x86::{Cpu, Register, Width};

#[derive(Clone, Copy)]
pub(super) struct Model {
    pub size: MemorySize,
    width: Width,
    has_far_stack: bool,
}

/// The numbers are those of `@Model`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MemorySize {
    Tiny = 1,
    Small,
    Compact,
    Medium,
    Large,
    Huge,
}

impl Model {
    pub const SMALL: Model = Model { size: MemorySize::Small, width: Width::Bits16, has_far_stack: false };

    fn has_far_code(self) -> bool {
        matches!(self.size, MemorySize::Medium | MemorySize::Large | MemorySize::Huge)
    }

    fn has_far_data(self) -> bool {
        matches!(self.size, MemorySize::Compact | MemorySize::Large | MemorySize::Huge)
    }
}

impl Reader<'_> {
    /// The same type, with whatever the model decides filled in.
    #[inline]
    pub fn in_model(&self, ty: Type) -> Type {
        let model = self.segments.model.unwrap_or(Model::SMALL);
        let pointer = |is_far: bool| Type::data(self.context.mode.width.size().bytes() + if is_far { 2 } else { 0 });
        match ty.kind {
            TypeKind::Procedure if model.has_far_code() => Type::FAR,
            TypeKind::Procedure => Type::NEAR,
            TypeKind::CodePointer => pointer(model.has_far_code()),
            TypeKind::DataPointer => pointer(model.has_far_data()),
            _ => ty,
        }
    }

    pub fn has_wide_model(&self) -> bool {
        self.segments.model.is_some_and(|model| model.width == Width::Bits32)
    }

    pub fn model_directive(&mut self, mut cursor: Cursor) -> Result<()> {
        if self.segments.flat.is_some() {
            return Ok(());
        }
        let (at, mut size, mut width, mut has_far_stack) = (cursor.last, None, None, false);
        while let Some(token) = cursor.peek() {
            match self.lower(token) {
                _ if token.kind == Kind::Comma => {}
                "tiny" => size = Some(MemorySize::Tiny),
                "small" => size = Some(MemorySize::Small),
                "compact" => size = Some(MemorySize::Compact),
                "medium" => size = Some(MemorySize::Medium),
                "large" => size = Some(MemorySize::Large),
                "huge" => size = Some(MemorySize::Huge),
                "flat" | "tpascal" | "tchuge" | "os2" | "nt" | "windows" => {
                    let problem =
                        codes::UNSUPPORTED.at(token.span, "ea86 makes DOS programs, and has only their models");
                    self.diagnostics.push(problem.help("they are tiny, small, compact, medium, large and huge"));
                    self.diagnostics.stop();
                    return Ok(());
                }
                "use16" => width = Some(Width::Bits16),
                "use32" => width = Some(Width::Bits32),
                "farstack" => has_far_stack = true,
                "nearstack" | "dos" | "os_dos" | "normal" => {}
                word => match Language::named(word) {
                    // With no comma before it, TASM takes the word for the module's name.
                    Some(_) if self.profile.models == ModelStyle::Borland && self.sources.text(cursor.last) != b"," => {
                        let problem =
                            codes::SYNTAX.at(token.span, "with no comma before it, this does not set the language");
                        self.tolerate(true, problem)?;
                    }
                    Some(language) => self.segments.language = language,
                    None => break,
                },
            }
            cursor.take(1);
        }
        let size = size.ok_or_else(|| self.expected(&cursor, "tiny, small, compact, medium, large or huge"))?;
        if let Some(first) = self.segments.model {
            return if first.size == size {
                Ok(())
            } else {
                Err(codes::MISPLACED.at(at, "a module has one memory model"))
            };
        }
        let widened_at = self.widening().filter(|_| width.is_none());
        let width = width.unwrap_or(if widened_at.is_some() { Width::Bits32 } else { Width::Bits16 });
        let code = self.adopt_model(Model { size, width, has_far_stack }, at)?;
        self.segments.widened = self.segments.widened.or(code.zip(widened_at));
        self.switches.has_fixed_width |= self.profile.models == ModelStyle::Microsoft;
        self.finish(cursor)
    }

    /// Gives the code segment, if it is declared at once.
    fn adopt_model(&mut self, model: Model, at: Span) -> Result<Option<SegmentId>> {
        self.segments.model = Some(model);
        self.context.mode.width = model.width;
        if self.profile.models == ModelStyle::Ungrouped {
            self.predefine_text("@data", "_DATA");
            self.predefine_text("@code", "_TEXT");
            self.predefine_text("@stack", "STACK");
            return Ok(None);
        }
        self.context.counts_from_group = true;
        let code = self.section_segment(Section::Code, None, at)?;
        let data = self.section_segment(Section::Data, None, at).map(|data| self.frame_for(data))?;
        self.assume_frame(Register::Cs, self.frame_for(code));
        self.assume_frame(Register::Ds, data);
        if !model.has_far_stack {
            self.assume_frame(Register::Ss, data);
        }
        let data_size = u8::from(model.has_far_data()) + u8::from(model.size == MemorySize::Huge);
        self.name_code_frame(code);
        self.predefine_text("@data", "DGROUP");
        self.predefine_text("@stack", if model.has_far_stack { "STACK" } else { "DGROUP" });
        self.predefine_text("@model", (model.size as u8).to_string());
        self.predefine_text("@codesize", u8::from(model.has_far_code()).to_string());
        self.predefine_text("@datasize", data_size.to_string());
        self.predefine_text("@interface", format!("{:03X}H", self.segments.language as u8));
        self.predefine_text("@32bit", u8::from(model.width == Width::Bits32).to_string());
        Ok(Some(code))
    }

    fn name_code_frame(&mut self, segment: SegmentId) {
        let name = self.frame_name(self.frame_for(segment)).to_owned();
        self.predefine_text("@code", name);
    }

    fn frame_for(&self, segment: SegmentId) -> Frame {
        self.group_of(Frame::Segment(segment)).unwrap_or(Frame::Segment(segment))
    }

    fn model(&mut self, at: Span) -> Result<Model> {
        if self.segments.model.is_none() && self.profile.models == ModelStyle::Ungrouped {
            self.adopt_model(Model::SMALL, at)?;
        }
        self.segments.model.ok_or_else(|| {
            let problem = codes::MISSING_MODEL.at(at, format!("`{}` needs a memory model", self.sources.quote(at)));
            problem.help(if self.is_ideal() { "write `MODEL small` above it" } else { "write `.model small` above it" })
        })
    }

    /// Finds or declares the segment that a simplified directive means.
    fn section_segment(&mut self, section: Section, written: Option<Token>, at: Span) -> Result<SegmentId> {
        let model = self.model(at)?;
        let (usual_name, class) = match section {
            Section::Code if model.has_far_code() && self.profile.models != ModelStyle::Ungrouped => {
                (format!("{}_TEXT", self.module_name()), "CODE")
            }
            Section::Code => ("_TEXT".into(), "CODE"),
            Section::Data => ("_DATA".into(), "DATA"),
            Section::Const => {
                ("CONST".into(), if self.profile.models == ModelStyle::Microsoft { "CONST" } else { "DATA" })
            }
            Section::Blank => ("_BSS".into(), "BSS"),
            Section::FarData => ("FAR_DATA".into(), "FAR_DATA"),
            Section::FarBlank => ("FAR_BSS".into(), "FAR_BSS"),
            Section::Stack => ("STACK".into(), "STACK"),
        };
        let name =
            written.unwrap_or_else(|| Token::made_up(self.names.intern(usual_name.to_uppercase().as_bytes()), at));
        if let Some(Frame::Segment(known)) = self.frame_named(name.name).map(|term| term.home) {
            return Ok(known);
        }
        let word = model.width.size().bytes();
        let (alignment, combine, is_grouped) = match section {
            Section::Code => (word, Combine::Public, model.size == MemorySize::Tiny),
            Section::FarData | Section::FarBlank => (16, Combine::Private, false),
            Section::Stack => (16, Combine::Stack, !model.has_far_stack),
            _ => (word, Combine::Public, true),
        };
        let group = Token::made_up(self.names.intern(b"DGROUP"), at);
        let group = if is_grouped && self.profile.models != ModelStyle::Ungrouped {
            Some(self.declare_group(group)?)
        } else {
            None
        };
        let segment = Segment::new(self.names.quote(name.name).to_uppercase(), model.width, at);
        self.declare_segment(name, Segment { class: class.into(), alignment, combine, group, ..segment })
    }

    pub fn section(&mut self, section: Section, mut cursor: Cursor) -> Result<()> {
        let at = cursor.last;
        if self.segments.flat.is_some() {
            return self.flat_section(section);
        }
        let written = match section {
            Section::FarData | Section::FarBlank => cursor.eat(Kind::Word),
            Section::Code => {
                let may_be_named = self.segments.model.is_some_and(Model::has_far_code)
                    || self.profile.models == ModelStyle::Microsoft;
                cursor.eat(Kind::Word).filter(|_| may_be_named)
            }
            _ => None,
        };
        let id = self.section_segment(section, written, at)?;
        let before = std::mem::replace(&mut self.segments.open, vec![id]);
        let was_simplified = self.segments.simplified.replace(id);
        self.enter_current_segment();
        let name = self.program.segment(id).name.clone();
        match section {
            Section::Code => {
                self.assume_frame(Register::Cs, self.frame_for(id));
                self.name_code_frame(id);
            }
            Section::FarData => self.predefine_text("@fardata", name),
            Section::FarBlank => self.predefine_text("@fardata?", name),
            Section::Stack => {
                let reserved = self.reserve_stack(cursor);
                if !self.is_ideal() {
                    (self.segments.open, self.segments.simplified) = (before, was_simplified);
                    self.enter_current_segment();
                }
                return reserved;
            }
            _ => {}
        }
        self.finish(cursor)
    }

    fn reserve_stack(&mut self, cursor: Cursor) -> Result<()> {
        let usual = if self.profile.models == ModelStyle::Ungrouped { 256 } else { 1024 };
        let size = if cursor.rest.is_empty() { usual } else { self.constant_at(cursor)? };
        let size = u32::try_from(size)
            .map_err(|_| codes::VALUE_OUT_OF_RANGE.at(cursor.span(), "a stack's size cannot be negative"))?;
        let odd = if self.profile.models == ModelStyle::Microsoft { size % 2 } else { 0 };
        let span = cursor.last.to(span_of(cursor.rest).unwrap_or(cursor.last));
        // A second directive can make the stack larger, and adds nothing otherwise.
        let more = size.saturating_add(odd).saturating_sub(self.program.current().counter());
        self.program.data(vec![Datum::Reserved(more)], span)
    }

    /// Marks the entry point, and points DS, and SS if it is in the same group, at the data.
    pub fn startup(&mut self, cursor: Cursor) -> Result<()> {
        if self.segments.flat.is_some() {
            return Ok(());
        }
        let model = self.model(cursor.last)?;
        self.open_segment(cursor.last)?;
        if model.size == MemorySize::Tiny {
            self.list_implied("\tORG\t100h");
            self.program.org(0x100, cursor.last);
        }
        self.generate_line(if self.naming.has_private_labels { b"@Startup::" } else { b"@Startup:" });
        self.linkage.startup = Some(cursor.last);
        if model.size == MemorySize::Tiny {
            return Ok(());
        }
        let is_8086 = self.context.mode.cpu == Cpu::I8086;
        let through =
            if !is_8086 && !model.has_far_stack && self.profile.models == ModelStyle::Microsoft { "AX" } else { "DX" };
        self.generate("MOV", format!("{through},@data"));
        self.generate("MOV", format!("DS,{through}"));
        if !model.has_far_stack && self.profile.models != ModelStyle::Ungrouped {
            self.generate("MOV", "BX,SS");
            self.generate("SUB", format!("BX,{through}"));
            let shifts =
                if is_8086 && self.profile.repeats_shifts_below.is_none() { &["BX,1"; 4][..] } else { &["BX,4"] };
            shifts.iter().for_each(|operands| self.generate("SHL", operands));
            // The earliest 8086s take an interrupt between the two halves of a change of stack.
            is_8086.then(|| self.generate("CLI", ""));
            self.generate("MOV", format!("SS,{through}"));
            self.generate("ADD", "SP,BX");
            is_8086.then(|| self.generate("STI", ""));
        }
        self.finish(cursor)
    }

    pub fn exit(&mut self, cursor: Cursor) -> Result<()> {
        let Some(code) = span_of(cursor.rest) else {
            self.generate("MOV", if self.profile.models == ModelStyle::Ungrouped { "AX,04C00h" } else { "AH,4Ch" });
            self.generate("INT", "21h");
            return Ok(());
        };
        let node = self.parse_expression(cursor.rest, cursor.last)?;
        let term = self.evaluate_now(node)?.unwrap_or(Term::ZERO);
        let is_one_instruction = match self.profile.models {
            ModelStyle::Borland => true,
            ModelStyle::Microsoft => matches!(self.tree.expr(node), Expr::Number(..=0xFF)),
            ModelStyle::Ungrouped => term.kind == TermKind::Number,
        };
        if is_one_instruction {
            let number = self.constant(&term, code)?;
            self.generate("MOV", format!("AX,04C{:02X}h", number as u8));
        } else {
            if term.kind != TermKind::Register(Register::Al) {
                self.generate("MOV", [b"AL,", self.sources.text(code)].concat());
            }
            self.generate("MOV", "AH,4Ch");
        }
        self.generate("INT", "21h");
        Ok(())
    }
}
