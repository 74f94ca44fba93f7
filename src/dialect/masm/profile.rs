//! How TASM, MASM and emu8086 differ.
//!
//! They read one language, and this front end reads it for all three. Wherever they part, it asks the profile.

use super::syntax::Modes;
use crate::program::{Fill, JumpSizing, Program};
use crate::x86::{Cpu, Policy, Size};

pub struct Profile {
    /// Which reserved words it starts with.
    pub syntax: Modes,
    pub policy: &'static Policy,
    pub cpu: Cpu,
    pub jump_sizing: JumpSizing,
    /// Whether a module that tells its passes apart is given the sizes of a single pass.
    pub has_compatibility_pass: bool,

    // Lines, names and numbers.
    /// Whether `@@:` labels exist from the start, and labels are private to their PROC.
    pub has_private_labels: bool,
    /// Whether `jmp label` defines a label named `jmp`, even where `label` is a name.
    pub label_is_always_directive: bool,
    /// Whether a register may be defined as a name, which then has no effect.
    pub ignores_register_as_name: bool,
    /// Whether a field's name is known only within its structure.
    pub has_private_fields: bool,
    /// Whether a line that ends in a comma goes on.
    pub continues_after_comma: bool,
    pub ignores_extra_text: bool,
    /// Whether `Y` and `T` end binary and decimal numbers, so that `B` and `D` can be digits.
    pub has_radix_letters: bool,
    /// Whether a letter in a decimal number is a digit all the same, so that `9F` is 105, and `1E3` is no real.
    pub forgives_digits: bool,
    /// Whether `&` and characters beyond ASCII can be part of a name, and the latter are otherwise blanks.
    pub takes_odd_characters: bool,
    /// `0x1F` and `0000_1111b`.
    pub has_c_numbers: bool,
    /// `<<` and `>>`.
    pub has_c_shifts: bool,
    /// `JMP 100h` and `JMP 0FFFFh:0`.
    pub jumps_to_numbers: bool,
    /// `b.[bx]`, `w.[bx]`, and `byte [bx]` with no PTR.
    pub has_size_letters: bool,
    /// `#make_com#` lines, `jmp done:`, `es: lodsb`, `name ENDM`, and TITLE or NAME as a name.
    pub has_loose_lines: bool,
    pub macros: MacroLanguage,
    /// Whether a module that has errors is tried as MASM 5 source, under OPTION M510.
    pub falls_back_to_masm_5: bool,
    /// Whether the segments, .MODEL, ASSUME, END and the names on ENDS and ENDP may all be left out.
    pub needs_no_frame: bool,
    /// Whether `emu8086.inc` is supplied.
    pub has_built_in_include: bool,

    // Operands.
    /// The size of memory that nothing gives a size to. With none, that is an error.
    pub default_size: Option<Size>,
    /// Whether taking that size is the dialect's rule, and so draws no warning.
    pub guesses_size_silently: bool,
    /// Whether a register decides the size beside a variable of another, with a warning.
    pub forgives_sizes: bool,
    /// Whether `[80h]` is memory. Otherwise it is the number.
    pub brackets_mean_memory: bool,
    pub inner_override: InnerOverride,
    pub offset_in_address: OffsetInAddress,
    /// Whether the operands of a string instruction need an ASSUME that reaches them.
    pub checks_string_operands: bool,
    /// Whether `CALL code:label` is a far call, though the label is near.
    pub override_makes_far: bool,
    /// Whether a label as an operand is its offset.
    pub label_is_offset: bool,
    /// Whether EBX is the base of `[eax+ebx]`.
    pub last_register_is_base: bool,
    /// Whether OFFSET of a segment's name is the offset of its end.
    pub segment_is_its_end: bool,
    /// Whether OFFSET counts from the group even with no .MODEL.
    pub offsets_count_from_group: bool,
    pub needs_assume_cs: bool,
    /// Whether an ENDS or a nameless ENDP that closes nothing, a second ELSE, and an ORG outside any segment, all pass.
    pub forgives_stray_directives: bool,
    /// TASM's own sense of the operators: TYPE of a register is 0, SIZE and its kin take a bare name,
    /// PTR makes an offset memory, `[bx-si]` adds, and `?` in an expression is zero.
    pub has_borland_operators: bool,

    /// Whether SHR and EQ see only a number's bits, and not its sign, and a product wraps.
    pub computes_on_bits: bool,
    /// Whether a size on a number, or PUSHW and PUSHD, forbids the sign-extended byte.
    pub has_strict_casts: bool,
    /// Whether `[bx+0FFFFh]` has a word of displacement, where `[bx-1]` has a byte.
    pub sizes_displacement_as_written: bool,
    /// Whether `es:[6Ch]` is as wide as the segment that ES is assumed to hold, and not as the code.
    pub sizes_address_by_segment: bool,
    /// Whether a number too large for a word operand is cut to fit.
    pub cuts_wide_numbers: bool,
    /// Whether memory with no size is a word, if an offset or a segment is stored there or is part of its address.
    pub offset_gives_size: bool,
    /// Whether `LEA dx, OFFSET v` passes, as `LEA dx, v`.
    pub lea_takes_offset: bool,
    /// Whether a doubleword variable stands for its low word, there being no 32-bit operands.
    pub reads_doubleword_as_word: bool,
    /// Whether an override leaves `OFFSET v` or a label of code the number that it is.
    pub ignores_override_on_offset: bool,
    /// Whether the bits of `.TYPE` are those of MASM 6's OPATTR.
    pub has_operand_attributes: bool,

    // Types and data.
    pub types: TypeSystem,
    pub allows_empty_dup: bool,
    /// EQU of a longer string than this is text.
    pub longest_string_as_number: usize,
    /// Whether a symbol holds only 16 bits and a sign before the 386.
    pub has_narrow_symbols: bool,
    /// Whether `DB label` stores the low byte of the offset. Otherwise it is an error.
    pub stores_address_in_byte: bool,

    // Instructions that are rewritten.
    /// `LODSB es:[si]`
    pub has_operands_on_sized_strings: bool,
    /// Whether FLD, FST, FSTP and FFREE with no operand take ST(1).
    pub has_default_stack_operand: bool,
    /// Whether LEA becomes MOV, and a jump takes a shorter form than the one asked for.
    pub is_smart: bool,
    /// Whether a conditional jump that cannot reach goes round by a JMP, with no JUMPS directive.
    pub extends_jumps: bool,
    pub extends_loops: bool,
    /// Below this processor, a shift by a constant is repeated single shifts.
    pub repeats_shifts_below: Option<Cpu>,
    /// The greatest count for which it is.
    pub most_repeated_shifts: i64,
    /// `PUSH 5` on the 8086, `PUSH ax bx`, and `CALL p, a, b`.
    pub has_extended_push: bool,

    // Procedures and segments.
    pub frames: FrameStyle,
    pub models: ModelStyle,
    pub code_padding: Fill,
    /// Whether EVEN or ALIGN just after a `?` or a DUP leaves a gap, even in code.
    pub pads_only_plain_bytes: bool,
    pub linker: Linker,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MacroLanguage {
    /// A space ends an argument, and `%` gives 16 bits before the 386. EQU of a name is an alias.
    Borland,
    /// Only a comma ends an argument, a macro can be a function, and `!` escapes in every `<text>`. EQU of what is not
    /// a value yet is text.
    Microsoft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeSystem {
    /// A pointer is only a size. A structure's name is zero, and a record's is its size.
    Borland,
    /// A pointer knows what it points at, ASSUME can type a register, and a type may be defined twice alike. A
    /// structure's name is its size, and a record's is its mask. An initialiser is laid over its field's default.
    Microsoft,
}

/// What .MODEL, the simplified segments, .STARTUP and .EXIT stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelStyle {
    Borland,
    Microsoft,
    /// emu8086 needs no .MODEL, and has no DGROUP.
    Ungrouped,
}

/// What becomes of the override in `[es:di]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InnerOverride {
    Lost,
    Refused,
    Kept,
}

/// What becomes of the segment of `v` in `[bx + OFFSET v]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OffsetInAddress {
    Forgotten,
    /// It chooses the segment register, as in `v[bx]`.
    Kept,
    /// The offset is counted afresh from what DS is assumed to hold, or SS with BP. If that is nothing, it is kept.
    Recounted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameStyle {
    /// Only with a language; SUB SP or ENTER; a lone byte takes a word.
    Borland,
    /// Always; ADD SP; locals are packed.
    Microsoft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linker {
    Tlink,
    Link,
    /// Segments lie in the order of the source, each on a paragraph, with no groups.
    SourceOrder,
}

impl Profile {
    pub const TASM: Profile = Profile {
        syntax: Modes::TASM,
        policy: &Policy::TASM,
        cpu: Cpu::I8086,
        jump_sizing: JumpSizing::ShrinkFromLong,
        has_compatibility_pass: true,
        has_private_labels: false,
        has_private_fields: false,
        continues_after_comma: false,
        ignores_extra_text: false,
        has_radix_letters: false,
        forgives_digits: false,
        takes_odd_characters: true,
        sizes_address_by_segment: false,
        cuts_wide_numbers: false,
        reads_doubleword_as_word: false,
        has_c_numbers: false,
        has_c_shifts: false,
        jumps_to_numbers: false,
        has_size_letters: false,
        macros: MacroLanguage::Borland,
        falls_back_to_masm_5: false,
        computes_on_bits: false,
        has_strict_casts: false,
        sizes_displacement_as_written: false,
        ignores_override_on_offset: false,
        has_operand_attributes: false,
        types: TypeSystem::Borland,
        allows_empty_dup: false,
        has_operands_on_sized_strings: false,
        needs_no_frame: false,
        default_size: Some(Size::Word),
        forgives_sizes: false,
        brackets_mean_memory: false,
        inner_override: InnerOverride::Lost,
        offset_in_address: OffsetInAddress::Recounted,
        checks_string_operands: true,
        override_makes_far: false,
        label_is_offset: false,
        last_register_is_base: false,
        segment_is_its_end: false,
        offsets_count_from_group: false,
        needs_assume_cs: true,
        is_smart: true,
        extends_jumps: false,
        extends_loops: true,
        repeats_shifts_below: Some(Cpu::I186),
        has_extended_push: true,
        frames: FrameStyle::Borland,
        models: ModelStyle::Borland,
        code_padding: Fill::IdleInCode(Fill::EXCHANGES),
        pads_only_plain_bytes: false,
        linker: Linker::Tlink,
        has_borland_operators: true,
        forgives_stray_directives: true,
        has_loose_lines: false,
        has_built_in_include: false,
        guesses_size_silently: false,
        stores_address_in_byte: false,
        has_narrow_symbols: true,
        longest_string_as_number: 4,
        most_repeated_shifts: 15,
        has_default_stack_operand: true,
        ignores_register_as_name: true,
        label_is_always_directive: true,
        lea_takes_offset: false,
        offset_gives_size: false,
    };

    /// ML 6.11, which also forgives what MASM 5.10 only warned about.
    pub const MASM: Profile = Profile {
        syntax: Modes::MASM,
        policy: &Policy::MASM,
        jump_sizing: JumpSizing::ShrinkFully,
        has_compatibility_pass: false,
        has_private_labels: true,
        has_private_fields: true,
        continues_after_comma: true,
        ignores_extra_text: true,
        has_radix_letters: true,
        forgives_digits: true,
        takes_odd_characters: false,
        sizes_address_by_segment: true,
        cuts_wide_numbers: true,
        macros: MacroLanguage::Microsoft,
        falls_back_to_masm_5: true,
        computes_on_bits: true,
        has_strict_casts: true,
        sizes_displacement_as_written: true,
        ignores_override_on_offset: true,
        has_operand_attributes: true,
        types: TypeSystem::Microsoft,
        allows_empty_dup: true,
        has_operands_on_sized_strings: true,
        default_size: None,
        forgives_sizes: true,
        inner_override: InnerOverride::Refused,
        offset_in_address: OffsetInAddress::Kept,
        checks_string_operands: false,
        override_makes_far: true,
        label_is_offset: true,
        last_register_is_base: true,
        segment_is_its_end: true,
        offsets_count_from_group: true,
        needs_assume_cs: false,
        is_smart: false,
        extends_jumps: true,
        extends_loops: false,
        repeats_shifts_below: None,
        has_extended_push: false,
        frames: FrameStyle::Microsoft,
        models: ModelStyle::Microsoft,
        code_padding: Fill::Idle(Fill::PREFIXED_MOVES),
        pads_only_plain_bytes: true,
        linker: Linker::Link,
        has_borland_operators: false,
        forgives_stray_directives: false,
        has_narrow_symbols: false,
        has_default_stack_operand: false,
        label_is_always_directive: false,
        lea_takes_offset: true,
        offset_gives_size: true,
        ..Profile::TASM
    };

    pub const EMU8086: Profile = Profile {
        syntax: Modes::EMU8086,
        cpu: Cpu::I186,
        has_c_numbers: true,
        takes_odd_characters: false,
        reads_doubleword_as_word: true,
        has_c_shifts: true,
        jumps_to_numbers: true,
        has_size_letters: true,
        needs_no_frame: true,
        default_size: Some(Size::Byte),
        brackets_mean_memory: true,
        inner_override: InnerOverride::Kept,
        offset_in_address: OffsetInAddress::Forgotten,
        label_is_offset: true,
        needs_assume_cs: false,
        extends_jumps: true,
        repeats_shifts_below: Some(Cpu::I286),
        allows_empty_dup: true,
        models: ModelStyle::Ungrouped,
        linker: Linker::SourceOrder,
        has_loose_lines: true,
        has_built_in_include: true,
        guesses_size_silently: true,
        stores_address_in_byte: true,
        has_narrow_symbols: false,
        longest_string_as_number: 1,
        most_repeated_shifts: 255,
        ignores_register_as_name: false,
        label_is_always_directive: false,
        lea_takes_offset: true,
        ..Profile::TASM
    };
}

impl Profile {
    #[inline]
    pub(super) fn has_microsoft_macros(&self) -> bool {
        self.macros == MacroLanguage::Microsoft
    }

    pub(super) fn has_microsoft_types(&self) -> bool {
        self.types == TypeSystem::Microsoft
    }

    /// Tells the passes and the linker how the original's would have worked.
    pub(super) fn prepare(&self, program: &mut Program) {
        program.jump_sizing = self.jump_sizing;
        program.output.aligns_groups = self.linker == Linker::Tlink;
        program.output.shortens_far_transfers = self.linker == Linker::Tlink;
        program.output.sorts_by_name_table = self.linker == Linker::Tlink;
        program.output.rounds_stack_up = self.linker == Linker::Link;
        program.output.writes_whole_segments = self.linker == Linker::Link;
    }
}
