//! The header of an .EXE file, which tells DOS how to load the image that follows it.

use super::Relocation;

pub struct Header<'a> {
    /// CS:IP and SS:SP, with the segments counted from the start of the image.
    pub entry: (u16, u16),
    pub stack: (u16, u16),
    pub relocations: &'a [Relocation],
    pub image_length: usize,
    /// Memory that the program needs beyond its image: what it reserved with `?`.
    pub extra_memory: usize,
}

impl Header<'_> {
    const FIXED_LENGTH: usize = 28;

    pub fn to_bytes(&self) -> Vec<u8> {
        let length = (Header::FIXED_LENGTH + 4 * self.relocations.len()).next_multiple_of(16);
        let file_length = length + self.image_length;
        let bytes_in_last_page = (file_length % 512) as u16;
        let pages = file_length.div_ceil(512) as u16;
        let least_extra_paragraphs = self.extra_memory.div_ceil(16).min(0xFFFF) as u16;
        let (most_extra_paragraphs, checksum, overlay) = (0xFFFF, 0, 0);
        let fields = [
            u16::from_le_bytes(*b"MZ"),
            bytes_in_last_page,
            pages,
            self.relocations.len() as u16,
            (length / 16) as u16,
            least_extra_paragraphs,
            most_extra_paragraphs,
            self.stack.0,
            self.stack.1,
            checksum,
            self.entry.1,
            self.entry.0,
            Header::FIXED_LENGTH as u16,
            overlay,
        ];
        let table =
            self.relocations.iter().flat_map(|entry| [(entry.position & 15) as u16, (entry.position >> 4) as u16]);
        let mut bytes: Vec<u8> = fields.into_iter().chain(table).flat_map(u16::to_le_bytes).collect();
        bytes.resize(length, 0);
        bytes
    }
}
