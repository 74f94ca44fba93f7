//! Compares two listings, leaving out only what depends on the product, the clock, the source's name or a message's
//! wording.

use super::Verdict;

const SOURCE: &str = "<source>";

pub fn compare(want: &[u8], got: &[u8]) -> Verdict {
    let (want, got) = (comparable_lines(want), comparable_lines(got));
    match (0..want.len().max(got.len())).find(|&index| want.get(index) != got.get(index)) {
        Some(index) => {
            Err(format!("listing line {}:\nwant {:?}\ngot  {:?}", index + 1, want.get(index), got.get(index)))
        }
        None => Ok(()),
    }
}

fn comparable_lines(listing: &[u8]) -> Vec<String> {
    let lines: Vec<String> = listing.split(|&byte| byte == b'\n').map(with_tabs_expanded).collect();
    let source_name = lines.get(1).filter(|name| !name.is_empty());
    let page_of = |index: usize| {
        let (_, page) = lines[index].rsplit_once(" Page ")?;
        (index == 0 || lines[index].starts_with('\x0C')).then_some(page)
    };
    let masked = |(index, line): (usize, &String)| match page_of(index) {
        Some(page) => format!("{}<product> Page {page}", if line.starts_with('\x0C') { "\x0C" } else { "" }),
        None if index > 0 && page_of(index - 1).is_some() && Some(line) == source_name => SOURCE.to_owned(),
        None => masked_symbol(line).or_else(|| masked_message(line, source_name?)).unwrap_or_else(|| line.clone()),
    };
    lines.iter().enumerate().map(masked).collect()
}

fn with_tabs_expanded(line: &[u8]) -> String {
    let mut expanded = Vec::new();
    for &byte in line {
        match byte {
            b'\t' => expanded.resize((expanded.len() + 1).next_multiple_of(8), ' '),
            _ => expanded.push(char::from(byte)),
        }
    }
    String::from_iter(expanded).trim_end_matches([' ', '\r']).to_owned()
}

/// The value is padded, so that a cross-reference after it keeps its column.
fn masked_symbol(line: &str) -> Option<String> {
    let (name, value) = line.split_once(" Text   ")?;
    ["??DATE", "??TIME", "??FILENAME", "@FILENAME"].iter().find(|known| name.trim_end().eq_ignore_ascii_case(known))?;
    let length = match value.strip_prefix('"') {
        Some(quoted) => quoted.find('"')? + 2,
        None => value.find(' ').unwrap_or(value.len()),
    };
    Some(format!("{name} Text   {:length$}{}", "*", &value[length..]).trim_end().to_owned())
}

fn masked_message(line: &str, source_name: &str) -> Option<String> {
    let (kind, rest) = line.split_once(' ')?;
    let (number, _wording) = rest.strip_prefix(source_name)?.strip_prefix('(')?.split_once(") ")?;
    let is_message = kind.starts_with('*') && ["Warning", "Error", "Fatal"].contains(&kind.trim_matches('*'));
    is_message.then(|| format!("{kind} {SOURCE}({number})"))
}
