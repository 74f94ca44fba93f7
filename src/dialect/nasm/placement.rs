//! The order of the sections in the file, and what the linker is told about each.
//!
//! They go in the order of their first mention. `follows=` and `start=` move a section, and with it the plain sections
//! that were mentioned next. Those that are not stored come last, each at the addresses after the one named before it.

use super::Reader;
use super::section::{Position, Section};
use crate::diagnostic::{Result, codes};
use crate::program::{Placement, SymbolKind};
use crate::source::Span;
use crate::value::SegmentId;

const USUAL_ALIGNMENT: u32 = 4;

impl Reader<'_> {
    pub(super) fn place_sections(&mut self) {
        let order = self.order_in_file();
        let order = self.diagnostics.keep(order).unwrap_or_else(|| vec![0]);
        let first = &self.sections.list[order[0]];
        let origin = self.sections.origin.map(|(origin, _)| origin).or(first.load.start).unwrap_or(0);
        self.program.output.placement = Placement::Flat { origin };
        self.program.output.has_default_origin = self.sections.origin.is_none() && first.load.start.is_none();
        let mut ranks: Vec<u32> =
            (0..self.sections.list.len() as u32).map(|index| order.len() as u32 + index).collect();
        order.iter().zip(0..).for_each(|(&index, rank)| ranks[index] = rank);
        let last_stored = self.sections.list[order[order.len() - 1]].segment;
        for (index, rank) in ranks.into_iter().enumerate() {
            let placed = self.place_section(index, rank, last_stored).and_then(|()| self.define_section_names(index));
            self.diagnostics.keep(placed);
        }
    }

    fn order_in_file(&self) -> Result<Vec<usize>> {
        let list = &self.sections.list;
        let stored: Vec<usize> = (0..list.len()).filter(|&index| index == 0 || list[index].is_stored).collect();
        let mut leaders = vec![None; list.len()];
        for &index in &stored {
            leaders[index] = self.followed(&list[index].load)?;
        }
        let mut head = 0;
        let stays_behind = |&before: &usize, &next: &usize| {
            let is_free = list[next].load.start.is_none() && leaders[head] != Some(next);
            let stays = is_free && leaders[next].is_none_or(|leader| leader == before);
            head = if stays { head } else { next };
            stays
        };
        let (mut followers, mut fixed): (Vec<&[usize]>, Vec<&[usize]>) =
            stored.chunk_by(stays_behind).partition(|run| leaders[run[0]].is_some());
        fixed.sort_by_key(|run| list[run[0]].load.start);
        let mut order = Vec::new();
        let mut pending: Vec<usize> = fixed.concat().into_iter().rev().collect();
        while let Some(index) = pending.pop() {
            order.push(index);
            let runs = followers.extract_if(.., |run| leaders[run[0]] == Some(index));
            pending.extend(runs.flat_map(|run| run.iter().rev()));
        }
        match followers.first().and_then(|run| list[run[0]].load.follows.as_ref()) {
            Some((_, span)) => {
                Err(codes::SECTION_ORDER.at(*span, "no order of the sections in the file can satisfy this"))
            }
            None => Ok(order),
        }
    }

    fn followed(&self, position: &Position) -> Result<Option<usize>> {
        let Some((name, span)) = &position.follows else { return Ok(None) };
        let missing = || codes::SECTION_ORDER.at(*span, format!("there is no section `{name}` to follow"));
        self.sections.by_name.get(name).copied().map(Some).ok_or_else(missing)
    }

    fn place_section(&mut self, index: usize, rank: u32, last_stored: SegmentId) -> Result<()> {
        let list = &self.sections.list;
        let Section { segment: id, is_stored, load, run } = &list[index];
        // What is not stored has only one address, by either name.
        let (load, run) = match is_stored {
            true => (load.clone(), run.clone()),
            false => {
                let follows = run.follows.clone().or(load.follows.clone());
                let (start, alignment) = (run.start.or(load.start), run.alignment.max(load.alignment));
                (Position::default(), Position { start, alignment, follows })
            }
        };
        let (id, is_stored) = (*id, *is_stored);
        let named_before = index.checked_sub(1).filter(|_| self.program.segment(id).name != ".bss");
        let mut leader = self.followed(&run)?.or(named_before).map_or(last_stored, |leader| list[leader].segment);
        if is_stored && run.alignment.is_some() && run.follows.is_none() {
            leader = self.add_mark(id, 2 * rank)?;
        }
        let segment = self.program.segment_mut(id);
        // The odd ranks leave room for marks.
        segment.rank = 2 * rank + 1;
        segment.alignment = load.alignment.unwrap_or(if rank == 0 { 1 } else { USUAL_ALIGNMENT });
        (segment.load_address, segment.run_address) = (load.start, run.start);
        if run.start.is_none() && (!is_stored || run != Position::default()) {
            segment.runs_after = Some((leader, run.alignment.unwrap_or(USUAL_ALIGNMENT)));
        }
        Ok(())
    }

    /// An empty segment that marks the place in the file just before a section.
    fn add_mark(&mut self, section: SegmentId, rank: u32) -> Result<SegmentId> {
        let mark = self.add_segment("", self.program.segment(section).declared_at)?;
        self.program.segment_mut(mark).rank = rank;
        Ok(mark)
    }

    /// `section.NAME.vstart` is where a section runs, and `section.NAME.start` where it is loaded.
    fn define_section_names(&mut self, index: usize) -> Result<()> {
        let Section { segment: id, is_stored, .. } = self.sections.list[index];
        for suffix in ["start", "vstart"] {
            let segment = self.program.segment(id);
            let (text, at): (String, Span) = (format!("section.{}.{suffix}", segment.name), segment.declared_at);
            let Some(name) = self.names.find(text.as_bytes()) else { continue };
            let mut named = id;
            if suffix == "start" && is_stored {
                let (rank, alignment, load_address) = (segment.rank - 1, segment.alignment, segment.load_address);
                named = self.add_mark(id, rank)?;
                let mark = self.program.segment_mut(named);
                (mark.alignment, mark.load_address) = (alignment, load_address);
            }
            let start = self.program.start_of(named);
            self.define(name, at, Some(start), SymbolKind::Label)?;
        }
        Ok(())
    }
}
