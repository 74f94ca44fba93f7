//! `ea86 explain` and `ea86 table`.

use ea86::{AddressTable, Bits};

use super::arguments::{MessageFormat, Question, Table};
use super::console::{self, Console};
use super::{Result, Status};

pub fn instruction(question: &Question, console: &mut Console) -> Result<Status> {
    if question.json {
        console.format = MessageFormat::Json;
    }
    let bits = if question.bits == 32 { Bits::ThirtyTwo } else { Bits::Sixteen };
    match ea86::explain(&question.instruction.join(" "), question.dialect, bits) {
        Ok(explanation) => {
            console.messages(explanation.warnings());
            match question.json {
                true => console::print(explanation.json().as_bytes())?,
                false => console::print_in_color(|colored| explanation.text(colored))?,
            }
            Ok(Status::Done)
        }
        Err(messages) => {
            console.messages(&messages);
            Ok(Status::SourceErrors)
        }
    }
}

pub fn table(table: Table) -> Result<Status> {
    let table = match table {
        Table::Modrm16 => AddressTable::ModRm16,
        Table::Modrm32 => AddressTable::ModRm32,
        Table::Sib => AddressTable::Sib,
    };
    console::print(ea86::table(table).as_bytes()).map(|()| Status::Done)
}
