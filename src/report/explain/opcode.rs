//! The fields within an opcode: D, W, S and V, a condition, or a register.
//!
//! No list says which opcodes have which bits. A bit shows itself in the instruction table, as two rows of one mnemonic
//! whose opcodes differ in that bit alone: if one is for bytes and the other is not, the bit is W.

use super::anatomy::Cut;
use super::subject::{Subject, register_name};
use crate::x86::{Form, Mnemonic, Register, Role, Size, Width};

const CONDITIONS: [&str; 16] = [
    "overflow (OF=1)",
    "no overflow (OF=0)",
    "below, unsigned (CF=1)",
    "above or equal, unsigned (CF=0)",
    "equal, or zero (ZF=1)",
    "not equal, or not zero (ZF=0)",
    "below or equal, unsigned (CF=1 or ZF=1)",
    "above, unsigned (CF=0 and ZF=0)",
    "negative (SF=1)",
    "not negative (SF=0)",
    "parity even (PF=1)",
    "parity odd (PF=0)",
    "less, signed (SF and OF differ)",
    "greater or equal, signed (SF=OF)",
    "less or equal, signed (ZF=1, or SF and OF differ)",
    "greater, signed (ZF=0 and SF=OF)",
];

/// The first of two bytes.
pub fn first_byte(subject: &Subject) -> Vec<Cut> {
    match subject.encoding.opcode.to_be_bytes() {
        [0x0F, _] => vec![("escape", 8, "the opcode proper is the next byte".into())],
        _ if subject.instruction.mnemonic.is_fpu() => for_coprocessor("the operation, with the next byte".into()),
        _ => vec![("opcode", 8, subject.name())],
    }
}

/// The only byte, or the second of two.
pub fn last_byte(subject: &Subject) -> Vec<Cut> {
    let (mnemonic, form) = (subject.instruction.mnemonic, subject.encoding.form);
    if form.opcode_len == 1 && (mnemonic.is_fpu() || mnemonic == Mnemonic::Esc) {
        return for_coprocessor("the operation, with REG".into());
    }
    if form.opcode_len == 2 && matches!(mnemonic, Mnemonic::Aam | Mnemonic::Aad) {
        return vec![("data", 8, "10, the base of the digits".into())];
    }
    if let Some(register) = subject.register_in(&[Role::InOpcode, Role::StackRegister]) {
        let size = size_bit(subject, 0b1000);
        let name = if register.is_general() { "reg" } else { "st" };
        return with_opcode(subject.name(), size.into_iter().chain([(name, 3, register_name(register))]).collect());
    }
    if let [slot] = form.slots
        && let Role::Fixed(segment @ (Register::Es | Register::Cs | Register::Ss | Register::Ds)) = slot.role
    {
        let push_or_pop = ("opcode", 3, subject.name());
        return with_opcode(
            "PUSH or POP of a segment register".into(),
            vec![("reg", 2, register_name(segment)), push_or_pop],
        );
    }
    let condition = || vec![("condition", 4, CONDITIONS[usize::from(form.opcode & 0xF)].into())];
    match mnemonic {
        _ if mnemonic.is_conditional_jump() => with_opcode("jump if the condition holds".into(), condition()),
        _ if mnemonic.is_conditional_set() => with_opcode("set a byte to 1 if the condition holds".into(), condition()),
        _ if mnemonic.is_conditional_move() => with_opcode("move if the condition holds".into(), condition()),
        _ if mnemonic.is_fpu() => with_opcode(subject.name(), Vec::new()),
        _ => {
            let second = direction_bit(subject).or_else(|| sign_bit(subject)).or_else(|| count_bit(subject));
            match (second, size_bit(subject, 1)) {
                // Bit 0 is plain opcode here, though bit 1 is not.
                (Some(second), None) => {
                    with_opcode(operation(subject), vec![second, ("opcode", 1, "the opcode's last bit".into())])
                }
                (second, size) => with_opcode(operation(subject), second.into_iter().chain(size).collect()),
            }
        }
    }
}

/// Whatever the low fields leave of the byte is opcode.
fn with_opcode(meaning: String, mut low_fields: Vec<Cut>) -> Vec<Cut> {
    let taken: usize = low_fields.iter().map(|(_, width, _)| width).sum();
    low_fields.insert(0, ("opcode", 8 - taken, meaning));
    low_fields
}

fn for_coprocessor(operation: String) -> Vec<Cut> {
    vec![("escape", 5, "for the coprocessor".into()), ("opcode", 3, operation)]
}

/// Names the instruction, or all those that share its opcode and are told apart by the reg field.
fn operation(subject: &Subject) -> String {
    let form = subject.encoding.form;
    let owner = |digit| {
        let is_it = |row: &Form| row.opcode == form.opcode && row.digit == Some(digit);
        Mnemonic::ALL.iter().find(|mnemonic| mnemonic.forms().iter().any(is_it))
    };
    let mut names: Vec<String> = match form.digit {
        Some(_) => (0..8).filter_map(owner).map(|mnemonic| mnemonic.name().to_uppercase()).collect(),
        None => Vec::new(),
    };
    names.dedup();
    match &names[..] {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}: REG says which", most.join(", ")),
        _ if form.has(Role::Direct) || form.has(Role::Accumulator) => {
            let form = subject.row_name(&subject.encoding);
            format!("{form}: the accumulator is implied")
        }
        _ => subject.name(),
    }
}

/// The rows of the same instruction whose opcodes differ from this one's in no bits but these, itself among them.
fn kin(subject: &Subject, bits: u16) -> impl Iterator<Item = &'static Form> + Clone + use<> {
    let form = subject.encoding.form;
    let rows = subject.instruction.mnemonic.forms().iter();
    rows.filter(move |row| (row.opcode ^ form.opcode) & !bits == 0 && row.digit == form.digit)
}

fn size_bit(subject: &Subject, bit: u16) -> Option<Cut> {
    let (form, width) = (subject.encoding.form, subject.encoding.operand_width);
    let is_set = form.opcode & bit != 0;
    let is_for_bytes = |row: &Form, position: usize| {
        row.slots.get(position).and_then(|slot| slot.size(Width::Bits16)).map(|size| size == Size::Byte)
    };
    // The row that S pairs with 83h is not in the table, as no assembler uses it.
    let others = kin(subject, if form.has(Role::SignedByte) { 0b11 } else { bit });
    let position = (0..form.slots.len()).find(|&position| {
        is_for_bytes(form, position) == Some(!is_set)
            && others
                .clone()
                .any(|row| (row.opcode & bit != 0) != is_set && is_for_bytes(row, position) == Some(is_set))
    });
    let meaning = match position.and_then(|position| form.slots[position].size(width)) {
        Some(size) if matches!(subject.instruction.mnemonic, Mnemonic::Movzx | Mnemonic::Movsx) => {
            format!("the source is a {}", size.noun())
        }
        Some(size) => format!("{}s", size.noun()),
        None if subject.instruction.mnemonic.is_string() => {
            format!("{}s", if is_set { width.size() } else { Size::Byte }.noun())
        }
        None => return None,
    };
    Some(("w", 1, meaning))
}

fn direction_bit(subject: &Subject) -> Option<Cut> {
    let form = subject.encoding.form;
    let is_in_reg = |role| matches!(role, Role::Reg | Role::Segment | Role::Control | Role::Debug | Role::Test);
    let reg_position = |row: &Form| row.slots.iter().position(|slot| is_in_reg(slot.role));
    let position = reg_position(form)?;
    let is_mirror = |row: &Form| row.opcode != form.opcode && reg_position(row).is_some_and(|other| other != position);
    let meaning = if position == 0 { "REG is the destination" } else { "REG is the source" };
    kin(subject, 0b10).any(is_mirror).then(|| ("d", 1, meaning.into()))
}

fn sign_bit(subject: &Subject) -> Option<Cut> {
    let meaning = if subject.encoding.form.has(Role::SignedByte) {
        format!("the data is a byte, sign-extended to a {}", subject.encoding.operand_width.size().noun())
    } else {
        "the data is not sign-extended".into()
    };
    kin(subject, 0b11).any(|row| row.has(Role::SignedByte)).then_some(("s", 1, meaning))
}

fn count_bit(subject: &Subject) -> Option<Cut> {
    let meaning = if subject.encoding.form.has(Role::Literal(1)) { "the count is 1" } else { "the count is in CL" };
    kin(subject, 0b10).any(|row| row.has(Role::Literal(1))).then(|| ("v", 1, meaning.into()))
}
