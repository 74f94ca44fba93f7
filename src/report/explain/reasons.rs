//! Why the instruction came out as it did.
//!
//! Each function looks at one part of the encoding beside the operands it was made from, and speaks only where there
//! was a choice or a special case.

use super::subject::{Subject, register_name, registers_of, segment_prefix, width_name};
use crate::report::prose::place;
use crate::value::Part;
use crate::x86::{FieldKind, Memory, Mnemonic, ModRm, Operand, Policy, Prefix, Register, Role, Size, Width};

pub fn reasons(subject: &Subject) -> Vec<String> {
    let all = [
        wait,
        operand_size,
        address_size,
        dropped_override,
        short_form,
        two_registers,
        sib,
        lone_index,
        displacement,
        data,
        distance,
        open_field,
        truncation,
    ];
    all.iter().filter_map(|reason| reason(subject)).collect()
}

/// The segment register that the processor uses for the memory operand, and why.
pub fn segment(subject: &Subject) -> Option<String> {
    let chosen = segment_prefix(&subject.encoding).map(register_name);
    let Some(memory) = subject.address() else { return string_segments(subject, chosen) };
    let default = processor_default(memory);
    let why = match default {
        Register::Ss if subject.encoding.address_width == Width::Bits16 => "the default for an address with BP",
        Register::Ss => "the default when the base is EBP or ESP",
        _ if subject.encoding.address_width == Width::Bits16 => "the default for an address without BP",
        _ => "the default unless the base is EBP or ESP",
    };
    let default = register_name(default);
    Some(match chosen {
        _ if subject.instruction.mnemonic == Mnemonic::Lea => {
            "none: LEA works out the offset and reads no memory".into()
        }
        Some(chosen) if chosen == default => format!("{chosen}, by the prefix, though it is {why}"),
        Some(chosen) => format!("{chosen}, by the prefix; {default} is {why}"),
        None => format!("{default}, {why}"),
    })
}

pub fn processor_default(memory: &Memory) -> Register {
    memory.default_segment(&Policy { index_ebp_means_stack: false, ..Policy::TASM })
}

/// MOVSB has no operands, but the row of MOVS with the same opcode shows what it reads and writes.
fn string_segments(subject: &Subject, chosen: Option<String>) -> Option<String> {
    let mnemonic = subject.instruction.mnemonic;
    let is_table = matches!(mnemonic, Mnemonic::Xlat | Mnemonic::Xlatb);
    if !is_table && !mnemonic.is_string() {
        return None;
    }
    let rows = Mnemonic::ALL.iter().flat_map(|mnemonic| mnemonic.forms());
    let row = rows.filter(|row| row.opcode == subject.encoding.opcode).max_by_key(|row| row.slots.len())?;
    let wide = if subject.encoding.address_width == Width::Bits32 { "E" } else { "" };
    let pointer = if is_table { "BX+AL" } else { "SI" };
    let source = match chosen {
        Some(segment) => format!("{segment} for [{wide}{pointer}], by the prefix"),
        None => format!("DS for [{wide}{pointer}], by default"),
    };
    let uses = [(Role::Source, source), (Role::Destination, format!("ES for [{wide}DI], always"))];
    Some(uses.into_iter().filter(|(role, _)| row.has(*role)).map(|(_, text)| text).collect::<Vec<_>>().join("; "))
}

fn wait(subject: &Subject) -> Option<String> {
    let (name, assembler) = (subject.name(), subject.assembler);
    let without = format!("FN{}", name.get(1..)?);
    match subject.encoding.waits {
        0 => None,
        _ if Mnemonic::from_name(without.to_lowercase().as_bytes()).is_some() => {
            Some(format!("{name} is WAIT and then {without}, which does the same without waiting."))
        }
        _ => Some(format!(
            "The 8086 does not wait for its coprocessor, so {assembler} puts a WAIT first. The 286 and later \
             processors wait by themselves."
        )),
    }
}

fn has_prefix(subject: &Subject, prefix: Prefix) -> bool {
    subject.encoding.prefixes.iter().any(|other| other == prefix)
}

fn operand_size(subject: &Subject) -> Option<String> {
    let width = subject.encoding.operand_width;
    has_prefix(subject, Prefix::OperandSize(width)).then(|| {
        format!(
            "66h is there because the operands are {} and the code is {}. One opcode serves both sizes, and the \
             prefix picks the one that the segment does not have.",
            width_name(width),
            width_name(subject.mode.width)
        )
    })
}

fn address_size(subject: &Subject) -> Option<String> {
    let width = subject.encoding.address_width;
    let (what, effect) = match subject.encoding.modrm {
        _ if subject.instruction.mnemonic.is_loop() => ("count", String::new()),
        Some(_) => ("address", format!(" It makes the processor read MOD and R/M by the {} table.", width_name(width))),
        None => ("address", String::new()),
    };
    has_prefix(subject, Prefix::AddressSize(width)).then(|| {
        let code = width_name(subject.mode.width);
        format!("67h is there because the {what} is {} and the code is {code}.{effect}", width_name(width))
    })
}

fn dropped_override(subject: &Subject) -> Option<String> {
    let assembler = subject.assembler;
    let memory = match subject.operand_in(&[Role::Source]) {
        Some(Operand::Memory(source)) => source,
        _ => subject.address()?,
    };
    let asked = memory.segment.filter(|_| segment_prefix(&subject.encoding).is_none())?;
    let name = register_name(asked);
    Some(if subject.instruction.mnemonic == Mnemonic::Lea {
        format!("{assembler} drops the {name}: override, because a segment makes no difference to an offset.")
    } else if subject.address().is_some_and(|memory| processor_default(memory) != asked) {
        format!(
            "{assembler} drops the {name}: override, taking EBP as an index to mean SS. To the processor only a base \
             does, so this instruction uses DS."
        )
    } else {
        format!(
            "{assembler} drops the {name}: override, because {name} is the default here: a prefix would waste a byte."
        )
    })
}

fn short_form(subject: &Subject) -> Option<String> {
    let (form, name) = (subject.encoding.form, subject.name());
    let accumulator = subject.register_in(&[Role::Accumulator]).map(register_name);
    let others: Vec<_> = subject.instruction.encodings(subject.mode).filter(|other| other.form != form).collect();
    let with_modrm = others.iter().filter(|other| other.modrm.is_some()).map(|other| other.len()).min();
    if let Some(Operand::Immediate(number)) =
        subject.operand_in(&[Role::Literal(0), Role::Literal(1), Role::Literal(3)])
    {
        return Some(format!("The {} takes no byte: {name} has an opcode that implies it.", number.value.number));
    }
    let length = with_modrm.filter(|_| subject.encoding.modrm.is_none())?;
    let gain = if length > subject.encoding.len() {
        "That saves a byte.".into()
    } else {
        format!("A sign-extended byte would be as short, but {} prefers this form.", subject.assembler)
    };
    Some(match accumulator {
        Some(register) if form.has(Role::Direct) => {
            format!("The accumulator, {register}, has its own opcode for a direct address, with no ModRM byte. {gain}")
        }
        Some(register) => format!("The accumulator, {register}, has its own opcode, with no ModRM byte. {gain}"),
        None => format!("The register's number is part of the opcode, so there is no ModRM byte. {gain}"),
    })
}

fn two_registers(subject: &Subject) -> Option<String> {
    let encoding = &subject.encoding;
    encoding.modrm.filter(|modrm| modrm.mode == ModRm::REGISTER)?;
    let position = encoding.form.slots.iter().position(|slot| slot.role == Role::Reg)?;
    let mut others = subject.instruction.encodings(subject.mode);
    others
        .find(|other| other.form.slots.iter().position(|slot| slot.role == Role::Reg) == Some(1 - position.min(1)))?;
    let which = if position == 0 { "first" } else { "second" };
    Some(format!(
        "Of two registers either can go in REG, with the other in R/M, and the processor does the same both ways. \
         Here the {which} is in REG."
    ))
}

fn sib(subject: &Subject) -> Option<String> {
    let memory = subject.address().filter(|_| subject.encoding.sib.is_some())?;
    let reason = match (memory.base, memory.index) {
        (Some(Register::Esp), None) | (None, Some(Register::Esp)) => {
            "ESP needs a SIB byte: its number, 100, is the R/M that means \"a SIB byte follows\". There it is the \
             base, and INDEX 100 means \"none\"."
        }
        (_, Some(Register::Esp)) => {
            "ESP cannot be the index, because INDEX 100 means \"none\". So the registers change places, and ESP is \
             the base."
        }
        (base, index) if base == index && memory.scale == 1 => {
            "A register added to itself is the short way to double it: as an index with no base, it would need four \
             bytes of displacement."
        }
        _ => "R/M can name only one register, unscaled. An address with an index needs the SIB byte.",
    };
    Some(reason.into())
}

fn lone_index(subject: &Subject) -> Option<String> {
    let memory = subject.address().filter(|_| subject.encoding.sib.is_some())?;
    (memory.base.is_none() && memory.index != Some(Register::Esp)).then(|| {
        "The only way to say \"no base\" is MOD 00 with BASE 101, and that always brings a doubleword of \
         displacement, even a zero."
            .into()
    })
}

fn displacement(subject: &Subject) -> Option<String> {
    let (memory, modrm) = (subject.address()?, subject.encoding.modrm?);
    let field = subject.field(FieldKind::Displacement)?;
    let (number, size) = (subject.number(&field), field.size.noun());
    let bare = if subject.encoding.address_width == Width::Bits16 { "BP" } else { "EBP" };
    Some(match field.size {
        _ if memory.is_direct() => format!(
            "A direct address has no register. It takes the cell that [{bare}] would have had: MOD 00 with R/M {:03b}.",
            modrm.rm
        ),
        _ if modrm.mode == 0 => return None,
        _ if memory.displacement_size.is_some() => {
            format!("The displacement is a {size} because the source asks for it.")
        }
        Size::Byte if number == 0 && subject.encoding.sib.is_some() => {
            "EBP as a base needs a zero byte of displacement, because MOD 00 with BASE 101 means \"no base\".".into()
        }
        Size::Byte if number == 0 => format!(
            "[{}] needs a zero byte of displacement. Its cell, MOD 00 with R/M {:03b}, was given to the direct \
             address, so it is encoded as [{bare}+0].",
            registers_of(memory),
            modrm.rm
        ),
        Size::Byte => format!(
            "The displacement, {number}, lies between -128 and 127, so one byte is enough. The processor extends its \
             sign."
        ),
        _ if field.is_open() => {
            format!("The displacement is a {size} because its value was not final when the size had to be chosen.")
        }
        _ => format!("The displacement, {number}, is outside -128 to 127, so it takes a {size}."),
    })
}

fn data(subject: &Subject) -> Option<String> {
    let form = subject.encoding.form;
    let field = subject.field(FieldKind::Immediate)?;
    let (number, size) = (subject.number(&field), subject.encoding.operand_width.size().noun());
    if form.has(Role::SignedByte) {
        return Some(format!(
            "The data, {number}, lies between -128 and 127, so one byte stands for the {size}. That is what S = 1 says."
        ));
    }
    let has_short_row = subject.instruction.mnemonic.forms().iter().any(|row| row.has(Role::SignedByte));
    let Operand::Immediate(written) = subject.operand_in(&[Role::Immediate])? else { return None };
    match field.size {
        Size::Byte => None,
        _ if !has_short_row => None,
        _ if field.is_open() => {
            Some(format!("The data is a {size} because its value was not final when the size had to be chosen."))
        }
        _ if !subject.encoding.operand_width.fits_signed_byte(number) => {
            Some(format!("The data, {number}, is outside -128 to 127, so it takes a whole {size}."))
        }
        _ if written.strict => {
            Some(format!("A byte would hold {number}, but the source, or a name defined later, asks for a {size}."))
        }
        _ => None,
    }
}

fn distance(subject: &Subject) -> Option<String> {
    let field = subject.field(FieldKind::Distance)?;
    let (to, from, distance) = (place(subject.destination(&field)), place(subject.end()), subject.signed(&field));
    let size = match (field.size, subject.instruction.mnemonic) {
        (_, Mnemonic::Call) => "CALL has no form with a single byte.",
        (Size::Byte, mnemonic) if mnemonic.is_loop() => "It must fit a byte, -128 to 127: there is no longer form.",
        (Size::Byte, _) => "That fits a byte, -128 to 127, so this is a short jump.",
        _ if i8::try_from(distance).is_ok() => "This is a near jump, which reaches the whole segment.",
        _ => "That does not fit a byte, -128 to 127, so this is a near jump.",
    };
    Some(format!(
        "The instruction holds a distance, not an address: from the next instruction, at {from}, to {to} is \
         {distance:+}. {size}"
    ))
}

fn open_field(subject: &Subject) -> Option<String> {
    let mut anchors = subject.encoding.open_fields().filter_map(|field| field.value.anchor);
    anchors.any(|anchor| anchor.part == Part::Paragraph).then(|| {
        "A segment is not known until the program is loaded. The .EXE lists this place as a relocation, and DOS adds \
         the segment at which it put the program."
            .into()
    })
}

fn truncation(subject: &Subject) -> Option<String> {
    let assembler = subject.assembler;
    subject
        .encoding
        .was_truncated()
        .then(|| format!("A number is too big for its field: {assembler} keeps the low bits."))
}
