//! The registers, and the number by which an instruction names each.
//!
//! Registers come in banks of up to eight, because an instruction has three bits to name one. Which bank is meant
//! follows from the opcode: number 3 is BL, BX, EBX or DS.

use super::{Cpu, Size};

/// A set of registers that share the numbers 0 to 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bank {
    Byte,
    Word,
    Dword,
    Segment,
    Control,
    Debug,
    Test,
    Stack,
}

macro_rules! registers {
    ($($bank:ident: $($number:literal $register:ident $name:literal),*;)*) => {
        /// The discriminant is the bank times eight, plus the register's number.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Register { $($($register = 8 * Bank::$bank as isize + $number,)*)* }

        impl Register {
            pub const ALL: &[Register] = &[$($(Register::$register,)*)*];

            pub fn name(self) -> &'static str {
                match self { $($(Register::$register => $name,)*)* }
            }

            pub(super) const fn bank(self) -> Bank {
                const BANKS: [Bank; 8] = [$(Bank::$bank),*];
                BANKS[self as usize / 8]
            }

            fn named(name: &str) -> Option<Register> {
                match name { $($($name => Some(Register::$register),)*)* _ => None }
            }
        }
    };
}

registers! {
    Byte: 0 Al "al", 1 Cl "cl", 2 Dl "dl", 3 Bl "bl", 4 Ah "ah", 5 Ch "ch", 6 Dh "dh", 7 Bh "bh";
    Word: 0 Ax "ax", 1 Cx "cx", 2 Dx "dx", 3 Bx "bx", 4 Sp "sp", 5 Bp "bp", 6 Si "si", 7 Di "di";
    Dword: 0 Eax "eax", 1 Ecx "ecx", 2 Edx "edx", 3 Ebx "ebx", 4 Esp "esp", 5 Ebp "ebp", 6 Esi "esi", 7 Edi "edi";
    Segment: 0 Es "es", 1 Cs "cs", 2 Ss "ss", 3 Ds "ds", 4 Fs "fs", 5 Gs "gs";
    Control: 0 Cr0 "cr0", 2 Cr2 "cr2", 3 Cr3 "cr3", 4 Cr4 "cr4";
    Debug: 0 Dr0 "dr0", 1 Dr1 "dr1", 2 Dr2 "dr2", 3 Dr3 "dr3", 4 Dr4 "dr4", 5 Dr5 "dr5", 6 Dr6 "dr6", 7 Dr7 "dr7";
    Test: 3 Tr3 "tr3", 4 Tr4 "tr4", 5 Tr5 "tr5", 6 Tr6 "tr6", 7 Tr7 "tr7";
    Stack: 0 St0 "st0", 1 St1 "st1", 2 St2 "st2", 3 St3 "st3", 4 St4 "st4", 5 St5 "st5", 6 St6 "st6", 7 St7 "st7";
}

impl Register {
    /// The coprocessor's registers are not found here: each dialect spells them in its own way.
    pub fn from_name(lower_case: &[u8]) -> Option<Register> {
        Register::named(str::from_utf8(lower_case).ok()?).filter(|register| register.bank() != Bank::Stack)
    }

    /// The coprocessor register that lies `depth` below the top of its stack.
    pub fn st(depth: u8) -> Option<Register> {
        Register::in_bank(Bank::Stack, depth)
    }

    /// The general register of a size that has this number.
    pub fn general(size: Size, number: u8) -> Option<Register> {
        match size {
            Size::Byte => Register::in_bank(Bank::Byte, number),
            Size::Word => Register::in_bank(Bank::Word, number),
            Size::Dword => Register::in_bank(Bank::Dword, number),
            _ => None,
        }
    }

    fn in_bank(bank: Bank, number: u8) -> Option<Register> {
        Register::ALL.iter().copied().find(|register| register.bank() == bank && register.number() == number)
    }

    /// The three bits that stand for this register in an instruction.
    pub const fn number(self) -> u8 {
        self as u8 % 8
    }

    pub const fn size(self) -> Size {
        match self.bank() {
            Bank::Byte => Size::Byte,
            Bank::Word | Bank::Segment => Size::Word,
            Bank::Dword | Bank::Control | Bank::Debug | Bank::Test => Size::Dword,
            Bank::Stack => Size::Tbyte,
        }
    }

    pub fn is_segment(self) -> bool {
        self.bank() == Bank::Segment
    }

    pub fn is_general(self) -> bool {
        self <= Register::Edi
    }

    /// The oldest processor that has this register.
    pub fn cpu(self) -> Cpu {
        match self {
            Register::Fs | Register::Gs => Cpu::I386,
            Register::Tr3 | Register::Tr4 | Register::Tr5 => Cpu::I486,
            Register::Cr4 => Cpu::Pentium,
            _ if self.size() == Size::Dword => Cpu::I386,
            _ => Cpu::I8086,
        }
    }
}
