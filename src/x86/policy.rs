//! The choices that the processor leaves to the assembler.
//!
//! `ADD AX,BX` is `03 C3` or `01 D8`, and the processor does the same for both. Each original assembler has its habits
//! in such matters, and to give its bytes we must have them too. They are all listed here, one preset an assembler.

use super::form::{Choice, Form, Synchrony};
use super::{Cpu, Operand, PrefixKind, Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Policy {
    /// Whether, of two registers, MOV, ADD and their kin put the destination in the reg field (D = 1).
    pub destination_in_reg: bool,
    /// The same for CMP of two byte registers, which one assembler treats apart.
    pub byte_comparison_in_reg: bool,
    /// Whether TEST puts the first of two registers in the reg field.
    pub test_first_in_reg: bool,
    /// The same for XCHG.
    pub exchange_first_in_reg: bool,
    /// `ADD AX,1` is three bytes either way: whether to take the accumulator's opcode or a sign-extended byte.
    pub prefers_accumulator: bool,
    /// Whether AND, OR and XOR take a sign-extended byte, which Intel did not document for the 8086.
    pub sign_extends_logic: bool,
    /// Whether `INT 3` is the one-byte breakpoint.
    pub short_breakpoint: bool,
    /// Whether `RET 0` is a plain RET.
    pub short_return: bool,
    /// Whether `FADD ST,ST(0)` takes the opcode whose destination is ST, and not the one whose source is.
    pub top_of_stack_is_destination: bool,
    /// Whether SLDT, STR and SMSW into a register heed its width.
    pub sizes_system_stores: bool,
    /// Whether MOV into a segment register heeds the width of the register that it reads.
    pub sizes_segment_loads: bool,
    /// Whether the size on an indirect jump is that of the whole pointer, so that a doubleword in 16-bit code makes
    /// it far. Otherwise it is the size of the offset.
    pub jump_size_counts_segment: bool,
    /// Whether `MOV CS,AX` and `POP CS` are allowed. Only the 8086 runs them.
    pub loads_cs: bool,

    pub prefix_order: [PrefixKind; 5],
    /// Whether prefixes written as words are sorted too. Otherwise they come first, as written.
    pub sorts_written_prefixes: bool,
    /// Whether an override that names the default segment is left out.
    pub drops_default_override: bool,
    /// Whether LEA, which reads no memory, loses its override.
    pub drops_override_on_lea: bool,
    /// Whether the `ES:` on a string instruction's destination is given a prefix, which then acts on the source.
    pub keeps_destination_override: bool,
    /// Whether EBP as an index is believed to make SS the default. To the processor only a base does.
    pub index_ebp_means_stack: bool,

    /// Whether a constant direct address is 16 or 32 bits by its value, and not by the segment's width.
    pub sizes_address_by_value: bool,
    /// Whether PUSH of a constant too big for a word pushes a doubleword.
    pub widens_push: bool,
    /// Whether a constant too big for its field is cut to fit. Otherwise it is an error.
    pub truncates: bool,
    /// Whether 32-bit addresses and the newer prefixes are refused on a processor that lacks them.
    pub checks_prefix_cpu: bool,
    /// Whether the processor also decides which coprocessor's instructions are allowed.
    pub checks_coprocessor: bool,

    /// The 8086 and the 186 do not wait for the coprocessor by themselves.
    pub waits_before_286: Waits,
    pub waits: Waits,
}

/// How many WAIT instructions go before each kind of coprocessor instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Waits {
    ordinary: u8,
    /// FINIT, FCLEX, FENI and FDISI.
    control: u8,
    /// FSTSW and FSTCW.
    store_word: u8,
    /// FSAVE and FSTENV.
    save_state: u8,
    /// FRSTOR and FLDENV.
    load_state: u8,
    set_protected_mode: u8,
}

impl Waits {
    const ALWAYS: Waits =
        Waits { ordinary: 1, control: 1, store_word: 1, save_state: 1, load_state: 1, set_protected_mode: 1 };
    /// As Intel's manual has it: only where there is also a spelling with FN.
    const DOCUMENTED: Waits = Waits { ordinary: 0, load_state: 0, set_protected_mode: 0, ..Waits::ALWAYS };
}

impl Policy {
    pub const TASM: Policy = Policy {
        byte_comparison_in_reg: true,
        destination_in_reg: true,
        test_first_in_reg: true,
        exchange_first_in_reg: true,
        prefers_accumulator: true,
        sign_extends_logic: true,
        short_breakpoint: true,
        short_return: true,
        top_of_stack_is_destination: true,
        sizes_system_stores: false,
        sizes_segment_loads: false,
        jump_size_counts_segment: true,
        loads_cs: false,
        prefix_order: Policy::order([PrefixKind::OperandSize, PrefixKind::Segment, PrefixKind::AddressSize]),
        sorts_written_prefixes: false,
        drops_default_override: true,
        drops_override_on_lea: true,
        keeps_destination_override: false,
        index_ebp_means_stack: true,
        sizes_address_by_value: true,
        widens_push: true,
        truncates: false,
        checks_prefix_cpu: true,
        checks_coprocessor: true,
        waits_before_286: Waits { save_state: 2, load_state: 2, ..Waits::ALWAYS },
        waits: Waits { ordinary: 0, ..Waits::ALWAYS },
    };

    pub const TASM_NOSMART: Policy = Policy { sign_extends_logic: false, ..Policy::TASM };

    /// Microsoft's MASM 6.11.
    pub const MASM: Policy = Policy {
        byte_comparison_in_reg: false,
        prefers_accumulator: false,
        sizes_segment_loads: true,
        prefix_order: Policy::order([PrefixKind::AddressSize, PrefixKind::OperandSize, PrefixKind::Segment]),
        index_ebp_means_stack: false,
        sizes_address_by_value: false,
        waits_before_286: Waits::ALWAYS,
        waits: Waits::DOCUMENTED,
        ..Policy::TASM
    };

    /// A86 itself varies the direction bit, to sign its work. Here it is always set.
    pub const A86: Policy = Policy {
        test_first_in_reg: false,
        exchange_first_in_reg: false,
        prefix_order: Policy::order([PrefixKind::Segment, PrefixKind::OperandSize, PrefixKind::AddressSize]),
        drops_override_on_lea: false,
        keeps_destination_override: true,
        index_ebp_means_stack: false,
        sizes_address_by_value: false,
        widens_push: false,
        checks_coprocessor: false,
        waits_before_286: Waits::ALWAYS,
        waits: Waits { ordinary: 0, store_word: 0, save_state: 0, load_state: 0, ..Waits::ALWAYS },
        ..Policy::TASM
    };

    pub const NASM: Policy = Policy {
        byte_comparison_in_reg: false,
        destination_in_reg: false,
        test_first_in_reg: false,
        exchange_first_in_reg: true,
        prefers_accumulator: false,
        sign_extends_logic: true,
        short_breakpoint: false,
        short_return: false,
        top_of_stack_is_destination: false,
        sizes_system_stores: true,
        sizes_segment_loads: false,
        jump_size_counts_segment: false,
        loads_cs: true,
        prefix_order: Policy::order([PrefixKind::Segment, PrefixKind::OperandSize, PrefixKind::AddressSize]),
        sorts_written_prefixes: true,
        drops_default_override: false,
        drops_override_on_lea: false,
        keeps_destination_override: false,
        index_ebp_means_stack: false,
        sizes_address_by_value: false,
        widens_push: false,
        truncates: true,
        checks_prefix_cpu: false,
        checks_coprocessor: true,
        waits_before_286: Waits::DOCUMENTED,
        waits: Waits::DOCUMENTED,
    };

    /// All agree that REP and LOCK come first.
    const fn order(rest: [PrefixKind; 3]) -> [PrefixKind; 5] {
        [PrefixKind::Repeat, PrefixKind::Lock, rest[0], rest[1], rest[2]]
    }

    /// Whether this assembler would leave a row that fits for a later one.
    #[inline]
    pub(super) fn passes_over(&self, form: &Form, operands: &[Operand]) -> bool {
        let Some(choice) = form.choice else { return false };
        let keeps_accumulator = || self.prefers_accumulator && matches!(operands[0], Operand::Register(Register::Ax));
        match (choice, operands) {
            (Choice::Direction, [Operand::Register(_), Operand::Register(_)]) => {
                !if form.opcode == 0x3A { self.byte_comparison_in_reg } else { self.destination_in_reg }
            }
            (Choice::Commutative, [Operand::Register(_), Operand::Register(_)]) => {
                !if form.opcode < 0x86 { self.test_first_in_reg } else { self.exchange_first_in_reg }
            }
            (Choice::TopOfStack, [_, Operand::Register(Register::St0)]) => !self.top_of_stack_is_destination,
            (Choice::SignExtendedArithmetic, _) => keeps_accumulator(),
            (Choice::SignExtendedLogic, _) => !self.sign_extends_logic || keeps_accumulator(),
            (Choice::Breakpoint, _) => !self.short_breakpoint,
            (Choice::PlainReturn, _) => !self.short_return,
            (Choice::SizedSystemStore, _) => !self.sizes_system_stores,
            (Choice::SizedSegmentLoad, _) => !self.sizes_segment_loads,
            (Choice::Direction | Choice::Commutative | Choice::TopOfStack, _) => false,
        }
    }

    pub(super) fn waits_before(&self, synchrony: Synchrony, cpu: Cpu) -> u8 {
        let waits = if cpu < Cpu::I286 { &self.waits_before_286 } else { &self.waits };
        match synchrony {
            Synchrony::NoWait => 0,
            Synchrony::Ordinary => waits.ordinary,
            Synchrony::Control => waits.control,
            Synchrony::StoreWord => waits.store_word,
            Synchrony::SaveState => waits.save_state,
            Synchrony::LoadState => waits.load_state,
            Synchrony::SetProtectedMode => waits.set_protected_mode,
        }
    }
}
