//! Draws an explanation for a terminal: the picture of the bits, what each field means, and the reasons.

use std::fmt::Write;

use super::Explanation;
use super::anatomy::{BitField, Group, Kind};
use super::step::Step;
use crate::report::prose::{COLUMNS, columns, counted, hanging, hex_bytes};
use crate::x86::Cpu;

const MARGIN: &str = "  ";

#[derive(Clone, Copy)]
pub struct Pen {
    pub colored: bool,
}

impl Pen {
    fn styled(self, style: &str, text: &str) -> String {
        if self.colored { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }

    fn bold(self, text: &str) -> String {
        self.styled("1", text)
    }

    fn of_kind(self, kind: Kind, text: &str) -> String {
        let style = match kind {
            Kind::Prefix => "35",
            Kind::Opcode => "31",
            Kind::ModRm => "34",
            Kind::Sib => "36",
            Kind::Displacement => "32",
            Kind::Data => "33",
        };
        self.styled(style, text)
    }
}

pub fn explanation(explanation: &Explanation, pen: Pen) -> String {
    let Explanation { source, dialect, width, steps, .. } = explanation;
    let bytes = explanation.bytes();
    let mut out = format!("{}  =  {}\n", pen.bold(source), pen.bold(&hex_bytes(&bytes)));
    let (size, dialect, bits) = (counted(bytes.len(), "byte"), dialect.name(), width.bits());
    let _ = writeln!(out, "{size}, read as {dialect} in {bits}-bit code");
    if steps.len() > 1 {
        let _ = writeln!(out, "{dialect} makes {} machine instructions of this line.", steps.len());
    }
    for (position, one) in steps.iter().enumerate() {
        if steps.len() > 1 {
            let heading = format!("Instruction {} of {}: {}", position + 1, steps.len(), one.instruction);
            let _ = writeln!(out, "\n{}", pen.bold(&heading));
        }
        out.push('\n');
        step(&mut out, one, pen);
    }
    out
}

fn step(out: &mut String, step: &Step, pen: Pen) {
    picture(out, &step.groups, pen);
    meanings(out, &step.groups, pen);
    out.push('\n');
    let heading = |name: &str| format!("{name:<9}");
    let mut section = |name: &str, text: &str| {
        *out += &hanging(&heading(name), text).replacen(name, &pen.bold(name), usize::from(!name.is_empty()));
    };
    if !step.form.is_empty() {
        let since = if step.cpu > Cpu::I8086 { format!("; needs a {}", step.cpu.name()) } else { String::new() };
        section("Form", &format!("{} in Intel's manual, which is {}{since}", step.form, step.row));
        step.notation().iter().for_each(|key| section("", key));
    }
    if let Some(segment) = &step.segment {
        section("Segment", segment);
    }
    for (position, reason) in step.reasons.iter().enumerate() {
        let name = if position == 0 { "Why" } else { "" };
        *out += &hanging(&(heading(name) + "- "), reason).replacen("Why", &pen.bold("Why"), usize::from(position == 0));
    }
    rivals(out, step, pen);
}

/// A box for each byte, with its hex above and the names of its fields below.
fn picture(out: &mut String, groups: &[Group], pen: Pen) {
    let mut rows: [String; 5] = Default::default();
    let mut flush = |rows: &mut [String; 5]| {
        for row in rows {
            let _ = writeln!(out, "{}", std::mem::take(row).trim_end());
        }
        out.push('\n');
    };
    let mut used = 0;
    for group in groups {
        let cells: Vec<(String, String)> = group.fields.iter().map(cell).collect();
        let rule = cells.iter().fold("+".to_owned(), |rule, (bits, _)| rule + &"-".repeat(bits.len()) + "+");
        if used > 0 && used + MARGIN.len() + rule.len() > COLUMNS {
            flush(&mut rows);
            used = 0;
        }
        used += MARGIN.len() + rule.len();
        let hex = group.bytes.iter().map(|byte| format!("{:^8}", format!("{byte:02X}"))).collect::<Vec<_>>().join(" ");
        let bits: String = cells.iter().map(|(bits, _)| pen.of_kind(group.kind, bits) + "|").collect();
        let names: String = cells.iter().map(|(_, name)| format!("{name} ")).collect();
        let hex = match group.kind {
            Kind::ModRm => format!("{} (ModRM)", hex.trim()),
            Kind::Sib => format!("{} (SIB)", hex.trim()),
            _ => hex,
        };
        let hex = pen.of_kind(group.kind, &format!("{hex:^width$}", width = rule.len()));
        for (row, text) in rows.iter_mut().zip([&hex, &rule, &format!("|{bits}"), &rule, &format!(" {names}")]) {
            *row += MARGIN;
            *row += text;
        }
    }
    flush(&mut rows);
}

/// A field's bits and its name, padded to one width.
fn cell(field: &BitField) -> (String, String) {
    let (bits, name) = (spaced(&field.bits), short_name(field));
    let width = (bits.len() + 2).max(name.len());
    (format!("{bits:^width$}"), format!("{name:^width$}"))
}

fn short_name(field: &BitField) -> String {
    match field.name {
        "displacement" => "DISP".into(),
        "condition" => "COND".into(),
        name => name.to_uppercase(),
    }
}

/// With a space between one byte and the next.
fn spaced(bits: &str) -> String {
    (0..bits.len()).step_by(8).map(|start| &bits[start..bits.len().min(start + 8)]).collect::<Vec<_>>().join(" ")
}

fn meanings(out: &mut String, groups: &[Group], pen: Pen) {
    let width = groups.iter().map(|group| hex_bytes(&group.bytes).len()).fold(8, usize::max);
    for group in groups {
        for field in &group.fields {
            // The bits of a long number are in the picture; here its bytes are easier to read.
            let value = if group.bytes.len() > 1 { hex_bytes(&group.bytes) } else { field.bits.clone() };
            let name = format!("{MARGIN}{:<7}", short_name(field));
            let line = hanging(&format!("{name} {value:<width$}  "), &field.meaning);
            *out += &line.replacen(&name, &pen.of_kind(group.kind, &name), 1);
        }
    }
}

fn rivals(out: &mut String, step: &Step, pen: Pen) {
    if step.rivals.len() < 2 {
        return;
    }
    let _ = writeln!(out, "\n{}", pen.bold("Encodings that do the same"));
    let header = ["bytes", "form", "remark", "picked by"].map(String::from);
    let rows = step.rivals.iter().map(|rival| {
        let pickers = if rival.picked_by.is_empty() { "none".into() } else { rival.picked_by.join(", ") };
        [hex_bytes(&rival.bytes), rival.form.clone(), rival.remark.clone(), pickers]
    });
    let table = columns(MARGIN, std::iter::once(header).chain(rows.clone()));
    if table.lines().all(|line| line.len() <= COLUMNS) {
        return out.push_str(&table);
    }
    for [bytes, form, remark, pickers] in rows {
        *out += &format!("{MARGIN}{bytes}\n");
        *out += &hanging(&MARGIN.repeat(3), &format!("{form}, {remark}; picked by {pickers}"));
    }
}
