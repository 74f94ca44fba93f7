//! Pages with their headings, and rows of fields on them.
//!
//! A heading is written only when the first line of its page is, so it has the latest title. Text that is too long for
//! its field goes on in the next row, and the fields of one line do that side by side.

use crate::clock::Clock;
use crate::limits;

const FORM_FEED: u8 = 0x0C;
const HEADING_ROWS: usize = 5;

pub struct Pages {
    pub out: Vec<u8>,
    /// The product and the time, up to the page's number.
    banner: String,
    subject: Vec<u8>,
    pub title: Vec<u8>,
    pub subtitle: Vec<u8>,
    /// The size of a page, its heading included.
    pub rows: usize,
    pub columns: usize,
    /// Once TASM has cut a line short, the next entry that it does not cut takes a second row, even an empty one.
    pub owes_row: bool,
    section: usize,
    page: usize,
    /// There is none between pages.
    rows_used: Option<usize>,
    row_start: usize,
}

impl Pages {
    pub fn new(source_name: &str, unix_time: i64, capacity: usize) -> Pages {
        let clock = Clock::at(unix_time);
        let (version, time) = (concat!("Version ", env!("CARGO_PKG_VERSION")), clock.date() + " " + &clock.time());
        Pages {
            out: Vec::with_capacity(capacity.min(limits::LISTING_BYTES)),
            banner: format!("{:17}{version:19}{time:24}Page ", "ea86"),
            subject: source_name.into(),
            title: Vec::new(),
            subtitle: Vec::new(),
            rows: 62,
            columns: 132,
            owes_row: false,
            section: 0,
            page: 0,
            rows_used: None,
            row_start: 0,
        }
    }

    pub fn end_page(&mut self) {
        if self.rows_used.take().is_some() {
            self.out.push(FORM_FEED);
        }
    }

    pub fn end_section(&mut self) {
        self.end_page();
        (self.section, self.page) = (self.section + 1, 0);
    }

    /// Starts the pages that follow the source.
    pub fn start_part(&mut self, subject: &str) {
        self.end_page();
        (self.subject, self.subtitle) = (subject.into(), Vec::new());
    }

    /// Turns the page unless so many rows are left on it.
    #[inline]
    pub fn make_room(&mut self, rows: usize) {
        if self.rows_used.is_none_or(|used| used + rows > self.rows) {
            self.turn();
        }
    }

    #[cold]
    fn turn(&mut self) {
        self.end_page();
        self.page += 1;
        let section = if self.section == 0 { String::new() } else { format!("{}-", self.section) };
        self.out.extend(format!("{}{section}{}\n", self.banner, self.page).bytes());
        let fitted = |text: &'_ [u8]| text.len().min(self.columns);
        let (title, subtitle) = (&self.title[..fitted(&self.title)], &self.subtitle[..fitted(&self.subtitle)]);
        for text in [&self.subject[..], title, subtitle, &[]] {
            self.out.extend_from_slice(text);
            self.out.push(b'\n');
        }
        (self.rows_used, self.row_start) = (Some(HEADING_ROWS), self.out.len());
    }

    /// Whether the listing has come to its limit, so that no more rows are to be written.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.out.len() > limits::LISTING_BYTES
    }

    /// Fills the row with spaces up to a column.
    #[inline]
    pub fn skip_to(&mut self, column: usize) {
        // Writing a fixed number, and dropping the spare ones, is quicker than writing so many.
        const SPACES: [u8; 32] = [b' '; 32];
        let end = self.out.len().max(self.row_start + column);
        while self.out.len() < end {
            self.out.extend_from_slice(&SPACES);
        }
        self.out.truncate(end);
    }

    /// Fills a field with spaces, and gives them to be written over.
    #[inline]
    pub fn blanks(&mut self, column: usize, width: usize) -> &mut [u8] {
        self.skip_to(column + width);
        let start = self.out.len() - width;
        &mut self.out[start..]
    }

    /// Writes as much of `rest` as a field holds, and takes it off.
    #[inline(always)]
    pub fn field(&mut self, column: usize, width: usize, rest: &mut &[u8]) {
        if rest.is_empty() || width == 0 {
            *rest = &[];
            return;
        }
        self.skip_to(column);
        if rest.len() <= width {
            return self.out.extend_from_slice(std::mem::take(rest));
        }
        self.broken_field(column, width, rest);
    }

    fn broken_field(&mut self, column: usize, width: usize, rest: &mut &[u8]) {
        let may_break = |&at: &usize| matches!(rest[at], b' ' | b'(' | b'[' | b'+') || rest[at - 1] == b',';
        let found = (1..width).rfind(may_break);
        let (part, after) = rest.split_at(found.unwrap_or(width));
        self.out.extend_from_slice(part);
        *rest = &after[after.iter().take_while(|&&byte| byte == b' ').count()..];
        if found.is_some() && !rest.is_empty() {
            self.skip_to(column + width - 1);
            self.out.push(b'+');
        }
    }

    #[inline]
    pub fn end_row(&mut self) {
        while self.out.len() > self.row_start && self.out.last() == Some(&b' ') {
            self.out.pop();
        }
        self.out.push(b'\n');
        (self.rows_used, self.row_start) = (self.rows_used.map(|used| used + 1), self.out.len());
    }

    /// A row that is never wrapped.
    pub fn plain_row(&mut self, text: &[u8]) {
        self.make_room(1);
        self.out.extend_from_slice(text);
        self.end_row();
    }

    pub fn finish(mut self) -> Vec<u8> {
        if self.is_full() {
            self.plain_row(format!("The listing passes the limit of {} bytes.", limits::LISTING_BYTES).as_bytes());
        }
        self.end_page();
        self.out
    }
}
