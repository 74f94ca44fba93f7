//! Sizes of operands, widths of code, and the generations of the processor.

/// How much an operand holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Size {
    Byte = 1,
    Word = 2,
    Dword = 4,
    Fword = 6,
    Qword = 8,
    Tbyte = 10,
}

impl Size {
    pub const ALL: [Size; 6] = [Size::Byte, Size::Word, Size::Dword, Size::Fword, Size::Qword, Size::Tbyte];

    pub const fn bytes(self) -> u32 {
        self as u32
    }

    pub const fn bits(self) -> u32 {
        8 * self.bytes()
    }

    pub fn from_bytes(bytes: u32) -> Option<Size> {
        Size::ALL.into_iter().find(|size| size.bytes() == bytes)
    }

    /// Whether a number may be stored in this size. Assemblers do not know if it is meant as signed, so they ask only
    /// that the bits left out be all zeros or all ones: a byte takes -256 to 255.
    #[inline]
    pub fn holds(self, number: i64) -> bool {
        matches!(number.checked_shr(self.bits()), None | Some(0 | -1))
    }

    /// The size in plain words, for messages.
    pub fn noun(self) -> &'static str {
        match self {
            Size::Byte => "byte",
            Size::Word => "word",
            Size::Dword => "doubleword",
            Size::Fword => "6-byte value",
            Size::Qword => "quadword",
            Size::Tbyte => "10-byte value",
        }
    }
}

/// The width of a code segment, of an address, or of an operand that is more than a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Width {
    Bits16,
    Bits32,
}

impl Width {
    pub const fn size(self) -> Size {
        match self {
            Width::Bits16 => Size::Word,
            Width::Bits32 => Size::Dword,
        }
    }

    pub const fn of(size: Size) -> Option<Width> {
        match size {
            Size::Word => Some(Width::Bits16),
            Size::Dword => Some(Width::Bits32),
            _ => None,
        }
    }

    pub const fn bits(self) -> u32 {
        self.size().bits()
    }

    /// What a number comes to in a signed register of this width: 0FFFFh is -1 in 16 bits.
    #[inline]
    pub fn signed(self, number: i64) -> i32 {
        match self {
            Width::Bits16 => i32::from(number as i16),
            Width::Bits32 => number as i32,
        }
    }

    /// Whether one byte, once the processor has extended its sign to this width, gives the number.
    #[inline]
    pub fn fits_signed_byte(self, number: i64) -> bool {
        i8::try_from(self.signed(number)).is_ok()
    }
}

/// Each processor runs everything that the ones before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cpu {
    I8086,
    I186,
    I286,
    I386,
    I486,
    Pentium,
    PentiumPro,
    Pentium4,
}

impl Cpu {
    pub fn name(self) -> &'static str {
        ["8086", "186", "286", "386", "486", "Pentium", "Pentium Pro", "Pentium 4"][self as usize]
    }
}
