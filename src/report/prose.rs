//! Lays out plain text for a terminal: paragraphs that wrap, columns that line up, and numbers.

pub const COLUMNS: usize = 80;

/// A paragraph that starts after `lead`, and whose later lines are indented as far.
pub fn hanging(lead: &str, text: &str) -> String {
    let indent = lead.chars().count();
    let (mut out, mut column) = (lead.to_owned(), indent);
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > indent && column + 1 + length > COLUMNS {
            out.push('\n');
            out += &" ".repeat(indent);
            column = indent;
        } else if column > indent {
            out.push(' ');
            column += 1;
        }
        out += word;
        column += length;
    }
    out + "\n"
}

/// Rows of cells, each column as wide as its widest. One very long cell does not push the other rows apart.
pub fn columns<const N: usize>(margin: &str, rows: impl IntoIterator<Item = [String; N]>) -> String {
    const WIDEST: usize = 44;
    let rows: Vec<[String; N]> = rows.into_iter().collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).filter(|&width| width <= WIDEST).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).filter(|(cell, width)| *width > 0 || !cell.is_empty());
        let text: String = cells.map(|(cell, width)| format!("{cell:<width$}  ")).collect();
        format!("{margin}{text}").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// "1 byte", "2 bytes"
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `80 6F 11 64`
pub fn hex_bytes(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// An offset or a segment: `0102h`.
pub fn place(number: i64) -> String {
    format!("{number:04X}h")
}

/// `7`, `255 (FFh)`
pub fn number(value: i64) -> String {
    if value > 9 { format!("{value} ({value:02X}h)") } else { value.to_string() }
}
