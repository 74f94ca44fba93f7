//! The bytes of a line in hexadecimal, in runs that each hold one field: as they ended up, and as pass 1 left them.

use super::explain::Kind;
use super::prose::hex_bytes;
use crate::program::{Content, Datum, Item, Program};
use crate::x86::encode;

/// How many bytes of data are shown beside their line.
pub const BYTES_IN_A_ROW: usize = 6;

pub struct Run {
    pub kind: Kind,
    pub text: String,
    /// With `??` for each byte that waits for pass 2.
    pub draft: String,
}

struct Runs<'a> {
    program: &'a Program,
    list: Vec<Run>,
    room: usize,
    is_cut: bool,
}

/// Data is cut after `room` bytes. An instruction is never cut.
pub fn runs(program: &Program, items: &[&Item], room: usize) -> Vec<Run> {
    let mut runs = Runs { program, list: Vec::new(), room, is_cut: false };
    for item in items.iter().filter(|item| item.size != 0) {
        runs.add_item(item);
    }
    if runs.is_cut {
        runs.list.push(Run { kind: Kind::Data, text: "...".into(), draft: "...".into() });
    }
    runs.list
}

/// `?? ?? ??`
pub fn unknown(count: usize) -> String {
    vec!["??"; count].join(" ")
}

impl Runs<'_> {
    fn add_item(&mut self, item: &Item) {
        let (segment, bytes) = (self.program.segment(item.spot.segment), item.bytes(self.program));
        match item.content {
            _ if self.room == 0 => self.is_cut = true,
            Content::Instruction(id) => {
                let (instruction, mode) = self.program.record.instruction(id);
                let Ok(encoding) = encode(&instruction, mode) else { return };
                let mut first_written = Vec::new();
                encoding.write(&mut first_written);
                for field in encoding.parts() {
                    let range = usize::from(field.at)..usize::from(field.at) + field.size.bytes() as usize;
                    let text = hex_bytes(bytes.get(range.clone()).unwrap_or_default());
                    let draft = if field.is_open() { unknown(range.len()) } else { hex_bytes(&first_written[range]) };
                    self.list.push(Run { kind: Kind::of(field.kind), text, draft });
                }
                self.room = self.room.saturating_sub(bytes.len());
            }
            Content::Data(id) => {
                let mut stream = segment.bytes.get(item.spot.byte as usize..).unwrap_or_default();
                for datum in self.program.record.data(id) {
                    match datum.is_reserved() {
                        true => self.add_reserved(Datum::size_of(std::slice::from_ref(datum)) as usize),
                        false => self.add_datum(datum, &mut stream),
                    }
                }
            }
            Content::Padding => self.add_bytes(Kind::Opcode, bytes, false),
            Content::Alignment(fill) => match &fill.runs(item.size, segment.has_code)[..] {
                [] => self.add_reserved(item.size as usize),
                patterns => patterns.iter().for_each(|(count, pattern)| {
                    self.add_bytes(Kind::Data, &pattern.repeat((*count as usize).min(self.room + 1)), false);
                }),
            },
            Content::Org => {}
        }
    }

    fn add_datum(&mut self, datum: &Datum, stream: &mut &[u8]) {
        let size = Datum::size_of(std::slice::from_ref(datum)) as usize;
        match datum {
            _ if size == 0 => {}
            _ if self.room == 0 => self.is_cut = true,
            Datum::Dup { count, items } => {
                for _ in 0..(*count).min(self.room as u64 + 1) {
                    items.iter().for_each(|inner| self.add_datum(inner, stream));
                }
            }
            _ => {
                let is_open = matches!(datum, Datum::Number { value, .. } if value.anchor.is_some());
                self.add_bytes(Kind::Data, stream.split_off(..size).unwrap_or_default(), is_open);
            }
        }
    }

    fn add_bytes(&mut self, kind: Kind, bytes: &[u8], is_open: bool) {
        let shown = self.take(bytes.len());
        let text = hex_bytes(&bytes[..shown]);
        let draft = if is_open { unknown(shown) } else { text.clone() };
        self.list.extend((shown != 0).then_some(Run { kind, text, draft }));
    }

    fn add_reserved(&mut self, count: usize) {
        let text = vec!["--"; self.take(count)].join(" ");
        self.list.extend((!text.is_empty()).then(|| Run { kind: Kind::Data, draft: text.clone(), text }));
    }

    /// How many of so many bytes there is room to show.
    fn take(&mut self, count: usize) -> usize {
        let shown = count.min(self.room);
        self.room -= shown;
        self.is_cut |= shown < count;
        shown
    }
}
